package descent

import "math"

// farthest is where a search stops following a slope that never ends.
const farthest = 1e300

// minimise searches one line from start. The result's cross is the slope of the minimum across the line.
func (s *Solver) minimise(on level, start probe, step float64) probe {
	if start.slope == 0 {
		return start
	}
	direction := -math.Copysign(1, start.slope)
	if start.kink { // the slope may turn right here
		beside := s.probe(on, start.at+direction*2*s.tolerance(on, &start), &start, &start)
		if !beside.outside && beside.slope*direction >= 0 {
			b := enclosing(&start, &start, &beside)
			return b.settle()
		}
	}
	if !start.outside {
		step = min(step, s.penalty.reach(math.Abs(start.slope)))
	}
	last, before := start, start
	for growth := 2.0; ; growth = min(growth*s.acceleration(growth), 1e30) {
		if last.outside && last.value > 0 { // go just past where the constraint's tangent is met
			step = max(min(1.01*last.value/math.Abs(last.slope), 1e3*(step+math.Abs(last.at))), step/growth)
		}
		step = max(step, 2*s.tolerance(on, &last))
		at := last.at + direction*step
		if !(math.Abs(at) < farthest) || s.budget <= 0 {
			return last
		}
		next := s.probe(on, at, &last, &before)
		climbs := s.climbs(&last, &next)
		if next.slope == 0 && !climbs && (last.outside || !next.outside) {
			return next
		}
		if climbs || next.slope*direction > 0 || next.outside && !last.outside {
			b := enclosing(&before, &last, &next)
			return s.shrink(on, &b)
		}
		// Aim a little past the secant's root, but keep the steps growing if that is slow to arrive.
		ahead := step * next.slope / (last.slope - next.slope)
		if ahead > 0 && !s.local && growth < 10 && next.outside == last.outside {
			step = min(1.5*ahead, 1e3*step)
		} else {
			step *= growth
		}
		before, last = last, next
	}
}

// acceleration is the factor by which the steps' growth rises. A local search must not leap over a valley.
func (s *Solver) acceleration(growth float64) float64 {
	if s.local && growth < 8 {
		return 1.2
	}
	return growth
}

// climbs reports that a local search would leave its valley by moving from one probe to another.
func (s *Solver) climbs(from, to *probe) bool {
	return s.local && !from.outside && (to.outside || to.value > from.value+1e-10*(1+math.Abs(from.value)))
}

// shrink narrows a bracket to a point.
func (s *Solver) shrink(on level, b *bracket) probe {
	lo, hi := &b.lo, &b.hi
	slow, bisections := 0, 0
	for s.budget > 0 {
		width := hi.at - lo.at
		tolLo, tolHi := s.tolerance(on, &lo.probe), s.tolerance(on, &hi.probe)
		if width <= tolLo+tolHi || b.missesDomain() {
			break
		}
		at := math.NaN()
		if lo.at < 0 && 0 < hi.at { // kinks and edges are most often at 0, and there the answer should be exact
			at = 0
		} else if slow < 2 && lo.slope < 0 && hi.slope > 0 {
			at = b.predict()
		}
		if math.IsNaN(at) {
			at = b.middle(min(tolLo, tolHi), bisections%2 == 1)
			bisections, slow = bisections+1, 0
		}
		if lo.at >= 0 || hi.at <= 0 {
			at = max(lo.at+tolLo, min(at, hi.at-tolHi))
		}
		flattest := b.flattest()
		next := s.probe(on, at, &lo.probe, &hi.probe)
		replaced := s.replaced(b, &next)
		if replaced == nil {
			return next
		}
		replaced.advance(&next)
		if hi.at-lo.at > width/2 && b.flattest() > flattest/4 {
			slow++
		} else {
			slow = 0
		}
	}
	return b.settle()
}

// replaced returns the end of the bracket that next takes over, or nil if next ends the search.
func (s *Solver) replaced(b *bracket, next *probe) *end {
	low, high := &b.lo, &b.hi
	if low.outside || !high.outside && high.value < low.value {
		low, high = high, low
	}
	switch {
	case s.climbs(&low.probe, next) || next.outside && high.outside && !low.outside:
		if (low == &b.lo) == (low.slope < 0) {
			return high
		}
		return low
	case next.slope < 0:
		return &b.lo
	case next.slope > 0:
		return &b.hi
	case next.outside && !low.outside:
		return high
	}
	return nil
}
