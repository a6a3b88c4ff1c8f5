package matrix_test

import (
	"fmt"
	"log"

	"github.com/proxlab/proxlab/solvers/matrix"
)

func Example() {
	a, err := matrix.FromRows([][]float64{{3, 0}, {4, 5}})
	if err != nil {
		log.Fatal(err)
	}
	ax := make([]float64, 2)
	a.MulVec(ax, []float64{1, -1})
	fmt.Printf("Ax = %v, ‖A‖ = %.4f\n", ax, matrix.SpectralNorm(a))
	// Output: Ax = [3 -1], ‖A‖ = 6.7082
}

func ExampleStandardize() {
	// One column of four rows, of which only the first two are stored.
	a, err := matrix.NewSparse(4, 1, []int{0, 2}, []int32{0, 1}, []float64{6, 6})
	if err != nil {
		log.Fatal(err)
	}
	view, err := matrix.Standardize(a, true, true)
	if err != nil {
		log.Fatal(err)
	}
	column := make([]float64, 4)
	view.Gather(column, []int{0})
	fmt.Println(column, view.Stored())
	// Output: [1 1 -1 -1] 2
}
