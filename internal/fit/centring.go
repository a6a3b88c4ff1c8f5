package fit

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/proxlab/proxlab/solvers/matrix"
	"github.com/proxlab/proxlab/solvers/regression"
)

// centring is the same problem with the columns' means moved into the intercept. Without it a column far
// from zero is nearly parallel to the intercept's, and first-order methods would lose for that alone.
type centring struct {
	problem *regression.Problem
	means   []float64 // nil if the problem is unchanged
}

func (s solver) centred() (centring, error) {
	if !s.intercept || s.shift != nil {
		return centring{problem: s.problem}, nil
	}
	view, err := matrix.Standardize(s.Matrix, true, false)
	if err != nil {
		return centring{}, err
	}
	model := s.problem.Model()
	if model.A = view; s.isSmall() {
		// A view subtracts the means after each product, which loses the digits that they have in common.
		rows, n := view.Dims()
		values, columns := make([]float64, rows*n), make([]int, n)
		for j := range columns {
			columns[j] = j
		}
		view.Gather(values, columns)
		if model.A, err = matrix.NewDense(rows, n, values); err != nil {
			return centring{}, err
		}
	}
	problem, err := regression.New(model)
	_, means, _ := view.Parts()
	return centring{problem, means}, err
}

func (c centring) uncentred(point []float64) []float64 {
	if n := len(c.means); n > 0 {
		point = slices.Clone(point)
		point[n] -= floats.Dot(c.means, point[:n])
	}
	return point
}
