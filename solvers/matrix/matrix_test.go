package matrix_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"github.com/proxlab/proxlab/solvers"
	"github.com/proxlab/proxlab/solvers/matrix"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// randomVector has the given share of non-zeros.
func randomVector(random *rand.Rand, n int, share float64) []float64 {
	x := make([]float64, n)
	for i := range x {
		if random.Float64() < share {
			x[i] = random.NormFloat64()
		}
	}
	return x
}

func denseOf(a mat.Matrix) matrix.Matrix {
	m, n := a.Dims()
	return must(matrix.NewDense(m, n, mat.DenseCopyOf(a.T()).RawMatrix().Data))
}

func sparseOf(a mat.Matrix) matrix.Matrix {
	m, n := a.Dims()
	starts := []int{0}
	var rows []int32
	var values []float64
	for j := range n {
		for i, value := range mat.Col(nil, j, a) {
			if value != 0 {
				rows, values = append(rows, int32(i)), append(values, value)
			}
		}
		starts = append(starts, len(values))
	}
	return must(matrix.NewSparse(m, n, starts, rows, values))
}

func tabulate(m, n int, entry func(i, j int) float64) *mat.Dense {
	a := mat.NewDense(m, n, nil)
	a.Apply(func(i, j int, _ float64) float64 { return entry(i, j) }, a)
	return a
}

// expectSame compares every operation of a with the same on an explicit matrix.
func expectSame(t *testing.T, a matrix.Matrix, want *mat.Dense, random *rand.Rand) {
	t.Helper()
	m, n := want.Dims()
	if rows, cols := a.Dims(); rows != m || cols != n {
		t.Fatalf("%T is %d×%d, want %d×%d", a, rows, cols, m, n)
	}
	expect := func(what string, got, want []float64) {
		t.Helper()
		if !floats.EqualApprox(got, want, 1e-12) {
			t.Fatalf("%s of a %d×%d %T is %v, want %v", what, m, n, a, got, want)
		}
	}
	x, v := randomVector(random, n, 0.7), randomVector(random, m, 1)
	var ax, atv mat.VecDense
	ax.MulVec(want, mat.NewVecDense(n, x))
	atv.MulVec(want.T(), mat.NewVecDense(m, v))
	long, wide := randomVector(random, m, 1), randomVector(random, n, 1)
	a.MulVec(long, x)
	expect("Ax", long, ax.RawVector().Data)
	a.MulTransVec(wide, v)
	expect("Aᵀv", wide, atv.RawVector().Data)
	a.ColumnNorms(wide)
	for j := range n {
		column := mat.Col(nil, j, want)
		expect("norm and dot", []float64{wide[j], a.DotColumn(j, v)}, []float64{floats.Norm(column, 2), atv.AtVec(j)})
		pair := randomVector(random, 2*m, 1)
		a.Gather(pair, []int{j, 0})
		expect("Gather", pair, append(column, mat.Col(nil, 0, want)...))
		a.AddColumn(pair[:m], j, -3)
		floats.Scale(-2, column)
		expect("AddColumn", pair[:m], column)
	}
	expect("‖A‖", []float64{matrix.SpectralNorm(a)}, []float64{largestSingularValue(want)})
}

func randomIndices(random *rand.Rand, count int) []int {
	indices := make([]int, 1+random.IntN(count+2))
	for k := range indices {
		indices[k] = random.IntN(count)
	}
	return indices
}

func TestEveryKindAgreesWithGonum(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		m, n := 1+random.IntN(12), 1+random.IntN(12)
		plain := mat.NewDense(m, n, randomVector(random, m*n, random.Float64()))
		shift, scale := randomVector(random, n, 0.8), randomVector(random, n, 0.9)
		viewed := tabulate(m, n, func(i, j int) float64 { return (plain.At(i, j) - shift[j]) * scale[j] })
		for _, base := range []matrix.Matrix{denseOf(plain), sparseOf(plain), must(matrix.NewView(denseOf(plain), nil, nil))} {
			for k, a := range []matrix.Matrix{base, must(matrix.NewView(base, shift, scale))} {
				want := []*mat.Dense{plain, viewed}[k]
				expectSame(t, a, want, random)
				rows := randomIndices(random, m)
				part := must(a.SelectRows(rows))
				expectSame(t, part, tabulate(len(rows), n, func(i, j int) float64 { return want.At(rows[i], j) }), random)
			}
		}
	}
}

