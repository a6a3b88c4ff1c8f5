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
	fitGrowth     = 3.0
	fitDelta      = 0.5
	firstStep     = 1e4
	diminish      = 0.6
	shrink        = 3.0
	midSteps      = 7.0
	abortSteps    = 30.0
	patienceSteps = 8.0
	entryGrowth   = 5.0
	gapShare      = 0.3
	enough        = 1000.0
	easyEnough    = 1e6
	easySteps     = 2.0
	easyGrowth    = 10.0
	cgEnough      = 10.0
	hardSteps     = 12.0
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
	resumed           bool // the new set has brought nothing new
	runaway           bool // f has no minimum
	entryStep         float64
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
	if r.entryStep == 0 {
		r.restartDual(r.x)
	}
	before, objective := r.residual, r.objective
	r.measure(prediction)
	r.resumed = r.residual <= 2*before && r.entryStep > 0 && math.Abs(r.objective-objective) <= r.blur
}

func (r *restriction) addColumn(j int) {
	a := &r.a
	stored, gain, offset := a.term(j)
	column, known := r.known[j]
	if !known && r.centred && j < a.features {
		if a.isDense() {
			column.mean = gain*mean(a.dense.Col(j)) + offset
		} else {
			column.mean = gain*a.base.DotColumn(j, r.ones)/float64(a.rows) + offset
		}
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

// minimise takes outer steps until η is at most target. settled says that no other column has to move.
//
// A long step σ gains more, but its subproblem has more kinks to cross, and most of all on a new set. So σ
// follows the count of Newton steps, and the first step on a set has its own. The longer a set takes, the
// more Newton steps are tolerated.
func (r *restriction) minimise(ctx context.Context, target float64, settled bool) {
	const budget = 100
	if r.entryStep == 0 {
		r.entryStep = firstStep * r.naturalStep()
	}
	if r.runaway = false; !r.resumed {
		r.step = r.entryStep
	}
	progress, first := newWatch(), r.objective
	for outer := 0; outer < budget && r.residual > target && ctx.Err() == nil; outer++ {
		r.lastX, r.lastFitted = append(r.lastX[:0], r.x...), append(r.lastFitted[:0], r.fitted...)
		before := r.objective
		sigma, patience := r.step, 1+float64(outer)/patienceSteps
		r.limit = min(int(abortSteps*patience), r.newtonLimit())
		steps, mayGrow := r.advance(func(length float64) bool { return ctx.Err() != nil || r.closeEnough(length > 0) })
		if r.runaway = r.unbounded(r.lastX); r.runaway {
			return
		}
		kappa := r.stiffness()
		if factor := r.stepFactor(float64(steps)/patience, kappa, settled); r.step == sigma && factor < 1 {
			r.step *= factor
		} else if mayGrow {
			r.grow(factor)
		}
		if outer == 0 && !r.resumed {
			r.entryStep = min(r.step, sigma*entryGrowth)
		}
		if trace != nil {
			trace("  set %d r %d sigma %.1e kappa %.1e newton %d cg %.0f eta %.1e obj %.8g", len(r.x), r.system.b.count(), sigma/r.naturalStep(), kappa, steps, r.system.cgCost, r.residual, r.objective)
		}
		if verdict, _ := progress.judge(r.residual, r.objective, r.noise, 10); verdict != "" {
			break
		}
		if !settled && (before-r.objective) < diminish*(first-r.objective) && first-r.objective > r.blur {
			break
		}
	}
}

// stepFactor says how σ should change after a subproblem of that effort and stiffness.
func (r *restriction) stepFactor(effort, stiffness float64, settled bool) float64 {
	wanted := enough
	if r.direction.solver == ConjugateGradients { // they pay for stiffness in iterations
		wanted = cgEnough
	} else if settled && effort <= midSteps {
		wanted = easyEnough
	}
	switch {
	case effort > hardSteps || stiffness > 100*wanted:
		return 1 / shrink
	case stiffness >= wanted || effort > midSteps:
		return 1
	case effort <= easySteps && easyGrowth*stiffness < fitGrowth*wanted:
		return easyGrowth
	}
	return fitGrowth
}

// closeEnough ends a subproblem by criterion (B′), or once its duality gap is small beside what f has gained.
func (r *restriction) closeEnough(stepped bool) bool {
	if r.linear != nil { // only an exact step shows whether f is bounded
		return r.meetsB(1e-7)
	}
	gap := r.h.loss.Curvature() * r.slope * r.slope
	return r.meetsB(0.7) || stepped && gap <= gapShare*(r.objective-r.value(r.at.y, r.prediction)-r.blur)
}

// stiffness is σ times the loss's curvature along the last outer step. The next step divides the error in
// that direction by about as much, so where it is large a longer step would only cost a new factor.
func (r *restriction) stiffness() float64 {
	floats.Sub(r.lastFitted, r.fitted)
	floats.Sub(r.lastX, r.x)
	r.system.weights = r.h.hessian(r.fitted)
	return r.step * kernel.Dot(r.lastFitted, r.system.weigh(r.lastFitted)) / (kernel.Dot(r.lastX, r.lastX) + 1e-300)
}
