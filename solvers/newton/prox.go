package newton

import (
	"gonum.org/v1/gonum/floats"

	"github.com/proxlab/proxlab/internal/vec"
	"github.com/proxlab/proxlab/solvers"
	"github.com/proxlab/proxlab/solvers/funcs"
	"github.com/proxlab/proxlab/solvers/regression"
)

const (
	proxError = 1e-11
	// heldCentre is the multiple of the natural step up to which the centre stays where it is. Moving it
	// costs 1/heldCentre along directions in which f is flat, and not moving it costs rounding times heldCentre.
	heldCentre = 1e8
	proxLimit  = 400
)

type proximable struct{ *regression.Problem }

// Proximable gives a problem with the squared or logistic loss its classical prox, so that methods which
// need one can take it as f. Each call solves a subproblem of [SemismoothNewton] down to rounding. Only if f
// has many minimisers and t‖A‖² is above 10⁴ can the place along them be less accurate, by up to 10⁻⁶.
func Proximable(problem *regression.Problem) (funcs.Convex, error) {
	if err := checkProblem(problem); err != nil {
		return nil, err
	}
	return proximable{problem}, nil
}

func (f proximable) Traits() solvers.Traits {
	traits := f.Problem.Traits()
	traits.ProxError = proxError
	return traits
}

// Prox reaches a long step through shorter ones, each of which starts the next. Past heldCentre they are
// proximal point steps on f + ‖· − c‖²/2t, whose two quadratic terms merge into one.
func (f proximable) Prox(y, c []float64, t float64) {
	copy(y, c)
	e := wholeEngine(f.Problem, c)
	if e.residual == 0 && e.isStationary() {
		return
	}
	natural := e.naturalStep()
	step, lastMove := min(t, natural), 0.0
	for range proxLimit {
		e.step = min(step, t)
		if copy(e.x, c); step > heldCentre*natural {
			e.step = 1 / (1/step + 1/t)
			floats.AddScaledTo(e.x, y, e.step/t, vec.Sub(c, y))
		}
		final := e.step == t || step > heldCentre*natural
		result, _ := e.solve(func(float64) bool { return !final && e.record(0, 0, 0.1).BoundB >= e.slope })
		if !e.isSound(result) {
			if step /= 3; !vec.IsFinite(e.slope) {
				e.restartDual(y)
			}
			continue
		}
		move := vec.Dist(y, e.at.y)
		copy(y, e.at.y)
		longest := e.longestStep()
		settled := move <= 1e-15*vec.Norm(y) || move >= lastMove && (step >= longest || move <= 1e-9*vec.Norm(y) || step > t)
		if e.step == t || final && settled {
			return
		}
		step, lastMove = min(10*step, longest), move
	}
}

// isStationary reports whether x is a minimiser. η can be 0 elsewhere too, where the gradient is below
// the rounding of x.
func (e *engine) isStationary() bool {
	step := e.step
	e.step = e.longestStep()
	e.solve(func(float64) bool { return true })
	e.step = step
	return floats.Equal(e.at.y, e.x)
}

// isSound reports whether a subproblem that ended so has found its solution.
func (e *engine) isSound(result outcome) bool {
	return result != failed || e.slope <= 1e-12*(norm(e.at.z)+norm(e.at.xi))
}
