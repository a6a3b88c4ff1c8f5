package kernel

// Dot returns xᵀy. y is at least as long as x.
func Dot(x, y []float64) float64 { return dot(x, y[:len(x):len(y)]) }

// Axpy adds alpha·x to y. x is at least as long as y.
func Axpy(y []float64, alpha float64, x []float64) { axpy(y, alpha, x[:len(y):len(x)]) }

// MulTransVec writes Aᵀv into dst.
func MulTransVec(dst []float64, a Block, v []float64) {
	dst, v = dst[:a.Cols:len(dst)], v[:a.Rows:len(v)]
	var columns quad
	var sums [4]float64
	for j := 0; j < a.Cols; j += len(columns) {
		a.load(columns[:], j)
		dot4(&sums, &columns, v)
		copy(dst[j:], sums[:])
	}
}

// MulVec writes Ax into dst. It does not read the columns where x is 0.
func MulVec(dst []float64, a Block, x []float64) {
	dst, x = dst[:a.Rows:len(dst)], x[:a.Cols:len(x)]
	clear(dst)
	var columns quad
	var weights [4]float64
	held := 0
	for j, weight := range x {
		if weight == 0 {
			continue
		}
		columns[held], weights[held] = a.Col(j), weight
		if held++; held == len(columns) {
			axpy4(dst, &weights, &columns)
			held = 0
		}
	}
	for i := range held {
		axpy(dst, weights[i], columns[i])
	}
}

// load fills columns from column j on. Past the edge it repeats the last, so the loops need no edge cases.
func (b *Block) load(columns [][]float64, j int) {
	for i := range columns {
		columns[i] = b.Col(min(j+i, b.Cols-1))
	}
}
