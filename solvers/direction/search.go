package direction

import (
	"math"

	"github.com/proxlab/proxlab/internal/vec"
	"gonum.org/v1/gonum/floats"
)

// Search names a way to minimise φ(w) = f(x + w·d) + w²/2t.
type Search string

// The scalar searches. Both start from [0, t·|slope|], which holds the minimiser when f is convex.
const (
	Bisection Search = "bisection" // on the sign of φ′
	Golden    Search = "golden"    // on values of φ alone
)

// Bracket is one step of a scalar search, which tests Left and Right inside [Low, High].
type Bracket struct {
	Low, High   float64
	Left, Right float64 // equal in bisection
	// The bracket keeps its lower part when Test ≥ 0. Test is φ′(Left) in bisection, and
	// φ(Right) − φ(Left) in the golden section; it is +Inf outside the domain.
	Test float64
}

const (
	searchPrecision = 1e-14 // relative width of the last bracket
	mostBrackets    = 160
)

// search sets the step's W and Brackets.
func (r *walker) search(step *Step) {
	if !(step.Slope < 0) {
		return
	}
	reach := min(-r.T*step.Slope, math.MaxFloat64/4)
	shrink := r.bisect
	if r.Search == Golden {
		shrink = r.goldenSection
	}
	step.W = shrink(step, reach)
	// A nonconvex φ can lead the search into a valley higher than its start: look nearer.
	value := r.watch.Value(step.From)
	for step.W > 0 && r.phi(step, step.W) > value+1e-9*(1+math.Abs(value)) {
		step.Brackets = nil
		step.W = shrink(step, step.W/2)
	}
}

func (r *walker) phi(step *Step, w float64) float64 {
	return r.watch.Value(vec.Along(step.From, w, step.Direction)) + w*w/(2*r.T)
}

// narrow reports whether a bracket needs no more work: it is tight, or too short to move x.
func narrow(step *Step, low, high float64) bool {
	return high-low <= max(searchPrecision*high, vec.Epsilon/4*vec.Norm(step.From)) || len(step.Brackets) >= mostBrackets
}

func (r *walker) bisect(step *Step, high float64) float64 {
	low := 0.0
	for !narrow(step, low, high) {
		w := (low + high) / 2
		x, derivative := vec.Along(step.From, w, step.Direction), math.Inf(1)
		if vec.IsFinite(r.f.Value(x)) { // a domain check, which is part of asking for the subgradient
			derivative = floats.Dot(r.watch.Subgradient(x), step.Direction) + w/r.T
		}
		step.Brackets = append(step.Brackets, Bracket{low, high, w, w, derivative})
		if derivative < 0 {
			low = w
		} else {
			high = w
		}
	}
	return low
}

func (r *walker) goldenSection(step *Step, high float64) float64 {
	const ratio = math.Phi - 1
	low, left, right := 0.0, (1-ratio)*high, ratio*high
	atLeft, atRight := r.phi(step, left), r.phi(step, right)
	for !narrow(step, low, high) {
		test := atRight - atLeft
		if math.IsNaN(test) {
			test = math.Inf(1)
		}
		step.Brackets = append(step.Brackets, Bracket{low, high, left, right, test})
		if test >= 0 {
			high, right, atRight = right, left, atLeft
			left = high - ratio*(high-low)
			atLeft = r.phi(step, left)
		} else {
			low, left, atLeft = left, right, atRight
			right = low + ratio*(high-low)
			atRight = r.phi(step, right)
		}
	}
	return low
}
