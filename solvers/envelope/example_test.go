package envelope_test

import (
	"fmt"

	"github.com/proxlab/proxlab/solvers/envelope"
	"github.com/proxlab/proxlab/solvers/formula"
	"github.com/proxlab/proxlab/solvers/funcs"
)

func ExampleProximalPoint() {
	steps, err := envelope.ProximalPoint(must(formula.Parse("x^4", 1)), []float64{2}, envelope.Options{P: 3, Sigma: 4})
	if err != nil {
		fmt.Println(err)
		return
	}
	for step := range steps {
		if fmt.Printf("%.4f ", step.X[0]); step.K == 4 {
			break
		}
	}
	// Output: 2.0000 1.0000 0.5000 0.2500 0.1250
}

// doubled is an upper level that aims twice as far as the prox.
type doubled struct{}

func (doubled) Check() error { return nil }

func (doubled) Begin() func(envelope.Point) []float64 {
	return func(at envelope.Point) []float64 { return []float64{2 * (at.Prox[0] - at.X[0])} }
}

// The prox of |x| moves by 1, so this level moves by 2.
func ExampleUpper() {
	for step := range must(envelope.BoostedHiPPA(must(funcs.L1(1, nil)), []float64{6}, envelope.BoostedOptions{Upper: doubled{}})) {
		if fmt.Print(step.X); step.K == 3 {
			break
		}
	}
	// Output: [6][4][2][0]
}
