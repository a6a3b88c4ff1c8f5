package dataset

import "github.com/proxlab/proxlab/solvers/matrix"

// builder fills a matrix whose entries per column are known beforehand, in the storage that suits it.
type builder struct {
	rows, cols int
	values     []float64
	starts     []int // nil if dense
	next       []int
	rowIndex   []int32
}

func newBuilder(rows int, counts []int, limit int64) (*builder, error) {
	b := &builder{rows: rows, cols: len(counts)}
	entries := 0
	for _, n := range counts {
		entries += n
	}
	if err := checkSize(float64(rows), float64(b.cols), float64(entries), limit); err != nil {
		return nil, err
	}
	if isDense(float64(rows), float64(b.cols), float64(entries)) {
		b.values = make([]float64, rows*b.cols)
		return b, nil
	}
	b.values, b.rowIndex = make([]float64, entries), make([]int32, entries)
	b.starts, b.next = make([]int, b.cols+1), make([]int, b.cols)
	for j, n := range counts {
		b.next[j], b.starts[j+1] = b.starts[j], b.starts[j]+n
	}
	return b, nil
}

// set stores an entry. Within a column, rows must come in increasing order.
func (b *builder) set(i, j int, value float64) {
	if b.starts == nil {
		b.values[j*b.rows+i] = value
		return
	}
	b.values[b.next[j]], b.rowIndex[b.next[j]] = value, int32(i)
	b.next[j]++
}

func (b *builder) matrix() (matrix.Matrix, error) {
	if b.starts == nil {
		return matrix.NewDense(b.rows, b.cols, b.values)
	}
	return matrix.NewSparse(b.rows, b.cols, b.starts, b.rowIndex, b.values)
}
