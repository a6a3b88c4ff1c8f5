package main

import (
	_ "embed"
	"fmt"
	"math"
	"os/exec"

	"github.com/proxlab/proxlab/solvers/matrix"
	"github.com/proxlab/proxlab/solvers/regression"
)

var (
	//go:embed glmnet.R
	glmnetScript string
	//go:embed scikit_learn.py
	scikitScript string
)

// peer is another solver, run by a script that takes a folder, a setting and a tolerance.
type peer struct {
	name, packages string
	program        string
	probe          []string // arguments that succeed if it is installed
	script         string
	loosest, order float64 // the first tolerance to try; η falls about as the tolerance to this power
	settings       func(t task) []string
}

var peers = []peer{
	{"glmnet", "r-cran-glmnet", "Rscript", []string{"-e", "library(glmnet)"}, glmnetScript, 1e-7, 0.5, glmnetSettings},
	{"scikit-learn", "python3-sklearn libopenblas0-pthread", "/usr/bin/python3", []string{"-c", "import sklearn"}, scikitScript, 1e-3, 1, scikitSettings},
}

// suitsGram reports whether products between columns are worth storing. On wider data they only cost time.
func suitsGram(t task) bool {
	_, dense := t.matrix().(*matrix.Dense)
	_, n := t.matrix().Dims()
	return dense && n <= 10_000
}

func glmnetSettings(t task) []string {
	if t.problems[0].Model().Loss == regression.Logistic {
		return []string{"Newton"}
	}
	if !suitsGram(t) {
		return []string{"naive"}
	}
	if len(t.lambdas) > 1 {
		return []string{"naive", "covariance"}
	}
	return []string{"covariance", "naive"}
}

func scikitSettings(t task) []string {
	switch {
	case t.problems[0].Model().Loss == regression.Logistic:
		return []string{"liblinear"}
	case len(t.lambdas) > 1:
		return []string{"gram", "plain", "lars"}
	case suitsGram(t):
		return []string{"gram", "plain"}
	}
	return []string{"plain"}
}

func (p peer) installed() bool { return exec.Command(p.program, p.probe...).Run() == nil }

// best returns the peer's fastest run that reaches the target. If there is none within limit seconds, it
// returns one that falls short, whose time is a lower bound.
func (p peer) best(folder string, t task, limit float64, log func(timing)) (timing, error) {
	var best timing
	for i, setting := range p.settings(t) {
		run, err := p.tighten(folder, t, setting, limit, log)
		if err != nil {
			return best, fmt.Errorf("%s, %s: %w", p.name, setting, err)
		}
		if i == 0 || run.reached() && !best.reached() || run.reached() == best.reached() && run.seconds < best.seconds {
			best = run
		}
		if run.reached() {
			limit = min(limit, run.seconds)
		}
	}
	return best, nil
}

// tighten searches for the loosest tolerance that reaches the target. Only that run is counted.
func (p peer) tighten(folder string, t task, setting string, limit float64, log func(timing)) (timing, error) {
	const attempts = 8
	last, best := timing{}, timing{residual: math.Inf(1)}
	tolerance, missed := p.loosest, math.Inf(1)
	for attempt := range attempts {
		run, err := p.run(folder, t, setting, tolerance, limit)
		if err != nil {
			return run, err
		}
		log(run)
		switch {
		case run.reached() && (run.residual > target/3 || attempt == 0 || best.reached()):
			return run, nil
		case run.residual == last.residual: // the tolerance makes no difference
			return run, nil
		case run.reached(): // it overshot, so try once between this tolerance and the last
			best, tolerance = run, min(tolerance*math.Pow(0.8*target/run.residual, 1/p.order), math.Sqrt(tolerance*missed))
		case best.reached():
			return best, nil
		case math.IsInf(run.residual, 1):
			return timing{seconds: max(run.seconds, last.seconds), residual: run.residual, setting: run.setting}, nil
		default:
			last, missed = run, tolerance
			tolerance *= min(math.Pow(0.7*target/run.residual, 1/p.order), 0.5)
		}
	}
	if best.reached() {
		return best, nil
	}
	return last, nil
}
