package primaldual

import (
	"cmp"
	"math"
	"slices"

	"github.com/proxlab/proxlab/internal/vec"
	"github.com/proxlab/proxlab/solvers"
	"github.com/proxlab/proxlab/solvers/regression"
)

// Polygon is a convex region of the dual plane. It may have shrunk to a segment or a point.
type Polygon struct {
	Vertices [][2]float64 // anticlockwise; none if the box misses the region
	Clipped  bool         // the region is unbounded, and this is its part in the box
}

// strip is the set |normalᵀz| ≤ width, with a unit normal.
type strip struct {
	normal [2]float64
	width  float64
}

// DualPolytope returns the dual feasible set {z : |aⱼᵀz| ≤ λwⱼ for every column} of a Lasso with two rows.
// An intercept is a column of ones with weight 0. If the set is unbounded, it is clipped to the box with the
// corners lower and upper.
func DualPolytope(f *regression.Problem, lower, upper [2]float64) (Polygon, error) {
	p, err := classify(f)
	if err != nil {
		return Polygon{}, err
	}
	if p.kind != lasso {
		return Polygon{}, solvers.Invalid("penalty", "only the Lasso confines z to a polytope: with this penalty every z is feasible")
	}
	if m, _ := f.Dims(); m != 2 {
		return Polygon{}, solvers.Invalid("A", "the dual is a plane only if A has 2 rows, but it has %d", m)
	}
	if !(lower[0] < upper[0] && lower[1] < upper[1] && vec.IsFinite(upper[0]-lower[0], upper[1]-lower[1])) {
		return Polygon{}, solvers.Invalid("box", "the box needs finite corners, the lower below the upper, but has %v and %v", lower, upper)
	}
	strips := p.strips(f)
	polygon := Polygon{Vertices: parallelogram(strips)}
	if polygon.Vertices == nil {
		polygon = Polygon{[][2]float64{lower, {upper[0], lower[1]}, upper, {lower[0], upper[1]}}, true}
	}
	for _, s := range strips {
		polygon.Vertices = clip(polygon.Vertices, s.normal, s.width)
		polygon.Vertices = clip(polygon.Vertices, [2]float64{-s.normal[0], -s.normal[1]}, s.width)
	}
	return polygon, nil
}

func (p penalty) strips(f *regression.Problem) []strip {
	var strips []strip
	_, features := f.Model().A.Dims()
	_, n := f.Dims()
	for j := range n {
		var a [2]float64
		f.Design().AddColumn(a[:], j, 1)
		bound := 0.0
		if j < features {
			bound = p.bound(j)
		}
		if length := math.Hypot(a[0], a[1]); vec.IsFinite(bound / length) {
			strips = append(strips, strip{[2]float64{a[0] / length, a[1] / length}, bound / length})
		}
	}
	return strips
}

// parallelogram intersects the narrowest strip with the one that cuts it shortest, or returns nil if all are parallel.
func parallelogram(strips []strip) [][2]float64 {
	if len(strips) == 0 {
		return nil
	}
	first := slices.MinFunc(strips, func(a, b strip) int { return cmp.Compare(a.width, b.width) })
	var corners [][2]float64
	shortest := math.Inf(1)
	for _, second := range strips {
		p, q := first.normal, second.normal
		sine := p[0]*q[1] - p[1]*q[0]
		if length := second.width / math.Abs(sine); math.Abs(sine) > 1e-12 && length < shortest {
			shortest, corners = length, nil
			s, t := first.width, math.Copysign(second.width, sine)
			for _, side := range [][2]float64{{s, t}, {-s, t}, {-s, -t}, {s, -t}} {
				corners = append(corners, [2]float64{(side[0]*q[1] - side[1]*p[1]) / sine, (side[1]*p[0] - side[0]*q[0]) / sine})
			}
		}
	}
	return corners
}

// clip keeps the part of a convex polygon where normalᵀz ≤ offset, and drops repeated vertices.
func clip(polygon [][2]float64, normal [2]float64, offset float64) [][2]float64 {
	tolerance := 0.0
	for _, z := range polygon {
		tolerance = max(tolerance, 1e-14*math.Hypot(z[0], z[1]))
	}
	same := func(a, b [2]float64) bool { return math.Hypot(a[0]-b[0], a[1]-b[1]) <= tolerance }
	excess := func(z [2]float64) float64 { return normal[0]*z[0] + normal[1]*z[1] - offset }
	var kept [][2]float64
	for i, from := range polygon {
		to := polygon[(i+1)%len(polygon)]
		here, there := excess(from), excess(to)
		if here <= tolerance {
			kept = append(kept, from)
		}
		if min(here, there) < -tolerance && max(here, there) > tolerance {
			share := here / (here - there)
			kept = append(kept, [2]float64{from[0] + share*(to[0]-from[0]), from[1] + share*(to[1]-from[1])})
		}
	}
	if kept = slices.CompactFunc(kept, same); len(kept) > 1 && same(kept[0], kept[len(kept)-1]) {
		kept = kept[:len(kept)-1]
	}
	return kept
}
