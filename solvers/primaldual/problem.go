package primaldual

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/proxlab/proxlab/internal/check"
	"github.com/proxlab/proxlab/internal/firstorder"
	"github.com/proxlab/proxlab/internal/kernel"
	"github.com/proxlab/proxlab/solvers"
	"github.com/proxlab/proxlab/solvers/matrix"
	"github.com/proxlab/proxlab/solvers/regression"
)

type kind int

const (
	lasso      kind = iota // λ Σ wⱼ|xⱼ|, which also covers every penalty that is 0
	power                  // (λ/r) Σ |xⱼ|^r with 1 < r < 2
	ridge                  // (λ/2)‖x‖²
	elasticNet             // λ‖x‖₁ + (γ/2)‖x‖² with γ > 0
)

// penalty is a penalty in the paper's terms.
type penalty struct {
	kind             kind
	lambda, gamma, r float64
	weights          []float64
}

// checkLoss requires the plain squared loss on behalf of the named method.
func checkLoss(f *regression.Problem, method string) error {
	if err := firstorder.Present(f); err != nil {
		return err
	}
	switch model := f.Model(); {
	case model.Loss == regression.Absolute:
		return solvers.Invalid("loss", "%s needs the loss squares, but the loss is absolute: try admm", method)
	case model.Loss != regression.Squares:
		return solvers.Invalid("loss", "%s needs the loss squares, but the loss is %s: try %s", method, model.Loss, generalMethods)
	case slices.ContainsFunc(model.Linear, func(c float64) bool { return c != 0 }):
		return solvers.Invalid("linear", "%s takes no linear term: try %s", method, generalMethods)
	}
	return nil
}

func classify(f *regression.Problem) (penalty, error) {
	if err := checkLoss(f, "primal-dual"); err != nil {
		return penalty{}, err
	}
	params := f.Model().Penalty.Params()
	p := penalty{lambda: params.Lambda1, gamma: params.Lambda2, r: params.Power, weights: params.Weights}
	switch {
	case params.Name != "l1" && params.Name != "lp" && params.Name != "elastic-net":
		return p, solvers.Invalid("penalty", "primal-dual cannot take the penalty %s, because its dual step is worked out only for l1, lp and elastic-net: try %s", params.Name, generalMethods)
	case p.gamma > 0:
		p.kind = elasticNet
	case p.lambda > 0 && p.r == 2:
		p.kind = ridge
	case p.lambda > 0 && p.r > 1:
		p.kind = power
	}
	return p, nil
}

const generalMethods = "semismooth-newton, fista, ista or admm"

// bound is the Lasso's limit on |aⱼᵀz|.
func (p penalty) bound(j int) float64 {
	if p.weights == nil {
		return p.lambda
	}
	return p.lambda * p.weights[j]
}

// problem is a regression problem with its intercept eliminated.
type problem struct {
	*firstorder.Problem
	penalty
	a     matrix.Matrix // centred if there is an intercept, as is b
	b     []float64
	means []float64 // of the columns, or nil without an intercept
	meanB float64

	start, dualStart []float64
}

// newProblem takes a nil start for the null model.
func newProblem(f *regression.Problem, start []float64) (*problem, error) {
	penalty, err := classify(f)
	if err != nil {
		return nil, err
	}
	if start == nil {
		start = f.Null()
	}
	whole, err := firstorder.NewProblem(f, start)
	if err != nil {
		return nil, err
	}
	p := &problem{Problem: whole, penalty: penalty, a: f.Model().A, b: whole.B, start: slices.Clone(start)}
	if f.Model().Intercept {
		view, err := matrix.Standardize(p.a, true, false)
		if err != nil {
			return nil, err
		}
		_, p.means, _ = view.Parts()
		p.a = view
		p.b, p.meanB = centred(p.b)
	}
	return p, nil
}

// newRun is newProblem with both starts checked.
func newRun(f *regression.Problem, start, dualStart []float64) (*problem, error) {
	p, err := newProblem(f, append([]float64{}, start...))
	if err != nil {
		return nil, err
	}
	if dualStart != nil && len(dualStart) != len(p.b) {
		return nil, solvers.Invalid("dualStart", "dualStart needs one entry for each of the %d rows of A, but has length %d", len(p.b), len(dualStart))
	}
	p.dualStart = make([]float64, len(p.b))
	if copy(p.dualStart, dualStart); p.means != nil {
		p.dualStart, _ = centred(p.dualStart)
	}
	return p, check.Finite("dualStart", dualStart)
}

func centred(v []float64) (differences []float64, mean float64) {
	differences, mean = slices.Clone(v), floats.Sum(v)/float64(len(v))
	floats.AddConst(-mean, differences)
	return differences, mean
}

// withIntercept appends the best intercept to x, if the problem has one.
func (p *problem) withIntercept(x []float64) []float64 {
	if p.means == nil {
		return x
	}
	return append(slices.Clip(x), p.meanB-kernel.Dot(x, p.means))
}

// soft moves each entry towards 0 by threshold, and no further.
func soft(v []float64, threshold float64) []float64 {
	shrunk := make([]float64, len(v))
	for i, value := range v {
		if math.Abs(value) > threshold || math.IsNaN(value) {
			shrunk[i] = value - math.Copysign(threshold, value)
		}
	}
	return shrunk
}
