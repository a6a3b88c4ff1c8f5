package cli

import (
	"net"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestServeSaysWhatToDo(t *testing.T) {
	site := t.TempDir()
	if err := os.WriteFile(filepath.Join(site, "index.html"), nil, 0o600); err != nil {
		t.Fatal(err)
	}
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = taken.Close() }()
	for want, args := range map[string][]string{
		"make install":         {"--listen", taken.Addr().String()},
		"has no index.html":    {"--site", t.TempDir()},
		"--listen 127.0.0.1:0": {"--site", site, "--listen", taken.Addr().String()},
		"must be positive":     {"--site", site, "--time-limit", "0"},
	} {
		var out, errOut strings.Builder
		if code := Main(append([]string{"serve"}, args...), nil, &out, &errOut); code != 2 || !strings.Contains(errOut.String(), want) {
			t.Errorf("%v: exit %d, %q; want %q", args, code, errOut.String(), want)
		}
	}
}
