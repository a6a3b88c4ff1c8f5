package cells

import (
	"iter"
	"slices"
	"strings"

	"github.com/proxlab/proxlab/dataset/internal/number"
)

// Sample returns copies of the first rows: enough to see a table's layout, and fewer when it is wide.
func Sample(rows iter.Seq[Row]) []Row {
	const maxRows, minRows, maxCells = 200, 12, 100_000
	var sample []Row
	total := 0
	for row := range rows {
		row.Cells = slices.Clone(row.Cells)
		sample = append(sample, row)
		if total += len(row.Cells); len(sample) == maxRows || len(sample) >= minRows && total > maxCells {
			break
		}
	}
	return sample
}

// UsualWidth returns the commonest number of cells in a row. At a tie the later row decides, since
// titles come first.
func UsualWidth(sample []Row) (width, rows int) {
	counts := map[int]int{}
	for _, row := range sample {
		n := len(row.Cells)
		if counts[n]++; counts[n] >= rows {
			width, rows = n, counts[n]
		}
	}
	return width, rows
}

// candidates are weighted by how rarely they occur inside cells.
var candidates = []struct {
	delimiter byte
	weight    float64
}{{'\t', 1}, {';', 0.98}, {',', 0.96}, {'|', 0.94}, {Spaces, 0.7}, {Aligned, 0.6999}}

// Delimiter returns the delimiter that cuts text into the most regular table of numbers.
func Delimiter(text string) byte {
	best, bestScore := byte(','), 0.0
	for _, c := range candidates {
		if score := c.weight * tableScore(Sample(Split(text, c.delimiter))); score > bestScore {
			best, bestScore = c.delimiter, score
		}
	}
	return best
}

// tableScore is 1 when all rows have one width and hold numbers, none of them run together.
func tableScore(sample []Row) float64 {
	sample = slices.DeleteFunc(sample, func(row Row) bool { return IsComment(row.Cells) })
	total := len(sample)
	above := slices.IndexFunc(sample, func(row Row) bool { return slices.ContainsFunc(row.Cells, number.Is) }) - 1
	uncutHeader := above >= 0 && len(sample[above].Cells) == 1
	// Titles have one cell under the right delimiter, and must not pass for the usual width.
	sample = slices.DeleteFunc(sample, func(row Row) bool { return len(row.Cells) == 1 && !number.Is(row.Cells[0]) })
	width, regular := UsualWidth(sample)
	if width < 2 {
		return 0
	}
	numeric, joined := 0, 0
	for _, row := range sample {
		if len(row.Cells) == width && slices.ContainsFunc(row.Cells, number.Is) {
			numeric++
		}
		if len(row.Cells) == width && slices.ContainsFunc(row.Cells, isJoined) {
			joined++
		}
	}
	score := float64(regular) / float64(total)
	if uncutHeader {
		score *= 0.6
	}
	switch {
	case numeric == 0 && 2*regular <= total:
		return 0
	case numeric == 0:
		return score / 10
	case 2*joined > numeric:
		return score / 3
	}
	return score
}

// isJoined reports whether a cell is numbers with another delimiter between or after them.
func isJoined(cell string) bool {
	const delimiters = " \t,;|"
	if !strings.ContainsAny(cell, delimiters) || number.Is(cell) {
		return false
	}
	parts := strings.FieldsFunc(cell, func(r rune) bool { return strings.ContainsRune(delimiters, r) })
	return !slices.ContainsFunc(parts, func(part string) bool { return !number.Is(part) })
}

// IsComment reports whether a row starts with a number sign that stands alone.
func IsComment(cells []string) bool {
	first := cells[0]
	return first == "#" || first == "##" || len(first) > 1 && first[:2] == "# "
}
