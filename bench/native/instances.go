package main

import (
	"errors"
	"io/fs"
	"math"
	"os"
	"path/filepath"

	"github.com/proxlab/proxlab/dataset"
	"github.com/proxlab/proxlab/solvers/funcs"
	"github.com/proxlab/proxlab/solvers/matrix"
	"github.com/proxlab/proxlab/solvers/regression"
)

// table is a public data set that is expanded into all monomials up to a degree.
type table struct {
	name, file         string
	target             string // for a file without a header
	rows, cols, degree int
	loss               regression.Loss
}

var (
	mpg7     = table{"mpg7", "mpg_scale", "", 392, 7, 7, regression.Squares}
	housing7 = table{"housing7", "housing_scale", "", 506, 13, 7, regression.Squares}
	bodyfat7 = table{"bodyfat7", "bodyfat_scale", "", 252, 14, 7, regression.Squares}
	abalone7 = table{"abalone7", "abalone_scale.csv", "1", 4177, 8, 7, regression.Squares}
	pyrim5   = table{"pyrim5", "pyrim_scale.csv", "1", 74, 27, 5, regression.Squares}
	heart5   = table{"heart5", "heart_scale", "", 270, 13, 5, regression.Logistic}
)

const memoryLimit = 4 << 30

// load returns the expanded data set, or a generated one of its shape if the folder lacks the file.
func (t table) load(folder string) (name string, model regression.Model, err error) {
	name = t.name
	data, err := t.read(folder)
	if errors.Is(err, fs.ErrNotExist) {
		name += " (generated)"
		data, err = t.generate()
	}
	if err != nil {
		return name, model, err
	}
	a, err := dataset.Polynomial{Degree: t.degree, Constant: true, MaxBytes: memoryLimit}.Expand(data.A)
	return name, regression.Model{Loss: t.loss, A: a, B: data.B}, err
}

func (t table) read(folder string) (*dataset.Data, error) {
	if folder == "" {
		return nil, fs.ErrNotExist
	}
	file, err := os.Open(filepath.Join(folder, t.file))
	if err != nil {
		return nil, err
	}
	data, err := dataset.Read(file, dataset.Options{Target: t.target})
	return data, errors.Join(err, file.Close())
}

// task is a Lasso problem at one or more values of λ₁.
type task struct {
	name      string
	lambdaMax float64
	lambdas   []float64
	problems  []*regression.Problem
}

func newTask(name string, model regression.Model, ratios ...float64) (task, error) {
	t := task{name: name}
	var err error
	if model.Penalty, err = funcs.L1(0, nil); err != nil {
		return t, err
	}
	base, err := regression.New(model)
	if err != nil {
		return t, err
	}
	t.lambdaMax = base.LambdaMax()
	for _, ratio := range ratios {
		lasso, err := funcs.L1(ratio*t.lambdaMax, nil)
		if err != nil {
			return t, err
		}
		problem, err := base.WithPenalty(lasso)
		if err != nil {
			return t, err
		}
		t.lambdas, t.problems = append(t.lambdas, ratio*t.lambdaMax), append(t.problems, problem)
	}
	return t, nil
}

func (t task) matrix() matrix.Matrix { return t.problems[0].Model().A }

// geometric returns count ratios from 1 down to last.
func geometric(count int, last float64) []float64 {
	ratios := make([]float64, count)
	for i := range ratios {
		ratios[i] = math.Pow(last, float64(i)/float64(count-1))
	}
	return ratios
}
