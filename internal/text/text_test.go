package text

import (
	"testing"
	"unicode"
)

func TestPrintableBlanksWhatUnicodeCallsControls(t *testing.T) {
	for r := range rune(0x11000) {
		want := string(r)
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == 0xfffe || r == 0xffff {
			want = " "
		}
		if got := Printable(string(r)); got != want {
			t.Errorf("%U becomes %q", r, got)
		}
	}
}
