package fit

import (
	"math"
	"slices"
	"time"

	"github.com/proxlab/proxlab/internal/vec"
	"github.com/proxlab/proxlab/solvers"
)

// stepLog keeps the steps of one fit, evenly thinned so that a run of any length stays small.
type stepLog struct {
	design *design
	start  []float64
	began  time.Time
	stride int
	steps  []Step
}

const mostSteps, widestStep = 400, 100

func newStepLog(d *design, start []float64) *stepLog {
	return &stepLog{design: d, start: start, began: time.Now(), stride: 1}
}

func (l *stepLog) step(it solvers.Iterate) Step {
	step := Step{K: it.K, Objective: finite(it.Objective), Residual: finite(it.Residual), Seconds: time.Since(l.began).Seconds()}
	if it.K == 0 && it.X == nil {
		it.X = l.start
	}
	if _, n := l.design.Dims(); it.X != nil && n <= widestStep && it.K%l.stride == 0 {
		if step.X, _ = l.design.coefficients(it.X); !vec.IsFinite(step.X...) {
			step.X = nil
		}
	}
	return step
}

func (l *stepLog) add(it solvers.Iterate) *Step {
	if it.K == 0 {
		l.steps, l.stride = nil, 1 // the fit has started afresh
	}
	if len(l.steps) == mostSteps-1 {
		l.stride *= 2
		l.steps = slices.DeleteFunc(l.steps, func(s Step) bool { return s.K%l.stride != 0 })
	}
	step := l.step(it)
	if it.K%l.stride == 0 {
		l.steps = append(l.steps, step)
	}
	return &step
}

// finish ends the steps with the result itself.
func (l *stepLog) finish(result solvers.Result) []Step {
	l.stride = 1
	steps := slices.DeleteFunc(l.steps, func(s Step) bool { return s.K >= result.Iterations })
	return append(steps, l.step(solvers.Iterate{K: result.Iterations, X: result.X, Objective: result.Objective, Residual: result.Residual}))
}

// finite replaces an overflow, which JSON cannot carry, by a number too large to be mistaken.
func finite(value float64) float64 {
	const huge = 1e300
	if math.IsNaN(value) {
		return huge
	}
	return min(max(value, -huge), huge)
}
