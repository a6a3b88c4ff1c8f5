// Package regulariser is what the regression methods know of a penalty beyond its value and its prox.
// Every funcs.Penalty has this structure, which the public interface leaves out so that it can change.
package regulariser

import "github.com/proxlab/proxlab/solvers"

// Penalty is a funcs.Penalty with its structure.
type Penalty interface {
	solvers.Subdifferentiable
	solvers.Proximable
	Traits() solvers.Traits
	// Jacobian overwrites p so that PPᵀ is a generalised Jacobian of the prox with step t at c.
	// y must be that prox point.
	Jacobian(p *Factor, y, c []float64, t float64)
	// Restrict returns the penalty on ℝⁿ as a function of the ascending coordinates keep, with all
	// the others held at 0.
	Restrict(keep []int, n int) Penalty
	// Params describes the penalty.
	Params() Params
}

// Of returns the structure of a penalty that a regression problem has accepted.
func Of(penalty solvers.Proximable) Penalty { return penalty.(Penalty) }

// Params names a penalty and its parameters as a Spec does. Those it does not have are zero.
type Params struct {
	Name             string
	Lambda1, Lambda2 float64
	Power            float64
	Weights          []float64 // read only
}
