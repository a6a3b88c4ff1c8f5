package primaldual_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/proxlab/proxlab/internal/firstorder"
	"github.com/proxlab/proxlab/internal/firstorder/sample"
	"github.com/proxlab/proxlab/solvers/funcs"
	"github.com/proxlab/proxlab/solvers/matrix"
	"github.com/proxlab/proxlab/solvers/primaldual"
	"github.com/proxlab/proxlab/solvers/regression"
)

var lower, upper = [2]float64{-5, -5}, [2]float64{5, 5}

func TestPolytopeHoldsExactlyTheFeasiblePoints(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for range 200 {
		model := sample.Model(random, regression.Squares, 2, 1+random.IntN(8))
		model.Penalty = lasso
		vertices := sample.Must(primaldual.DualPolytope(sample.Must(regression.New(model)), lower, upper)).Vertices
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
		a                  [][]float64
		lambda             float64
		intercept, clipped bool
		want               [][2]float64
	}{
		"larger than the box": {[][]float64{{1, 1}, {1, -1}}, 9, false, false, [][2]float64{{9, 0}, {0, 9}, {-9, 0}, {0, -9}}},
		"touching corners":    {[][]float64{{1, 0, 0.5, 1}, {0, 1, 0.5, 0}}, 1, false, false, [][2]float64{{1, 1}, {-1, 1}, {-1, -1}, {1, -1}}},
		"parallel columns":    {[][]float64{{1, -2}, {0, 0}}, 2, false, true, [][2]float64{{1, 5}, {-1, 5}, {-1, -5}, {1, -5}}},
		"a zero column":       {[][]float64{{0}, {0}}, 1, false, true, [][2]float64{{5, 5}, {-5, 5}, {-5, -5}, {5, -5}}},
		"no penalty":          {[][]float64{{1, 2}, {3, 1}}, 0, false, false, [][2]float64{{0, 0}}},
		"a line":              {[][]float64{{2}, {1}}, 0, false, true, [][2]float64{{2.5, -5}, {-2.5, 5}}},
		"an intercept":        {[][]float64{{3}, {1}}, 2, true, false, [][2]float64{{1, -1}, {-1, 1}}},
	} {
		model := regression.Model{A: sample.Must(matrix.FromRows(c.a)), B: origin, Penalty: sample.Must(funcs.L1(c.lambda, nil)), Intercept: c.intercept}
		got := sample.Must(primaldual.DualPolytope(sample.Must(regression.New(model)), lower, upper))
		missing := func(want [2]float64) bool {
			return !slices.ContainsFunc(got.Vertices, func(z [2]float64) bool { return floats.EqualApprox(z[:], want[:], 1e-12) })
		}
		if got.Clipped != c.clipped || len(got.Vertices) != len(c.want) || slices.ContainsFunc(c.want, missing) {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}

func TestNoPolytope(t *testing.T) {
	failure := func(a [][]float64, penalty funcs.Penalty, corner [2]float64) error {
		_, err := primaldual.DualPolytope(sample.Squares(a, b[:len(a)], penalty), lower, corner)
		return err
	}
	sample.ExpectInputErrors(t, map[string]error{
		"A: it has 3":             failure(rows, lasso, upper),
		"penalty: only the Lasso": failure(rows[:2], net, upper),
		"box: finite corners":     failure(rows[:2], lasso, lower),
	})
}
