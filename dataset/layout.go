package dataset

import (
	"slices"
	"strconv"
	"strings"

	"github.com/proxlab/proxlab/dataset/internal/cells"
	"github.com/proxlab/proxlab/dataset/internal/number"
)

// layout finds where a table starts and what its columns are called, from its first rows.
type layout struct {
	options Options
	sample  []cells.Row
	width   int
	numeric []bool // per column: its cells are mostly numbers
	used    int    // columns with any content

	titles []cells.Row
	header *cells.Row
	start  int // the index in sample of the first data row
}

func findLayout(sample []cells.Row, options Options) (*layout, error) {
	l := &layout{options: options, sample: sample}
	l.measure()
	l.start = l.firstDataRow()
	var err error
	if options.Header == "" {
		err = l.guessHeader()
	} else {
		l.placeHeader()
	}
	if err == nil && l.start >= len(sample) {
		err = problem("The file has no data rows, only a header or a title.")
	}
	return l, err
}

func (l *layout) measure() {
	usual, _ := cells.UsualWidth(l.sample)
	numbers, words := make([]int, usual), make([]int, usual)
	for _, row := range l.sample {
		if len(row.Cells) != usual {
			continue
		}
		for j, cell := range row.Cells {
			if number.Is(cell) {
				numbers[j]++
			} else if !l.options.isMissing(cell) {
				words[j]++
			}
			if cell != "" {
				l.width = max(l.width, j+1)
			}
		}
		l.used = max(l.used, filled(row))
	}
	l.numeric = make([]bool, l.width)
	for j := range l.numeric {
		// A title, a header and a row of units may stand above the numbers.
		l.numeric[j] = numbers[j] > 0 && numbers[j]+3 > words[j]
	}
}

func filled(row cells.Row) (n int) {
	for _, cell := range row.Cells {
		if cell != "" {
			n++
		}
	}
	return n
}

// tally counts what a row has in the numeric columns.
func (l *layout) tally(row cells.Row) (numbers, words, columns int) {
	for j, numeric := range l.numeric {
		if !numeric {
			continue
		}
		columns++
		if j < len(row.Cells) && number.Is(row.Cells[j]) {
			numbers++
		} else if j < len(row.Cells) && !l.options.isMissing(row.Cells[j]) {
			words++
		}
	}
	return numbers, words, columns
}

// isFull reports whether a row spans the table, but for a first column without a name.
func (l *layout) isFull(row cells.Row) bool {
	return filled(row) >= l.used || filled(row) == l.used-1 && l.used > 2
}

func (l *layout) firstDataRow() int {
	if !slices.Contains(l.numeric, true) {
		return l.firstTextRow()
	}
	belowNames := false
	for i, row := range l.sample {
		numbers, words, columns := l.tally(row)
		switch {
		case cells.IsComment(row.Cells) && !number.Is(row.Cells[len(row.Cells)-1]):
		case belowNames && words == 0:
			return i
		case numbers > 0 && (words == 0 || 2*numbers >= columns) && !cells.IsComment(row.Cells):
			if belowNames || l.isFull(row) && words == 0 || !l.namesAhead(i+1) {
				return i
			}
		default:
			belowNames = belowNames || l.isFull(row)
		}
	}
	return len(l.sample)
}

// namesAhead tells a title such as "Sales,2024" from a first data row with a bad cell.
func (l *layout) namesAhead(i int) bool {
	next := slices.IndexFunc(l.sample[i:], l.isFull)
	if next < 0 {
		return false
	}
	numbers, words, _ := l.tally(l.sample[i+next])
	return numbers == 0 && words > 0
}

// firstTextRow is for a table without numbers, where only a header's cells do not recur below.
func (l *layout) firstTextRow() int {
	first := slices.IndexFunc(l.sample, l.isFull)
	for _, row := range l.sample[first+1:] {
		for j, cell := range row.Cells[:min(len(row.Cells), len(l.sample[first].Cells))] {
			if cell != "" && cell == l.sample[first].Cells[j] {
				return first
			}
		}
	}
	return first + 1
}

