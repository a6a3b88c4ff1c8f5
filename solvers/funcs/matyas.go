package funcs

import "math"

// Matyas returns 0.26(x² + y²) − 0.48xy, a narrow valley along the diagonal.
func Matyas() Convex {
	const s = math.Sqrt2 / 2
	return &quadratic{
		rows:  [][]float64{{0.52, -0.48}, {-0.48, 0.52}},
		b:     []float64{0, 0},
		modes: []mode{{[]float64{s, s}, 0.04, 0}, {[]float64{s, -s}, 1, 0}},
	}
}
