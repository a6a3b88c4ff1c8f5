package dataset

import (
	"errors"
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"github.com/proxlab/proxlab/solvers/matrix"
)

// monomial evaluates a name such as "0^2*3" on a row.
func monomial(name string, row []float64) float64 {
	product := 1.0
	for factor := range strings.SplitSeq(name, "*") {
		variable, power, _ := strings.Cut(factor, "^")
		j, _ := strconv.Atoi(strings.TrimPrefix(variable, "v"))
		if p, _ := strconv.Atoi(power); variable != "1" {
			product *= math.Pow(row[j], float64(max(p, 1)))
		}
	}
	return product
}

func TestColumnsAreWhatTheirNamesSay(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for trial := range 60 {
		rows, n, density := 1+random.IntN(12), 1+random.IntN(7), random.Float64()
		text := ""
		for range rows {
			text += "0 " + strconv.Itoa(n+1) + ":0"
			for j := range n {
				if random.Float64() < density*density {
					text += " " + strconv.Itoa(j+1) + ":" + strconv.Itoa(random.IntN(7)-3)
				}
			}
			text += "\n"
		}
		a := mustRead(t, text, Options{}).A
		p := Polynomial{Degree: 1 + trial%4, Constant: trial%3 == 0}
		expanded, err := p.Expand(a)
		if err != nil {
			t.Fatal(err)
		}
		names, original := p.Names(n+1, func(j int) string { return "v" + strconv.Itoa(j) }), rowsOf(a)
		for i, row := range rowsOf(expanded) {
			equal(t, "columns", len(row), len(names))
			for k, got := range row {
				equal(t, names[k], got, monomial(names[k], original[i]))
			}
		}
	}
}

func TestSparseExpansionStaysSparse(t *testing.T) {
	expanded, err := Polynomial{Degree: 2}.Expand(mustRead(t, "1 1:2 500:3\n1 7:1\n", Options{}).A)
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "stored", expanded.Stored(), 5+2)
}

func TestExpansionIsRefused(t *testing.T) {
	wide, _ := matrix.NewDense(1, 2000, make([]float64, 2000))
	_, err := Polynomial{Degree: 100}.Expand(wide)
	if _, ok := errors.AsType[*SizeError](err); !ok {
		t.Errorf("got %v, want a SizeError", err)
	}
	for _, degree := range []int{-1, 100, 101} {
		if names := (Polynomial{Degree: degree}).Names(2000, strconv.Itoa); names != nil {
			t.Errorf("degree %d has %d names", degree, len(names))
		}
	}
	large, _ := matrix.NewDense(1, 1, []float64{1e200})
	if _, err := (Polynomial{Degree: 2}).Expand(large); err == nil || !strings.Contains(err.Error(), "overflow") {
		t.Errorf("got %v, want an overflow", err)
	}
}

func BenchmarkExpand(b *testing.B) {
	values := make([]float64, 506*13)
	for i := range values {
		values[i] = math.Sin(float64(i))
	}
	a, _ := matrix.NewDense(506, 13, values)
	for b.Loop() {
		if _, err := (Polynomial{Degree: 7, Constant: true, MaxBytes: 1 << 30}).Expand(a); err != nil {
			b.Fatal(err)
		}
	}
}
