package newton

import (
	"math"
	"slices"
)

var (
	wholeBelow  = 64  // with so few columns a working set saves nothing
	leastAdded  = 100 // columns a round may add, however few are in use
	addedShare  = 1.0
	nearlyShare = 0.9 // a column is nearly active if it would be under this share of the penalty
)

// chooser is the working memory of choose.
type chooser struct {
	scores, ranked []float64
	member         []bool
}

// choose sets the working set: the columns in use, and the most promising of the others. Those are the
// ones that a proximal gradient step would move, furthest first, and then the ones that it would move under
// a weaker penalty. With grow, no column leaves. It reports whether no column outside the set would move.
func (f *fitter) choose(grow bool) (complete bool) {
	c, n, features := &f.chooser, len(f.x), f.engine.a.features
	c.scores, c.member = resize(c.scores, n), resize(c.member, n)
	clear(c.member)
	if grow {
		for _, j := range f.set {
			c.member[j] = true
		}
	}
	members := 0
	for j, v := range f.x {
		if c.member[j] = c.member[j] || v != 0 || j == features || n <= wholeBelow; c.member[j] {
			members++
		}
		f.centre[j] = v - f.gradient[j]
	}
	room := max(leastAdded, int(addedShare*float64(members)))
	added, complete := c.admit(f.proxed, room)
	if added < room {
		f.problem.Penalty().Prox(c.scores, f.centre, nearlyShare)
		c.admit(c.scores, room-added)
	}
	f.set = f.set[:0]
	for j, member := range c.member {
		if member {
			f.set = append(f.set, j)
		}
	}
	if len(f.set) == 0 || f.set[0] == features {
		f.set = slices.Insert(f.set, 0, 0)
	}
	return complete
}

// admit makes members of the room outsiders that move furthest, and of any that tie with the last of them:
// a fused block moves as one. It returns how many joined, and whether that was all that move.
func (c *chooser) admit(moves []float64, room int) (added int, all bool) {
	c.ranked = c.ranked[:0]
	for j, v := range moves {
		if v != 0 && !c.member[j] {
			c.ranked = append(c.ranked, math.Abs(v))
		}
	}
	least := 0.0
	if len(c.ranked) > room {
		least = largest(c.ranked, room)
	}
	for j, v := range moves {
		if v != 0 && !c.member[j] && math.Abs(v) >= least {
			c.member[j] = true
			added++
		}
	}
	return added, added == len(c.ranked)
}

// largest returns the k-th largest value, and reorders the values. It keeps the k largest so far in a heap.
func largest(values []float64, k int) float64 {
	heap := values[:k]
	slices.Sort(heap)
	for _, v := range values[k:] {
		if v <= heap[0] {
			continue
		}
		at := 0
		for child := 1; child < k; child = 2*at + 1 {
			if child+1 < k && heap[child+1] < heap[child] {
				child++
			}
			if heap[child] >= v {
				break
			}
			heap[at], at = heap[child], child
		}
		heap[at] = v
	}
	return heap[0]
}
