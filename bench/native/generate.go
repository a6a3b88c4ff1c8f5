package main

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/proxlab/proxlab/dataset"
	"github.com/proxlab/proxlab/solvers/matrix"
	"github.com/proxlab/proxlab/solvers/regression"
)

func seeded() *rand.Rand { return rand.New(rand.NewPCG(2, 3)) }

// generate stands in for a table: correlated features in [−1, 1], and a smooth response with noise.
func (t table) generate() (*dataset.Data, error) {
	r := seeded()
	entries, b := make([]float64, t.rows*t.cols), make([]float64, t.rows)
	for i := range b {
		common, sum := r.NormFloat64(), 0.0
		for j := range t.cols {
			entries[j*t.rows+i] = math.Tanh(0.6*common + 0.6*r.NormFloat64())
			sum += entries[j*t.rows+i] / float64(j+1)
		}
		if b[i] = 10*math.Sin(sum) + 3*r.NormFloat64(); t.loss == regression.Logistic {
			b[i] = math.Copysign(1, b[i])
		} else {
			b[i] += 20
		}
	}
	a, err := matrix.NewDense(t.rows, t.cols, entries)
	return &dataset.Data{A: a, B: b}, err
}

// planted returns a model with an intercept whose response is the first columns with random weights, plus noise.
func planted(a matrix.Matrix, columns int, noise float64) regression.Model {
	r := seeded()
	m, _ := a.Dims()
	b := make([]float64, m)
	for j := range columns {
		a.AddColumn(b, j, r.NormFloat64())
	}
	for i := range b {
		b[i] += 1 + noise*r.NormFloat64()
	}
	return regression.Model{A: a, B: b, Intercept: true}
}

// gaussian has independent normal entries: the best conditioning that there is.
func gaussian(rows, cols, signals int) (regression.Model, error) {
	r, entries := rand.New(rand.NewPCG(4, 5)), make([]float64, rows*cols)
	for k := range entries {
		entries[k] = r.NormFloat64()
	}
	a, err := matrix.NewDense(rows, cols, entries)
	if err != nil {
		return regression.Model{}, err
	}
	return planted(a, signals, 1), nil
}

// wordCounts is sparse as text is: column j has about 1/j^0.7 as many entries as the first, all positive.
func wordCounts(rows, cols int) (regression.Model, error) {
	r := rand.New(rand.NewPCG(6, 7))
	starts := []int{0}
	var index []int32
	var values []float64
	for j := range cols {
		column := make([]int32, 2+int(float64(rows)/math.Pow(float64(j+1), 0.7)))
		for k := range column {
			column[k] = int32(r.IntN(rows))
		}
		slices.Sort(column)
		for _, i := range slices.Compact(column) {
			index, values = append(index, i), append(values, 1+math.Log1p(r.ExpFloat64()))
		}
		starts = append(starts, len(index))
	}
	a, err := matrix.NewSparse(rows, cols, starts, index, values)
	if err != nil {
		return regression.Model{}, err
	}
	return planted(a, 2000, 1), nil
}