func TestStandardize(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	plain := mat.NewDense(7, 4, randomVector(random, 28, 0.6))
	for _, base := range []matrix.Matrix{denseOf(plain), sparseOf(plain)} {
		for _, mode := range [][2]bool{{true, true}, {true, false}, {false, true}, {false, false}} {
			view := must(matrix.Standardize(base, mode[0], mode[1]))
			expectSame(t, view, tabulate(7, 4, func(i, j int) float64 {
				column := mat.Col(nil, j, plain)
				if mode[0] {
					floats.AddConst(-stat.Mean(column, nil), column)
				}
				if mode[1] {
					floats.Scale(math.Sqrt(7)/floats.Norm(column, 2), column)
				}
				return column[i]
			}), random)
			if view.Stored() != base.Stored() {
				t.Errorf("the view stores %d entries and its base %d", view.Stored(), base.Stored())
			}
		}
	}
}

func TestStandardizeAwkwardColumns(t *testing.T) {
	// Zero, constant with a mean that rounds, a huge mean, and entries whose squares leave the range.
	plain := mat.NewDense(3, 5, []float64{0, 0.1, 1e12 + 1, 1e200, 1e-200, 0, 0.1, 1e12, 0, 0, 0, 0.1, 1e12 - 1, 0, 0})
	for _, base := range []matrix.Matrix{denseOf(plain), sparseOf(plain)} {
		view, got := must(matrix.Standardize(base, true, true)), make([]float64, 5)
		view.ColumnNorms(got)
		if root := math.Sqrt(3); !floats.EqualApprox(got, []float64{0, 0, root, root, root}, 1e-14) {
			t.Errorf("the norms are %v", got)
		}
		if view.MulTransVec(got, []float64{0.3, 0.7, 1.1}); got[1] != 0 {
			t.Errorf("a constant column leaves %g in a product", got[1])
		}
	}
}

func TestProductsDoNotAllocate(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	plain := mat.NewDense(20, 30, randomVector(random, 600, 0.5))
	x, v := randomVector(random, 30, 1), make([]float64, 20)
	for _, a := range []matrix.Matrix{denseOf(plain), sparseOf(plain), must(matrix.Standardize(sparseOf(plain), true, true))} {
		if count := testing.AllocsPerRun(100, func() {
			a.MulVec(v, x)
			a.AddColumn(v, 1, a.DotColumn(2, v))
			a.MulTransVec(x, v)
		}); count > 0 {
			t.Errorf("%T allocates %g times", a, count)
		}
	}
}

func TestBadInput(t *testing.T) {
	failure := func(_ any, err error) error { return err }
	good := must(matrix.FromRows([][]float64{{1, 2}, {3, 4}}))
	ones := []float64{1, 1}
	for want, err := range map[string]error{
		"is 0×0":                failure(matrix.FromRows(nil)),
		"is 1×0":                failure(matrix.FromRows([][]float64{{}})),
		"row 2 of A has length": failure(matrix.FromRows([][]float64{{1, 2}, {3}})),
		"row 2, column 1":       failure(matrix.FromRows([][]float64{{1, 2}, {math.NaN(), 3}})),
		"is -1×2":               failure(matrix.NewDense(-1, 2, nil)),
		"has 2 entries":         failure(matrix.NewDense(math.MaxInt, math.MaxInt, ones)),
		"one column start more": failure(matrix.NewSparse(2, 2, []int{0, 2}, []int32{0, 1}, ones)),
		"1 row indices":         failure(matrix.NewSparse(2, 1, []int{0, 2}, []int32{0}, ones)),
		"must rise":             failure(matrix.NewSparse(2, 2, []int{0, 3, 2}, []int32{0, 1}, ones)),
		"row index 2":           failure(matrix.NewSparse(2, 1, []int{0, 2}, []int32{0, 2}, ones)),
		"1 follows 1":           failure(matrix.NewSparse(2, 1, []int{0, 2}, []int32{1, 1}, ones)),
		"row 2, column 2":       failure(matrix.NewSparse(2, 2, []int{0, 0, 1}, []int32{1}, []float64{math.Inf(1)})),
		"A is missing":          failure(matrix.Standardize(nil, true, true)),
		"shift has length 1":    failure(matrix.NewView(good, []float64{1}, nil)),
		"entry 2 of scale":      failure(matrix.NewView(good, nil, []float64{1, math.NaN()})),
		"too large":             failure(matrix.Standardize(must(matrix.NewDense(2, 1, []float64{1e308, -1e308})), true, true)),
		"no row with index 2":   failure(good.SelectRows([]int{2})),
		"select at least one":   failure(good.SelectRows(nil)),
	} {
		if _, ok := errors.AsType[*solvers.InputError](err); !ok || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want an input error with %q", err, want)
		}
	}
}
