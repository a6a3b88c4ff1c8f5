package firstorder

import (
	"fmt"
	"math"
	"slices"

	"github.com/proxlab/proxlab/internal/vec"
	"github.com/proxlab/proxlab/solvers"
)

const (
	patience      = 50   // steps without progress before the floor or a standstill is considered
	cyclePatience = 1000 // the same for an unsafe step that neither converges nor grows
	blowUp        = 1e8  // the growth of the objective that counts as divergence
)

// Watch gives the verdicts of one run.
type Watch struct {
	// Unsafe is empty if a theorem covers the run. Otherwise it says why not, and what to try.
	Unsafe string

	firstSize, largestSize, leastObjective, leastResidual float64
	improved, grew, moved                                 int // the last step at which each happened
	state                                                 [][]float64
}

// Judge sets the verdict of the next iterate. state is everything that the method carries from step to step,
// size is what grows if it diverges, in the units of the objective, and floor is the rounding error of the residual.
func (w *Watch) Judge(it *solvers.Iterate, size float64, floor func() float64, state ...[]float64) {
	if it.K == 0 {
		w.firstSize, w.leastObjective, w.leastResidual = size, it.Objective, it.Residual
	}
	if w.Unsafe != "" {
		// η divides by ‖x‖, so a wild step could pass for a solution. No solution lies above an earlier iterate.
		it.Residual = max(it.Residual, (it.Objective-w.leastObjective)/(1+math.Abs(it.Objective)+math.Abs(w.leastObjective)))
	}
	w.record(it, size, state)
	switch idle := it.K - w.improved; {
	case w.Unsafe != "" && !(size <= blowUp*(1+w.firstSize) && vec.IsFinite(it.Residual)):
		it.Verdict, it.Reason = solvers.Diverged, "The iterates overshoot further and further. "+w.Unsafe
	case idle < patience:
	case it.Residual <= floor():
		it.Verdict = solvers.Converged
		it.Reason = fmt.Sprintf("The residual is %.2g and has stopped falling: rounding allows no closer answer.", it.Residual)
	case it.K-w.moved >= patience:
		it.Verdict = solvers.Stalled
		it.Reason = "The steps are too short to change x in floating point, yet x is not a solution. Try a longer step (for ADMM, another ρ), or standardise the columns of A."
	case w.Unsafe != "" && min(idle, it.K-w.grew) >= cyclePatience:
		it.Verdict, it.Reason = solvers.Stalled, "The iterates jump to and fro without settling. "+w.Unsafe
	}
}

func (w *Watch) record(it *solvers.Iterate, size float64, state [][]float64) {
	if it.Residual < w.leastResidual {
		w.leastResidual, w.improved = it.Residual, it.K
	}
	// The rounding of one large column can fill η while the others still make progress.
	if it.Objective < w.leastObjective-1e-13*math.Abs(w.leastObjective) {
		w.leastObjective, w.improved = it.Objective, it.K
	}
	if size > w.largestSize {
		w.largestSize, w.grew = size, it.K
	}
	if !slices.EqualFunc(state, w.state, slices.Equal) {
		w.state, w.moved = state, it.K
	}
}
