package dataset_test

import (
	"fmt"
	"strings"

	"github.com/proxlab/proxlab/dataset"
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

func ExamplePolynomial_Names() {
	names := []string{"a", "b"}
	fmt.Println(dataset.Polynomial{Degree: 3, Constant: true}.Names(2, func(j int) string { return names[j] }))
	// Output: [1 a b a^2 a*b b^2 a^3 a^2*b a*b^2 b^3]
}
