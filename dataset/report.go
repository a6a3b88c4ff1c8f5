package dataset

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Report says how a file was read. Its fields take the values of the [Options] of the same name.
type Report struct {
	Format      Format   `json:"format"`
	Compression string   `json:"compression,omitempty"` // "gzip" or "bzip2"
	Encoding    string   `json:"encoding,omitempty"`
	Delimiter   string   `json:"delimiter,omitempty"`
	Decimal     string   `json:"decimal,omitempty"`
	Header      string   `json:"header,omitempty"`
	Skip        int      `json:"skip"`
	Sheet       string   `json:"sheet,omitempty"`
	Sheets      []string `json:"sheets,omitempty"`
	RowNumbers  string   `json:"rowNumbers,omitempty"`

	Columns     []Column   `json:"columns,omitempty"`     // of a table
	DroppedRows []int      `json:"droppedRows,omitempty"` // rows of the file that had a missing cell
	Preview     [][]string `json:"preview,omitempty"`     // the first data rows, cut off after 50 columns
	Notes       []string   `json:"notes,omitempty"`       // every decision that changes the data, in sentences
}

// Role is what became of a table's column.
type Role string

// The roles of a column.
const (
	Numeric    Role = "numeric"
	Category   Role = "category" // one-hot encoded
	Response   Role = "response"
	Dropped    Role = "dropped"
	RowNumbers Role = "row-numbers"
	Blank      Role = "blank" // it has neither a name nor values
)

// Column describes one column of a table.
type Column struct {
	Name   string   `json:"name"`
	Role   Role     `json:"role"`
	Levels []string `json:"levels,omitempty"` // of a category, in the order of its one-hot columns
}

const previewRows, previewColumns = 8, 50

func (r *Report) note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

func (r *Report) preview(cells []string) {
	if len(r.Preview) == previewRows {
		return
	}
	row := make([]string, min(len(cells), previewColumns))
	for j := range row {
		row[j] = shorten(clean(cells[j]))
	}
	r.Preview = append(r.Preview, row)
}

func (r *Report) noteDroppedRows() {
	if n := len(r.DroppedRows); n > 0 {
		r.note("Left out %s with a missing cell: %s.", count(n, "row"), listNumbers(r.DroppedRows))
	}
}

// clean returns a copy of a name or label that is safe to print, and equal to its look-alikes.
func clean(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, withoutColourCodes(text))
	return strings.Clone(norm.NFC.String(strings.Join(strings.Fields(text), " ")))
}

func withoutColourCodes(text string) string {
	parts := strings.Split(text, "\x1b[")
	for i := 1; i < len(parts); i++ {
		parts[i] = strings.TrimPrefix(strings.TrimLeft(parts[i], "0123456789;"), "m")
	}
	return strings.Join(parts, "")
}

// fold maps the spellings that people mean as one to the same string.
func fold(text string) string {
	return strings.ToLower(strings.TrimSuffix(norm.NFKC.String(text), "."))
}

func shorten(text string) string {
	const most = 60
	runes := 0
	for at := range text {
		if runes++; runes > most {
			return text[:at] + "…"
		}
	}
	return text
}

func count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return strconv.Itoa(n) + " " + noun + "s"
}

const listed = 12

// list joins the first few items.
func list(items []string) string {
	shown := make([]string, min(len(items), listed))
	for i := range shown {
		shown[i] = shorten(items[i])
	}
	if more := len(items) - listed; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(shown, ", "), more)
	}
	return strings.Join(shown, ", ")
}

func listNumbers(numbers []int) string {
	items := make([]string, len(numbers))
	for i, n := range numbers[:min(len(numbers), listed)] {
		items[i] = strconv.Itoa(n)
	}
	return list(items)
}
