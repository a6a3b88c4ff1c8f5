package kernel

// A tile is the part of AᵀB whose sums fit in registers.
const (
	tileRows = 4
	tileCols = 3
)

type (
	quad   [tileRows][]float64         // columns of equal length
	triple [tileCols][]float64         // columns of equal length
	tile   [tileCols][tileRows]float64 // tile[j][i] pairs column i of a quad with column j of a triple
)

func dotGo(x, y []float64) float64 {
	y = y[:len(x)]
	var s0, s1, s2, s3 float64
	for len(x) >= 4 && len(y) >= 4 {
		s0 += x[0] * y[0]
		s1 += x[1] * y[1]
		s2 += x[2] * y[2]
		s3 += x[3] * y[3]
		x, y = x[4:], y[4:]
	}
	for i, v := range x {
		s0 += v * y[i]
	}
	return (s0 + s1) + (s2 + s3)
}

func axpyGo(y []float64, alpha float64, x []float64) {
	x = x[:len(y)]
	for i := range y {
		y[i] += alpha * x[i]
	}
}

func dot4Go(out *[4]float64, a *quad, v []float64) {
	n := len(v)
	a0, a1, a2, a3 := a[0][:n], a[1][:n], a[2][:n], a[3][:n]
	var s0, s1, s2, s3 float64
	for i, x := range v {
		s0 += a0[i] * x
		s1 += a1[i] * x
		s2 += a2[i] * x
		s3 += a3[i] * x
	}
	*out = [4]float64{s0, s1, s2, s3}
}

func axpy4Go(y []float64, alpha *[4]float64, a *quad) {
	n := len(y)
	a0, a1, a2, a3 := a[0][:n], a[1][:n], a[2][:n], a[3][:n]
	c0, c1, c2, c3 := alpha[0], alpha[1], alpha[2], alpha[3]
	for i := range y {
		y[i] += (c0*a0[i] + c1*a1[i]) + (c2*a2[i] + c3*a3[i])
	}
}

func dotTileGo(out *tile, a *quad, b *triple) {
	for j := range b {
		dot4Go(&out[j], a, b[j])
	}
}
