package present

import (
	"github.com/proxlab/proxlab/internal/vec"
	"github.com/proxlab/proxlab/solvers"
)

// Minimiser returns a minimiser of a convex f near from, by proximal steps of growing length.
// It returns nil if f is not convex, has no prox, or keeps falling.
func Minimiser(f solvers.Function, from []float64) *Answer {
	traits := solvers.TraitsOf(f)
	proximable, ok := f.(solvers.Proximable)
	if !ok || traits.Nonconvex {
		return nil
	}
	x, moved := from, 0.0
	for t := 1.0; t < 1e40; t *= 100 {
		y := make([]float64, len(x))
		proximable.Prox(y, x, t)
		if !vec.IsFinite(y...) || vec.Norm(y) > 1e9*(1+vec.Norm(from)) {
			return nil
		}
		x, moved = y, vec.Dist(x, y)
		// Stop early: along a flat valley a long step would amplify rounding into a drift.
		if t > 1 && (moved <= 1e-14*(1+vec.Norm(x)) || t >= 1e8 && moved <= 1e-6*(1+vec.Norm(x))) {
			return &Answer{x, f.Value(x)}
		}
	}
	return nil
}
