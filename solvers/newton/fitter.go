package newton

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/proxlab/proxlab/internal/vec"
	"github.com/proxlab/proxlab/solvers/regression"
)

var (
	fitGrowth = 5.0
	roundGain = 0.1
	fitDelta  = 0.5
	firstStep = 100.0
	backoff   = 25.0
	trace     func(format string, args ...any)
)

// fitter runs the engine on working sets. With an intercept the engine sees centred columns, which changes
// only the intercept's meaning and improves the conditioning.
type fitter struct {
	problem *regression.Problem
	options FitOptions
	engine  *engine

	x, prediction, g    []float64
	gradient            []float64 // Aᵀg − c
	centre, proxed      []float64 // x − gradient, and its prox
	objective, residual float64

	set          []int     // the working set, ascending, with the intercept last
	means, norms []float64 // of the design's columns, the norms after centring; NaN until a column is first used
	chooser      chooser
	linear       []float64
	ones         []float64
}

func newFitter(problem *regression.Problem, options FitOptions) (*fitter, error) {
	if err := options.validate(problem); err != nil {
		return nil, err
	}
	m, n := problem.Dims()
	f := &fitter{
		problem: problem, options: options, engine: newEngine(problem, fitGrowth), x: slices.Clone(options.Start),
		prediction: make([]float64, m), g: make([]float64, m), ones: slices.Repeat([]float64{1}, m),
		gradient: make([]float64, n), centre: make([]float64, n), proxed: make([]float64, n),
		means: make([]float64, n), norms: slices.Repeat([]float64{math.NaN()}, n),
	}
	if f.x == nil {
		f.x = problem.Null()
	}
	f.scan()
	return f, nil
}

// scan computes the loss's gradient at x. It is the only pass over all columns.
func (f *fitter) scan() {
	h, design := &f.engine.h, f.problem.Design()
	design.MulVec(f.prediction, f.x)
	h.loss.Gradient(f.g, f.prediction, h.b)
	design.MulTransVec(f.gradient, f.g)
	if c := f.problem.Linear(); c != nil {
		floats.Sub(f.gradient, c)
	}
	f.engine.calls.Subgradient++
}

// assess computes the objective and η from the last scan.
func (f *fitter) assess() {
	h, penalty := &f.engine.h, f.problem.Penalty()
	f.objective = h.loss.Value(f.prediction, h.b) + penalty.Value(f.x)
	if c := f.problem.Linear(); c != nil {
		f.objective -= floats.Dot(c, f.x)
	}
	penalty.Prox(f.proxed, floats.SubTo(f.centre, f.x, f.gradient), 1)
	f.residual = norm(floats.SubTo(f.centre, f.x, f.proxed)) / (1 + norm(f.x) + norm(f.g))
}

// noise returns how much of η rounding can explain.
func (f *fitter) noise() float64 {
	var total, reach float64
	for _, j := range f.set {
		length := math.Hypot(f.norms[j], f.means[j]*math.Sqrt(float64(len(f.g))))
		total, reach = math.Hypot(total, length), reach+length*math.Abs(f.x[j])
	}
	size, slope := norm(f.x), norm(f.g)
	return 4 * vec.Epsilon * (size + total*(slope+reach*f.engine.h.loss.Curvature())) / (1 + size + slope)
}

func (f *fitter) nonzeros() int {
	return floats.Count(func(v float64) bool { return v != 0 }, f.x[:f.engine.a.features])
}

// round chooses a working set, solves on it and scans again.
func (f *fitter) round(ctx context.Context, tol float64, k, idle int) {
	e := f.engine
	complete := f.choose(idle > 0)
	f.load()
	if e.step == 0 {
		e.step = firstStep * e.naturalStep()
	} else if !complete {
		e.step = max(e.step/backoff, e.naturalStep())
	}
	target := max(roundGain*f.residual, tol/2)
	if complete {
		target = min(tol/2, roundGain*f.residual)
	}
	target = min(target, e.residual/2)
	progress := newWatch()
	for outer := 0; outer < 30 && e.residual > target && ctx.Err() == nil; outer++ {
		steps := -1
		sigma := e.step
		e.advance(func(float64) bool {
			steps++
			return ctx.Err() == nil && e.slope <= fitDelta*vec.Dist(e.at.y, e.x)/math.Sqrt(e.step*e.h.loss.Curvature())
		})
		if trace != nil {
			trace("  round %d set %d r %d sigma %.1e newton %d eta %.1e obj %.8g", k, len(f.set), e.system.b.count(), sigma/e.naturalStep(), steps, e.residual, e.objective)
		}
		if verdict, _ := progress.judge(e.residual, e.objective, e.noise, 10); verdict != "" {
			break
		}
	}
	f.store()
	f.scan()
}

// load gives the engine the working set's columns, its penalty and its part of x.
func (f *fitter) load() {
	e, c := f.engine, f.problem.Linear()
	fresh := e.a.count() == 0
	e.a.reset(e.a.source)
	e.norms, f.linear = e.norms[:0], f.linear[:0]
	for _, j := range f.set {
		f.addColumn(j)
		if e.norms = append(e.norms, f.norms[j]); c != nil {
			f.linear = append(f.linear, c[j])
		}
	}
	e.penalty, e.linear = f.problem.Penalty().Restrict(f.set, len(f.x)), f.linear
	e.fit()
	level := 0.0
	for k, j := range f.set {
		e.x[k], level = f.x[j], level+f.means[j]*f.x[j]
	}
	e.x[len(e.x)-1] += level
	if fresh {
		e.restartDual(e.x)
	}
	e.measure(f.prediction)
}

// addColumn appends column j of the design to the engine's, centred if there is an intercept.
func (f *fitter) addColumn(j int) {
	a := &f.engine.a
	stored, gain, offset := a.term(j)
	known, m := !math.IsNaN(f.norms[j]), float64(a.rows)
	if !known && j < a.features && f.problem.Model().Intercept {
		f.means[j] = gain*a.base.DotColumn(j, f.ones)/m + offset
	}
	a.add(stored, gain, offset-f.means[j])
	if !known {
		f.engine.bend = resize(f.engine.bend, a.rows)
		f.norms[j] = math.Sqrt(a.squaredNorm(a.count()-1, nil, m, f.engine.bend))
	}
}

// store copies the engine's point back.
func (f *fitter) store() {
	level := 0.0
	for k, j := range f.set {
		f.x[j] = f.engine.x[k]
		level += f.means[j] * f.x[j]
	}
	f.x[len(f.x)-1] -= level
}
