package cli

import (
	"io"
	"strings"
	"text/tabwriter"
	"unicode/utf8"
)

// align sets rows in columns, with flags as for a [tabwriter.Writer].
func align(rows [][]string, flags uint) string {
	var table strings.Builder
	writer := tabwriter.NewWriter(&table, 0, 0, 2, ' ', flags)
	for _, row := range rows {
		line := strings.Join(row, "\t")
		if flags&tabwriter.AlignRight != 0 {
			line += "\t"
		}
		_, _ = io.WriteString(writer, line+"\n") // a strings.Builder never fails
	}
	_ = writer.Flush()
	return table.String()
}

// hang wraps text after a label, with later lines indented to match.
func hang(label, text string, width int) string {
	indent := utf8.RuneCountInString(label)
	lines, used := label, indent
	for i, word := range strings.Fields(text) {
		length := utf8.RuneCountInString(word)
		switch {
		case i == 0:
		case used+1+length > width:
			lines, used = lines+"\n"+strings.Repeat(" ", indent), indent
		default:
			lines, used = lines+" ", used+1
		}
		lines, used = lines+word, used+length
	}
	return lines + "\n"
}
