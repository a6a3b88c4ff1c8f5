package lab_test

import (
	"bytes"
	"encoding/json"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/proxlab/proxlab/lab"
	"github.com/proxlab/proxlab/solvers"
	"gonum.org/v1/gonum/floats"
)

// expectation holds reference values computed with NumPy and SciPy.
type expectation struct {
	Error, Status               string
	X                           []float64
	Objective, StartObjective   *float64
	Tol                         float64
	MaxProxCalls, MaxIterations int
}

func (want expectation) check(t *testing.T, got *lab.Result, err error) {
	if want.Error != "" {
		if err == nil || !strings.Contains(err.Error(), want.Error) {
			t.Fatalf("want an error with %q, got %v", want.Error, err)
		}
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	status := solvers.Status(want.Status)
	if status == "stalled-or-solved" && got.Status == solvers.Stalled {
		return
	} else if status == "" || status == "stalled-or-solved" {
		status = solvers.Converged
	}
	if status != "any" && got.Status != status {
		t.Fatalf("want %s, got %s: %s", status, got.Status, got.Message)
	}
	if want.X != nil && !(floats.Distance(got.X, want.X, 2) <= want.Tol*(1+floats.Norm(want.X, 2))) {
		t.Errorf("x = %v, want %v", got.X, want.X)
	}
	for value, reference := range map[*float64]*float64{&got.Objective: want.Objective, &got.Steps[0].Objective: want.StartObjective} {
		if reference != nil && !(math.Abs(*value-*reference) <= want.Tol*(1+math.Abs(*reference))) {
			t.Errorf("objective %v, want %v", *value, *reference)
		}
	}
	if want.MaxProxCalls > 0 && got.Calls.Prox > want.MaxProxCalls || want.MaxIterations > 0 && got.Iterations > want.MaxIterations {
		t.Errorf("%d prox calls in %d steps, want at most %+v", got.Calls.Prox, got.Iterations, want)
	}
}

func TestReferenceCases(t *testing.T) {
	for _, file := range []string{"testdata/lab.jsonl", "testdata/methods.jsonl"} {
		data, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		for line := range bytes.Lines(data) {
			var c struct {
				Name   string
				Spec   json.RawMessage
				Expect expectation
			}
			if err := json.Unmarshal(line, &c); err != nil {
				t.Fatal(err)
			}
			t.Run(c.Name, func(t *testing.T) {
				result, err := lab.Run(t.Context(), c.Spec)
				c.Expect.check(t, result, err)
			})
		}
	}
}
