package descent

import "math"

// end is one end of a bracket.
type end struct {
	probe
	curvature float64 // between this end and the one it replaced, or NaN
}

func (e *end) advance(next *probe) {
	e.curvature = math.NaN()
	if e.outside == next.outside && !e.kink && !next.kink {
		e.curvature = (next.slope - e.slope) / (next.at - e.at)
	}
	e.probe = *next
}

// root returns where the slope would vanish if it went on from this end with the given curvature.
func (e *end) root(curvature float64) float64 {
	if curvature > 0 {
		return e.at - e.slope/curvature
	}
	return math.Copysign(math.Inf(1), -e.slope)
}

// edge returns where the tangent of a violated constraint puts the domain's edge.
func (e *end) edge() float64 { return e.at - e.value/e.slope }

// special reports that the end is likely to be the answer itself.
func (e *end) special() bool { return e.kink || e.at == 0 }

// bracket holds a minimiser. The slope is negative at lo and positive at hi, except that a local search
// may hold an end that is merely higher than the other.
type bracket struct{ lo, hi end }

// enclosing returns the bracket between the last two of three probes in a row.
func enclosing(before, last, next *probe) bracket {
	from, to := end{probe: *before}, end{*next, math.NaN()}
	from.advance(last)
	if to.at < from.at {
		return bracket{to, from}
	}
	return bracket{from, to}
}

func (b *bracket) flattest() float64 {
	switch {
	case b.lo.outside:
		return math.Abs(b.hi.slope)
	case b.hi.outside:
		return math.Abs(b.lo.slope)
	}
	return min(math.Abs(b.lo.slope), math.Abs(b.hi.slope))
}

// missesDomain reports that the constraints violated at the two ends leave no room between them.
func (b *bracket) missesDomain() bool {
	return b.lo.outside && b.hi.outside && b.lo.edge()-b.hi.edge() > (b.hi.at-b.lo.at)/64
}

// middle bisects the bracket, by magnitude if that is allowed and the ends are far apart in it.
func (b *bracket) middle(smallest float64, byMagnitude bool) float64 {
	lo, hi := b.lo.at, b.hi.at
	small, large := max(min(math.Abs(lo), math.Abs(hi)), smallest), max(math.Abs(lo), math.Abs(hi))
	if byMagnitude && large > 16*small {
		return math.Copysign(math.Sqrt(small)*math.Sqrt(large), lo+hi)
	}
	return lo + (hi-lo)/2
}

// predict minimises the larger of two parabolas, one from each end. That converges superlinearly both to
// a smooth minimum and to a kink. It returns NaN if it has no opinion.
func (b *bracket) predict() float64 {
	lo, hi := &b.lo, &b.hi
	switch {
	case lo.outside && hi.outside:
		return (lo.edge() + hi.edge()) / 2
	case lo.outside:
		return b.predictAtEdge(lo, hi)
	case hi.outside:
		return b.predictAtEdge(hi, lo)
	case lo.kink:
		return lo.at
	case hi.kink:
		return hi.at
	}
	across := (hi.slope - lo.slope) / (hi.at - lo.at)
	left, right := knownOr(lo.curvature, hi.curvature, across), knownOr(hi.curvature, lo.curvature, across)
	meet := b.meeting(left, right, across)
	fromLo, fromHi := lo.root(left), hi.root(right)
	switch {
	case fromLo <= meet && (fromHi < meet || -lo.slope < hi.slope):
		return fromLo
	case fromHi >= meet:
		return fromHi
	}
	return meet
}

// knownOr returns an end's own curvature. Failing that, it borrows the other end's if a kink seems to
// lie between them, and else takes the curvature across the bracket.
func knownOr(own, other, across float64) float64 {
	switch {
	case !math.IsNaN(own):
		return own
	case other < across/2:
		return other
	}
	return across
}

// meeting returns where the two ends' parabolas cross, as far as the rounding of the values can tell.
func (b *bracket) meeting(left, right, across float64) float64 {
	lo, hi := &b.lo, &b.hi
	width, jump := hi.at-lo.at, hi.slope-lo.slope
	d := (lo.value - hi.value + hi.slope*width) / jump
	kinked := math.Abs(left)+math.Abs(right) < across
	if kinked {
		for range 2 {
			e := d - width
			gap := lo.value - hi.value + d*(lo.slope+left*d/2) - e*(hi.slope+right*e/2)
			d += gap / (jump + right*e - left*d)
		}
	}
	doubt := epsilon * ((math.Abs(lo.value)+math.Abs(hi.value))/jump + width)
	switch {
	case lo.at == 0 && d <= 4*doubt && (kinked || doubt < width/4):
		return lo.at
	case hi.at == 0 && d >= width-4*doubt && (kinked || doubt < width/4):
		return hi.at
	case !(doubt < width/4) || !(math.Abs(d-width/2) < width/2+4*doubt):
		return lo.at + width/2
	}
	return lo.at + max(doubt, min(d, width-doubt))
}

// predictAtEdge is predict for a bracket with one end outside the domain.
func (b *bracket) predictAtEdge(out, in *end) float64 {
	edge, root := out.edge(), in.root(in.curvature)
	switch {
	case (root-edge)*in.slope > 0 && finite(root):
		return root
	case math.IsNaN(in.curvature) && !in.kink || (in.at-edge)*in.slope < 0:
		return math.NaN()
	}
	return edge
}

// settle returns the better end of a closed bracket, with the cross slope of that mix of the two ends'
// gradients which is level along the line.
func (b *bracket) settle() probe {
	best, rest := &b.lo, &b.hi
	opposed := best.slope < 0 && rest.slope > 0
	var swap bool
	switch {
	case best.outside != rest.outside:
		swap = best.outside
	case !opposed:
		swap = rest.value < best.value
	case best.special() != rest.special():
		swap = rest.special()
	default:
		swap = rest.slope < -best.slope
	}
	if swap {
		best, rest = rest, best
	}
	result := best.probe
	if !opposed {
		return result
	}
	own, other := 1.0, -best.slope/rest.slope // a constraint's multiplier has no upper limit
	if best.outside == rest.outside {
		own, other = 1/(1+other), 1/(1+1/other)
	}
	if rest.cross != 0 {
		result.cross = steep(own*best.cross + other*rest.cross)
		result.crossNoise = own*best.crossNoise + min(other, 1)*rest.crossNoise
	} else {
		result.cross, result.crossNoise = own*best.cross, own*best.crossNoise
	}
	if best.outside {
		result.value = max(0, own*best.value+other*(rest.value+rest.slope*(best.at-rest.at)))
	}
	return result
}
