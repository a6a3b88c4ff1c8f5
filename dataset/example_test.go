package dataset_test

import (
	"errors"
	"fmt"
	"strings"

	"github.com/proxlab/proxlab/dataset"
	"github.com/proxlab/proxlab/solvers/matrix"
)

func ExampleRead() {
	file := "Harvest 2024\n\nrain;soil;yield\n1,5;clay;3\n2,5;sand;4\n"
	data, err := dataset.Read(strings.NewReader(file), dataset.Options{Target: "yield"})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(data.Names, data.B)
	fmt.Println(strings.Join(data.Report.Notes, "\n"))
	// Output:
	// [rain soil=clay soil=sand] [3 4]
	// Skipped 2 rows above the table, starting with "Harvest 2024".
	// soil is a category, one-hot encoded in 2 columns: clay, sand.
}

func ExampleError() {
	_, err := dataset.Read(strings.NewReader("a,y\n1,2\n?,4\n5,6\n"), dataset.Options{})
	if bad, ok := errors.AsType[*dataset.Error](err); ok {
		fmt.Println(bad.Row, bad.Name, bad.Problem)
		fmt.Println(bad.Fixes[0].Settings[0].Option, bad.Fixes[0].Effect)
	}
	// Output:
	// 3 a The cell is missing: it holds "?".
	// dropMissing to leave out such rows
}

func ExampleData_ReadLike() {
	first, err := dataset.Read(strings.NewReader("rain,soil,y\n1,clay,3\n2,sand,4\n"), dataset.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	second, err := first.ReadLike(strings.NewReader("soil,rain\nsand,7\n"), dataset.Options{})
	if err != nil {
		fmt.Println(err)
		return
	}
	row := make([]float64, 3)
	second.A.MulTransVec(row, []float64{1})
	fmt.Println(second.Names, row)
	// Output: [rain soil=clay soil=sand] [7 0 1]
}

func ExamplePolynomial_Expand() {
	a, _ := matrix.FromRows([][]float64{{2, 3}})
	expanded, err := dataset.Polynomial{Degree: 2, Constant: true}.Expand(a)
	if err != nil {
		fmt.Println(err)
		return
	}
	row := make([]float64, 6)
	expanded.MulTransVec(row, []float64{1})
	fmt.Println(row)
	// Output: [1 2 3 4 6 9]
}

func ExamplePolynomial_Names() {
	names := []string{"a", "b"}
	fmt.Println(dataset.Polynomial{Degree: 3, Constant: true}.Names(2, func(j int) string { return names[j] }))
	// Output: [1 a b a^2 a*b b^2 a^3 a^2*b a*b^2 b^3]
}
