package matrix_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/proxlab/proxlab/solvers/matrix"
)

func largestSingularValue(a mat.Matrix) float64 {
	var svd mat.SVD
	svd.Factorize(a, mat.SVDNone)
	return svd.Values(nil)[0]
}

func TestSpectralNormErrsUpwardsAndLittle(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	entries := map[string]func(i, j int) float64{
		"Gaussian": func(_, _ int) float64 { return random.NormFloat64() },
		"positive": func(_, _ int) float64 { return random.Float64() },
		"rank one": func(i, j int) float64 { return float64((i + 1) * (j - 7)) },
		"Hilbert":  func(i, j int) float64 { return 1 / float64(i+j+1) },
		"huge":     func(_, _ int) float64 { return 1e200 * random.NormFloat64() },
		"tiny":     func(_, _ int) float64 { return 1e-200 * random.NormFloat64() },
		"identity": func(i, j int) float64 { return float64(max(0, 1-(i-j)*(i-j))) },
	}
	for _, name := range []string{"Gaussian", "positive", "rank one", "Hilbert", "huge", "tiny", "identity"} {
		for _, shape := range [][2]int{{1, 90}, {40, 70}, {70, 40}, {41, 41}, {150, 90}, {120, 300}} {
			a, slack := tabulate(shape[0], shape[1], entries[name]), 1e-13
			if min(shape[0], shape[1]) > 40 {
				slack = 1e-7
			}
			if excess := matrix.SpectralNorm(denseOf(a))/largestSingularValue(a) - 1; !(excess >= -1e-13 && excess <= slack) {
				t.Errorf("%s, %v: the relative error is %g", name, shape, excess)
			}
		}
	}
}

// The differences of neighbours have singular values 2·sin(kπ/2n), which crowd at the top.
func TestSpectralNormOfACrowdedSpectrum(t *testing.T) {
	const n = 5000
	starts := []int{0}
	var rows []int32
	var values []float64
	for j := range int32(n - 1) {
		rows, values = append(rows, j, j+1), append(values, 1, -1)
		starts = append(starts, len(rows))
	}
	got := matrix.SpectralNorm(must(matrix.NewSparse(n, n-1, starts, rows, values)))
	if want := 2 * math.Sin((n-1)*math.Pi/(2*n)); got < want || got > 1.01*want {
		t.Errorf("‖A‖ is estimated as %v, but is %v", got, want)
	}
}
