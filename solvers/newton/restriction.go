package newton

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/proxlab/proxlab/internal/kernel"
	"github.com/proxlab/proxlab/solvers/regression"
)

var (
	fitGrowth  = 5.0
	fitDelta   = 0.5
	firstStep  = 1e4
	backoff    = 5.0
	gapShare   = 0.3
	enough     = 1000.0
	easyEnough = 1e6
	easySteps  = 2.0
	easyGrowth = 25.0
	hardSteps  = 12.0
)

// restriction is an engine that moves from one working set to the next, and keeps its dual point, σ and
// factor. With an intercept it sees centred columns, which changes only the intercept's meaning and
// improves the conditioning.
type restriction struct {
	*engine
	centred bool
	ones    []float64
	known   map[int]moments // of the columns that have been in a set
	means   []float64       // of those in this one

	lastX, lastFitted []float64
}

// moments are a column's mean, if it is centred, and its norm after that.
type moments struct{ mean, norm float64 }

func newRestriction(problem *regression.Problem) *restriction {
	m, _ := problem.Dims()
	return &restriction{
		engine: newEngine(problem), centred: problem.Model().Intercept,
		ones: slices.Repeat([]float64{1}, m), known: map[int]moments{},
	}
}

// load takes the columns of set, and their part of the whole point x, whose product Ax is prediction.
func (r *restriction) load(problem *regression.Problem, set []int, x, prediction []float64) {
	r.a.reset(r.a.source)
	r.norms, r.means = r.norms[:0], r.means[:0]
	for _, j := range set {
		r.addColumn(j)
	}
	r.penalty = problem.Penalty().Restrict(set, len(x))
	if c := problem.Linear(); c != nil {
		r.linear = pick(r.linear, c, set)
	}
	r.fit()
	r.x = pick(r.x, x, set)
	r.x[len(set)-1] += kernel.Dot(r.means, r.x)
	if r.step == 0 {
		r.restartDual(r.x)
	}
	r.measure(prediction)
}

func (r *restriction) addColumn(j int) {
	a := &r.a
	stored, gain, offset := a.term(j)
	column, known := r.known[j]
	if !known && r.centred && j < a.features {
		column.mean = gain*a.base.DotColumn(j, r.ones)/float64(a.rows) + offset
	}
	a.add(stored, gain, offset-column.mean)
	if !known {
		r.bend = resize(r.bend, a.rows)
		column.norm = math.Sqrt(a.squaredNorm(a.count()-1, nil, float64(a.rows), r.bend))
		r.known[j] = column
	}
	r.norms, r.means = append(r.norms, column.norm), append(r.means, column.mean)
}

// store copies the point back into the whole.
func (r *restriction) store(set []int, x []float64) {
	for k, j := range set {
		x[j] = r.x[k]
	}
	x[len(x)-1] -= kernel.Dot(r.means, r.x)
}

// wholeNoise returns how much of the whole problem's η rounding can explain, at a point x that is 0
// outside set. There the columns are not centred.
func (r *restriction) wholeNoise(set []int, x []float64, slope float64) float64 {
	var total, reach float64
	for k, j := range set {
		length := math.Hypot(r.norms[k], r.means[k]*math.Sqrt(float64(r.a.rows)))
		total, reach = math.Hypot(total, length), reach+length*math.Abs(x[j])
	}
	return r.roundingIn(norm(x), slope, total, reach)
}

// minimise takes outer steps until η is at most target. settled says that the set has changed little.
func (r *restriction) minimise(ctx context.Context, target float64, settled bool) {
	const budget = 30
	if r.step == 0 {
		r.step = firstStep * r.naturalStep()
	} else if !settled {
		r.step = max(r.step/backoff, r.naturalStep())
	}
	progress := newWatch()
	for outer := 0; outer < budget && r.residual > target && ctx.Err() == nil; outer++ {
		r.lastX, r.lastFitted = append(r.lastX[:0], r.x...), append(r.lastFitted[:0], r.fitted...)
		sigma := r.step
		steps, mayGrow := r.advance(func(length float64) bool { return ctx.Err() != nil || r.closeEnough(length > 0) })
		kappa := r.stiffness()
		switch {
		case float64(steps) > hardSteps && kappa > enough:
			r.step /= fitGrowth
		case !mayGrow:
		case float64(steps) <= easySteps && !(kappa > easyEnough):
			r.grow(easyGrowth)
		case !(kappa > enough):
			r.grow(fitGrowth)
		}
		if trace != nil {
			trace("  set %d r %d sigma %.1e kappa %.1e newton %d eta %.1e obj %.8g", len(r.x), r.system.b.count(), sigma/r.naturalStep(), kappa, steps, r.residual, r.objective)
		}
		if verdict, _ := progress.judge(r.residual, r.objective, r.noise, 10); verdict != "" {
			break
		}
	}
}

// closeEnough ends a subproblem by criterion (B′), or once its duality gap is small beside what f has gained.
func (r *restriction) closeEnough(stepped bool) bool {
	gap, moved := r.h.loss.Curvature()*r.slope*r.slope, floats.Distance(r.at.y, r.x, 2)
	return gap <= fitDelta*moved*moved/r.step || stepped && gap <= gapShare*(r.objective-r.value(r.at.y, r.prediction)-r.blur)
}

// stiffness is σ times the loss's curvature along the last outer step. The next step divides the error in
// that direction by about as much, so where it is large a longer step would only cost a new factor.
func (r *restriction) stiffness() float64 {
	floats.Sub(r.lastFitted, r.fitted)
	floats.Sub(r.lastX, r.x)
	r.system.weights = r.h.hessian(r.fitted)
	return r.step * kernel.Dot(r.lastFitted, r.system.weigh(r.lastFitted)) / kernel.Dot(r.lastX, r.lastX)
}
