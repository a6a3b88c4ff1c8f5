package present

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/proxlab/proxlab/internal/firstorder"
	"github.com/proxlab/proxlab/internal/firstorder/sample"
	"github.com/proxlab/proxlab/internal/scene"
	"github.com/proxlab/proxlab/solvers/funcs"
	"github.com/proxlab/proxlab/solvers/matrix"
	"github.com/proxlab/proxlab/solvers/regression"
)

func TestPolytopeHoldsExactlyTheFeasiblePoints(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 200 {
		model := sample.Model(random, regression.Squares, 2, 1+random.IntN(8))
		model.Penalty = sample.Must(funcs.L1(0.4, nil))
		vertices := dualPolytope(sample.Must(regression.New(model)), 5)
		for range 50 {
			z, inside := sample.Normal(random, 2, 0.4), true
			for i, from := range vertices {
				to := vertices[(i+1)%len(vertices)]
				inside = inside && (to[0]-from[0])*(z[1]-from[1]) > (to[1]-from[1])*(z[0]-from[0])
			}
			if feasible := floats.Norm(firstorder.MulTrans(model.A, z), math.Inf(1)) < 0.4; inside != feasible {
				t.Fatalf("%v is feasible: %v, but inside %v: %v", z, feasible, vertices, inside)
			}
		}
	}
}

func TestDegeneratePolytopes(t *testing.T) {
	for name, c := range map[string]struct {
		a      [][]float64
		lambda float64
		want   []scene.XY
	}{
		"larger than the box": {[][]float64{{1, 1}, {1, -1}}, 9, []scene.XY{{9, 0}, {0, 9}, {-9, 0}, {0, -9}}},
		"touching corners":    {[][]float64{{1, 0, 0.5, 1}, {0, 1, 0.5, 0}}, 1, []scene.XY{{1, 1}, {-1, 1}, {-1, -1}, {1, -1}}},
		"parallel columns":    {[][]float64{{1, -2}, {0, 0}}, 2, []scene.XY{{1, 5}, {-1, 5}, {-1, -5}, {1, -5}}},
		"a zero column":       {[][]float64{{0}, {0}}, 1, []scene.XY{{5, 5}, {-5, 5}, {-5, -5}, {5, -5}}},
		"no penalty":          {[][]float64{{1, 2}, {3, 1}}, 0, []scene.XY{{0, 0}}},
		"a line":              {[][]float64{{2}, {1}}, 0, []scene.XY{{2.5, -5}, {-2.5, 5}}},
	} {
		model := regression.Model{A: sample.Must(matrix.FromRows(c.a)), B: []float64{0, 0}, Penalty: sample.Must(funcs.L1(c.lambda, nil))}
		got := dualPolytope(sample.Must(regression.New(model)), 5)
		missing := func(want scene.XY) bool {
			return !slices.ContainsFunc(got, func(z scene.XY) bool { return floats.EqualApprox(z[:], want[:], 1e-12) })
		}
		if len(got) != len(c.want) || slices.ContainsFunc(c.want, missing) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestOnlyTheLassoHasAPolytope(t *testing.T) {
	for _, penalty := range []funcs.Penalty{sample.Must(funcs.ElasticNet(1, 1)), sample.Must(funcs.Lp(1, 1.5))} {
		if got := dualPolytope(sample.Squares([][]float64{{1}, {2}}, []float64{1, 1}, penalty), 5); got != nil {
			t.Errorf("%+v confines z to %v", penalty, got)
		}
	}
}
