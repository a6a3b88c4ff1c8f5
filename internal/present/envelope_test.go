package present

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/proxlab/proxlab/solvers"
	"github.com/proxlab/proxlab/solvers/envelope"
	"github.com/proxlab/proxlab/solvers/funcs"
	"github.com/proxlab/proxlab/solvers/highorder"
)

func TestTheDrawnEnvelopeMatchesTheExactOne(t *testing.T) {
	l1, _ := funcs.L1(1, []float64{2, 1})
	lp, _ := funcs.Lp(1, 1.3)
	ball, _ := funcs.Ball(1)
	random := rand.New(rand.NewPCG(3, 3))
	for _, f := range []solvers.Function{l1, lp, ball, funcs.Matyas()} {
		for range 500 {
			order := highorder.Options{P: math.Pow(10, 2*random.Float64()-1), Sigma: math.Pow(10, 6*random.Float64()-3)}
			x := []float64{3 * random.NormFloat64(), 3 * random.NormFloat64()}
			exact, err := envelope.At(f, x, order.P, order.Sigma)
			if drawn := Envelope(f, order)(x); err != nil || !(math.Abs(drawn-exact.Value) <= 1e-12*exact.Value) {
				t.Fatalf("%T, %+v, at %v: %v against %v (%v)", f, order, x, drawn, exact.Value, err)
			}
		}
	}
}
