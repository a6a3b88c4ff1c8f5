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

// dotTileGo pairs the first n entries of the columns.
func dotTileGo(out *tile, a *quad, b *triple, n int) {
	a0, a1, a2, a3 := a[0][:n], a[1][:n], a[2][:n], a[3][:n]
	b0, b1, b2 := b[0][:n], b[1][:n], b[2][:n]
	var s00, s01, s02, s03, s10, s11, s12, s13, s20, s21, s22, s23 float64
	for i := range b0 {
		x, y, z := b0[i], b1[i], b2[i]
		v := a0[i]
		s00, s10, s20 = s00+v*x, s10+v*y, s20+v*z
		v = a1[i]
		s01, s11, s21 = s01+v*x, s11+v*y, s21+v*z
		v = a2[i]
		s02, s12, s22 = s02+v*x, s12+v*y, s22+v*z
		v = a3[i]
		s03, s13, s23 = s03+v*x, s13+v*y, s23+v*z
	}
	*out = tile{{s00, s01, s02, s03}, {s10, s11, s12, s13}, {s20, s21, s22, s23}}
}
