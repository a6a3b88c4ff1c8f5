package present

import "gonum.org/v1/gonum/floats"

// sortedBy returns the items by ascending key. slices.SortFunc would add a copy of its sort to the page's
// download for each type of item.
func sortedBy[T any](items []T, key func(T) float64) []T {
	keys, order, sorted := make([]float64, len(items)), make([]int, len(items)), make([]T, len(items))
	for i, item := range items {
		keys[i] = key(item)
	}
	floats.Argsort(keys, order)
	for i, from := range order {
		sorted[i] = items[from]
	}
	return sorted
}