// placeHeader follows the header option. Unless skip says otherwise, short rows at the top are titles.
func (l *layout) placeHeader() {
	at := 0
	for l.options.Skip == nil && at < l.start && !l.couldName(l.sample[at]) {
		at++
	}
	l.titles, l.start = l.sample[:at], at
	if l.options.Header != "no" && at < len(l.sample) {
		l.setHeader(l.sample[at])
		l.start++
	}
	if l.options.Header == "units" {
		l.start++
	}
}

func (l *layout) couldName(row cells.Row) bool {
	unnamedFirst := row.Cells[0] == "" && filled(row) == l.used-1
	return l.isFull(row) || unnamedFirst || 2*filled(row) > l.used
}

func (l *layout) guessHeader() error {
	if l.start == 0 {
		return l.checkNumberedHeader()
	}
	last := l.sample[l.start-1]
	if l.start > 1 {
		above := l.sample[l.start-2]
		stacked := above.Line+1 == last.Line && l.used > 1 && filled(above) == l.used && !cells.IsComment(above.Cells)
		if stacked || l.options.Skip != nil {
			return problem("This row and row %d both have words where the rows below have numbers, so either could be the header. It starts with %s.",
				above.Line, quote(last.Cells[0])).onRow(last.Line).
				fix("if it holds units", "header", "units").fix("if it holds the names", "skip", strconv.Itoa(last.Line-1))
		}
	}
	names := uncommented(last)
	detached := l.start < len(l.sample) && l.sample[l.start].Line > last.Line+1 || cells.IsComment(last.Cells)
	fits := len(names.Cells) >= l.width && filled(names) <= l.width && l.couldName(names)
	if fits || l.options.Skip != nil || !detached && filled(names) > 1 {
		l.titles = l.sample[:l.start-1]
		l.setHeader(last)
	} else {
		l.titles = l.sample[:l.start]
	}
	return nil
}

// uncommented removes the number sign that NumPy and gnuplot put before a header.
func uncommented(row cells.Row) cells.Row {
	if cells.IsComment(row.Cells) && len(row.Cells) > 1 {
		row.Cells = slices.Clone(row.Cells)
		row.Cells[0] = strings.TrimLeft(row.Cells[0], "# ")
	}
	return row
}

func (l *layout) setHeader(row cells.Row) {
	row = uncommented(row)
	if len(row.Cells) > l.width && row.Cells[0] == "" && filled(row) == l.width {
		row.Cells = row.Cells[1:] // the number sign was a cell of its own
	}
	l.header = &row
}

// labelsRows reports whether the header is one name short because the first column labels the rows,
// as R's write.table and pandas' printing have it.
func (l *layout) labelsRows(header cells.Row) bool {
	return l.width > 2 && len(header.Cells) == l.width-1 && l.firstColumnIsLabels()
}

// firstColumnIsLabels reports whether the first column holds distinct whole numbers or distinct words.
func (l *layout) firstColumnIsLabels() bool {
	seen := map[string]bool{}
	for _, row := range l.sample[min(l.start, len(l.sample)):] {
		cell := row.Cells[0]
		if _, whole := number.Whole(cell); cell == "" || seen[cell] || !whole && number.Is(cell) {
			return false
		}
		seen[cell] = true
	}
	return true
}

// checkNumberedHeader stops at a first row such as 0,1,2,3 or 2019,2020,2021, which may be names.
func (l *layout) checkNumberedHeader() error {
	first := l.sample[0]
	var run []int
	for _, cell := range first.Cells {
		if n, err := strconv.Atoi(cell); err == nil && (run == nil || n == run[len(run)-1]+1) {
			run = append(run, n)
		} else if number.Is(cell) {
			return nil
		}
	}
	isYears := len(run) >= 2 && run[0] >= 1900 && run[0] <= 2100
	if isYears || len(run) >= 3 && run[0] == 0 || len(run) >= 5 && run[0] == 1 {
		return problem("The numbers in this row count up from %d, so they could be column names or data.", run[0]).
			onRow(first.Line).fix("if they are names", "header", "yes").fix("if they are data", "header", "no")
	}
	return nil
}

func (o Options) isMissing(cell string) bool {
	return number.IsMissing(cell) || slices.Contains(o.Missing, cell)
}
