package cells

import (
	"iter"
	"slices"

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

// Delimiter returns the delimiter that cuts text into the most regular and most numeric table.
func Delimiter(text string) byte {
	best, bestScore := byte(','), 0.0
	for _, delimiter := range []byte{'\t', ';', ',', '|', Spaces} {
		score := tableScore(Sample(Split(text, delimiter)))
		if delimiter == Spaces {
			score *= 0.75 // spaces also occur inside names and as padding
		}
		if score > bestScore {
			best, bestScore = delimiter, score
		}
	}
	return best
}

func tableScore(sample []Row) float64 {
	sample = slices.DeleteFunc(sample, func(row Row) bool { return IsComment(row.Cells) })
	// Titles have one cell under the right delimiter; they count against it only by their number.
	total := len(sample)
	sample = slices.DeleteFunc(sample, func(row Row) bool { return len(row.Cells) == 1 && !number.Is(row.Cells[0]) })
	width, regular := UsualWidth(sample)
	if width < 2 {
		return 0
	}
	numbers, filled := 0, 1
	for _, row := range sample {
		for _, cell := range row.Cells {
			if number.IsMissing(cell) {
				continue
			}
			if filled++; len(row.Cells) == width && number.Is(cell) {
				numbers++
			}
		}
	}
	if numbers == 0 && 2*regular <= total {
		return 0
	}
	return float64(regular) / float64(total) * (0.05 + float64(numbers)/float64(filled))
}

// IsComment reports whether a row starts with a number sign that stands alone.
func IsComment(cells []string) bool {
	first := cells[0]
	return first == "#" || first == "##" || len(first) > 1 && first[:2] == "# "
}
