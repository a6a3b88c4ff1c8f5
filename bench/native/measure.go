package main

import (
	"context"
	"fmt"
	"math"
	"time"

	"github.com/proxlab/proxlab/solvers/funcs"
	"github.com/proxlab/proxlab/solvers/newton"
	"github.com/proxlab/proxlab/solvers/regression"
)

// target is the η that every solver must reach.
const target = 1e-6

// timing is one solver's run on a task.
type timing struct {
	seconds             float64
	residual, objective float64 // the worst η of the task's problems, and the last one's objective
	nonzeros            int     // of the last
	setting             string
}

func (t timing) reached() bool { return t.residual <= target }

// judge recomputes the figures of a run from its points alone.
func judge(problems []*regression.Problem, points [][]float64, seconds float64) timing {
	t := timing{seconds: seconds}
	for i, problem := range problems {
		t.residual = max(t.residual, problem.Residual(points[i]))
	}
	last := len(problems) - 1
	t.objective = problems[last].Value(points[last])
	for _, v := range points[last] {
		if v != 0 {
			t.nonzeros++
		}
	}
	return t
}

// timeOurs returns the best time of at least five cold runs, and of more while they are short. As for the
// peers, a run's time is the lesser of its wall time and the processor time of all its threads, so that
// waiting for a busy machine counts little.
func timeOurs(problems ...*regression.Problem) (timing, error) {
	penalties, points := make([]funcs.Penalty, len(problems)), make([][]float64, len(problems))
	for i, problem := range problems {
		penalties[i] = problem.Model().Penalty
	}
	best := math.Inf(1)
	for runs, first := 0, time.Now(); runs < 5 || time.Since(first) < 2*time.Second; runs++ {
		start, used := time.Now(), ownSeconds()
		path, err := newton.Path(context.Background(), problems[0], penalties, newton.FitOptions{Tol: target})
		if err != nil {
			return timing{}, err
		}
		for i, result := range path {
			points[i] = result.X
		}
		best = min(best, time.Since(start).Seconds(), ownSeconds()-used)
	}
	t := judge(problems, points, best)
	if !t.reached() {
		return t, fmt.Errorf("proxlab stopped at η = %.1e", t.residual)
	}
	return t, nil
}
