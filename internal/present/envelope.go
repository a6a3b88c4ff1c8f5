package present

import (
	"math"

	"github.com/proxlab/proxlab/solvers"
	"github.com/proxlab/proxlab/solvers/envelope"
	"github.com/proxlab/proxlab/solvers/highorder"
)

const (
	// The answer minimises the objective along y(t), so a trial's value is off by about the square of its residual.
	envelopeResidual = 1e-7
	envelopeTrials   = 30
)

// Envelope returns the high-order envelope of f as a plain function, which is NaN where there is none.
func Envelope(f solvers.Function, order highorder.Options) func([]float64) float64 {
	_, searchable := f.(solvers.Searchable)
	proximable, quick := f.(solvers.Proximable)
	quick = quick && !searchable && !solvers.TraitsOf(f).Nonconvex
	return func(x []float64) float64 {
		if quick {
			if value, found := envelopeValue(proximable, x, order); found {
				return value
			}
		}
		point, err := envelope.At(f, x, order.P, order.Sigma)
		if err != nil {
			return math.NaN()
		}
		return point.Value
	}
}

// envelopeValue takes only the secant steps that the value needs, since a picture has thousands of samples.
func envelopeValue(f solvers.Proximable, x []float64, order highorder.Options) (value float64, found bool) {
	steps, err := highorder.Secant(f, x, order)
	if err != nil {
		return 0, false
	}
	for step := range steps {
		if step.Verdict != "" || step.Residual <= envelopeResidual || step.K == envelopeTrials {
			return step.Objective, step.Verdict == solvers.Converged || step.Verdict == "" && step.Residual <= envelopeResidual
		}
	}
	return 0, false
}
