package present

import (
	"math"

	"github.com/proxlab/proxlab/internal/scene"
	"github.com/proxlab/proxlab/solvers"
	"github.com/proxlab/proxlab/solvers/envelope"
	"github.com/proxlab/proxlab/solvers/highorder"
)

// ProxMap draws c ↦ prox^p(c) for a function of one variable. At a jump it marks both values.
func ProxMap(f solvers.Function, order highorder.Options, low, high float64) *scene.Panel {
	prox := func(c float64) float64 {
		point, err := envelope.At(f, []float64{c}, order.P, order.Sigma)
		if err != nil {
			return math.NaN()
		}
		return point.Prox[0]
	}
	panel := &scene.Panel{Title: "The prox map", X: scene.Axis{Label: "c"}.Between(low, high), Y: scene.Axis{Label: "prox(c)"}.Between(low, high)}
	panel.Add(scene.Curve(scene.Guide, "no move", scene.XY{low, low}, scene.XY{high, high}).Dashed())
	samples := scene.Graph(low, high, 129, prox)
	curve := samples[:1:1]
	for i := 1; i < len(samples); i++ {
		if left, right, found := jump(prox, samples[i-1], samples[i]); found {
			curve = append(curve, left, scene.Gap, right)
			panel.Add(scene.Curve(scene.Goal, "tie", left, right).Faint(), scene.Point(scene.Goal, "", left, right))
		}
		curve = append(curve, samples[i])
	}
	panel.Add(scene.Curve(scene.Ink, "", curve...))
	return panel
}

// jump follows the steeper half of a rise until it proves to be a jump or a mere slope. A convex
// function's prox never rises faster than c, so most pieces need no search.
func jump(prox func(float64) float64, left, right scene.XY) (scene.XY, scene.XY, bool) {
	width := right[0] - left[0]
	for range 30 {
		if !(right[1]-left[1] > max(2*(right[0]-left[0]), width/2)) {
			return left, right, false
		}
		c := (left[0] + right[0]) / 2
		if middle := (scene.XY{c, prox(c)}); middle[1]-left[1] > right[1]-middle[1] {
			right = middle
		} else {
			left = middle
		}
	}
	return left, right, true
}

// OnProxMap marks the prox of one centre, with every value at a tie.
func OnProxMap(f solvers.Function, order highorder.Options, c []float64) []scene.Mark {
	point, err := envelope.At(f, c, order.P, order.Sigma)
	if err != nil {
		return nil
	}
	values := []scene.XY{{c[0], point.Prox[0]}}
	for _, tie := range point.Ties {
		values = append(values, scene.XY{c[0], tie[0]})
	}
	return []scene.Mark{scene.Vertical(scene.Iterate, "", c[0]).Faint(), scene.Point(scene.Iterate, "", values...)}
}
