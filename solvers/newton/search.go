package newton

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/proxlab/proxlab/internal/kernel"
	"github.com/proxlab/proxlab/internal/vec"
)

const (
	armijo      = 1e-4
	searchLimit = 60
)

var flatEnough = 0.2

// search leaves in s.trial a point along the direction that passes Armijo's test, and returns its length,
// or 0 if there is none. linear reports a full step on which ∇ψ is linear to rounding.
func (s *subproblem) search() (length float64, linear bool) {
	descent := kernel.Dot(s.gradient, s.direction.dxi)
	if !(descent <= 0) {
		return 0, false
	}
	value := s.penalty.Value(s.at.y)
	length = 1
	for range searchLimit {
		change, linear := s.try(length, descent, value)
		if change <= armijo*length*descent {
			return length, linear && length == 1
		}
		// The minimum of the parabola through what is known, kept well inside the interval.
		share := -length * descent / (2 * (change - length*descent))
		if !(share > 0.1) {
			share = 0.1
		}
		length *= min(share, 0.5)
	}
	return 0, false
}

// try moves s.trial to the given length, and returns the change of ψ. That is the first-order term plus two
// Bregman distances, each small when the step is: subtracting values of ψ would lose it to rounding.
func (s *subproblem) try(length, descent, value float64) (change float64, linear bool) {
	at, trial := &s.at, &s.trial
	distance, bent := s.h.advance(trial, at, &s.direction, length, s.bend)
	change = length*descent + distance
	if bent {
		s.a.mulTrans(s.dw, s.bend)
		s.calls.Subgradient++
		kernel.Axpy(s.dw, length, s.direction.dw)
		change += kernel.Dot(s.gradient, s.bend)
	} else {
		floats.ScaleTo(s.dw, length, s.direction.dw)
	}
	floats.AddTo(trial.w, at.w, s.dw)
	s.applyProx(trial)
	linear = s.keepDigits()
	var moved, pushed, paid float64 // ‖Δy‖², ⟨Δw, Δy⟩, and ⟨v, Δy⟩ for the subgradient v that the prox found
	for j, y := range trial.y {
		dy := y - at.y[j]
		moved, pushed, paid = moved+dy*dy, pushed+s.dw[j]*dy, paid+(trial.centre[j]-y)*dy
	}
	// The penalty's Bregman distance lies between 0 and this bound, and is half of it for a short step.
	bound := max(0, -pushed-moved/s.step)
	bregman := bound / 2
	if !linear && bound > 1e3*vec.Epsilon*value {
		bregman = min(max(value-s.penalty.Value(trial.y)+paid/s.step, 0), bound)
	}
	return change + moved/(2*s.step) + bregman, linear && !bent
}

// keepDigits replaces the trial's prox point by the Jacobian's prediction of it if the two agree to
// rounding, and reports whether they do. The prox subtracts numbers of size σλ, so for a long step the
// prediction has many more correct digits.
func (s *subproblem) keepDigits() bool {
	copy(s.linearY, s.at.y)
	p := &s.system.jacobian
	for k := range p.Columns() {
		indices, values := p.Column(k)
		along := 0.0
		for t, i := range indices {
			along += values[t] * s.dw[i]
		}
		for t, i := range indices {
			s.linearY[i] -= s.step * along * values[t]
		}
	}
	var gap, size float64
	for j, y := range s.trial.y {
		predicted := s.linearY[j]
		if (y > 0) != (predicted > 0) || (y < 0) != (predicted < 0) {
			return false
		}
		if y != 0 {
			gap, size = max(gap, math.Abs(y-predicted)), max(size, math.Abs(s.trial.centre[j])+math.Abs(s.x[j]))
		}
	}
	if !(gap <= 32*vec.Epsilon*size) {
		return false
	}
	s.trial.y, s.linearY = s.linearY, s.trial.y
	return true
}
