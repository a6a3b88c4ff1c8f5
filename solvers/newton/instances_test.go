package newton

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/proxlab/proxlab/solvers"
	"github.com/proxlab/proxlab/solvers/funcs"
	"github.com/proxlab/proxlab/solvers/matrix"
	"github.com/proxlab/proxlab/solvers/regression"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func gaussian(r *rand.Rand, n int) []float64 {
	x := make([]float64, n)
	for i := range x {
		x[i] = r.NormFloat64()
	}
	return x
}

// penaltyOf returns the kind-th of the eight penalties.
func penaltyOf(kind, n int, lambda1, lambda2 float64) funcs.Penalty {
	weights, groups := make([]float64, n), make([]int, n)
	for j := range n {
		weights[j], groups[j] = lambda1+lambda2*math.Sqrt(float64(n-1-j)/float64(n)), j/3
	}
	return []funcs.Penalty{
		must(funcs.L1(lambda1, nil)),
		must(funcs.ElasticNet(lambda1, lambda2)),
		must(funcs.FusedLasso(lambda1, lambda2)),
		must(funcs.ClusteredLasso(lambda1, lambda2/float64(n))),
		must(funcs.OSCAR(lambda1, lambda2/float64(n))),
		must(funcs.SLOPE(weights)),
		must(funcs.SparseGroupLasso(lambda1, lambda2, groups)),
		must(funcs.Lp(lambda1, []float64{1.1, 4.0 / 3, 1.5, 2, 1}[n%5])),
	}[kind%8]
}

// The flaws that an instance can have.
const (
	plain = iota
	zeroColumn
	duplicateColumn
	constantColumn
	noPenalty
	badScales
	separable
	largeMeans
	flaws
)

// instance returns a seeded problem. The seed's digits choose the penalty, the loss, the flaw and the intercept.
func instance(seed, maxRows, maxCols int) (problem *regression.Problem, flaw int) {
	r := rand.New(rand.NewPCG(uint64(seed), 7))
	m, n, logistic, flaw := 2+r.IntN(maxRows-1), 2+r.IntN(maxCols-1), seed/8%2 == 1, seed/16%flaws
	data, b := gaussian(r, m*n), gaussian(r, m)
	for i := range b {
		if b[i] = 3*b[i] + 2*data[i]; flaw == separable {
			b[i] = data[i]
		}
		if logistic {
			b[i] = math.Copysign(1, b[i])
		}
	}
	if logistic && !slices.Contains(b, -b[0]) {
		b[0], data[0] = -b[0], -data[0]
	}
	for j := range n {
		scale, mean := math.Pow(10, 6*r.Float64()-3), 100*r.NormFloat64()
		for i := range m {
			switch entry := &data[j*m+i]; {
			case flaw == zeroColumn && j == 1:
				*entry = 0
			case flaw == duplicateColumn && j%2 == 1:
				*entry = data[(j-1)*m+i]
			case flaw == constantColumn && j == 1:
				*entry = 5.1
			case flaw == badScales:
				*entry *= scale
			case flaw == largeMeans:
				*entry += mean
			}
		}
	}
	lambda1, lambda2 := math.Pow(10, 3*r.Float64()-2.5), math.Pow(10, 3*r.Float64()-2.5)
	if flaw == noPenalty {
		lambda1, lambda2 = 0, lambda2*float64(r.IntN(2))
	}
	model := regression.Model{
		A: must(matrix.NewDense(m, n, data)), B: b, Penalty: penaltyOf(seed, n, lambda1, lambda2), Intercept: seed/(16*flaws)%2 == 1,
	}
	if logistic {
		model.Loss = regression.Logistic
	}
	return must(regression.New(model)), flaw
}

func dimOf(problem *regression.Problem) int { return problem.Traits().Dim }

// runSteps runs the method to tol and returns its result and all its steps.
func runSteps(t *testing.T, problem *regression.Problem, start []float64, options Options, stop solvers.Stop) (solvers.Result, []Step) {
	t.Helper()
	var steps []Step
	result, err := solvers.Run(context.Background(), must(SemismoothNewton(problem, start, options)), stop,
		func(step Step) { steps = append(steps, step) })
	if err != nil {
		t.Fatal(err)
	}
	return result, steps
}
