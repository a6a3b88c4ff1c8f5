package funcs

import "sync"

// scratch is working memory. Borrowing it keeps the functions immutable and their calls free of allocation.
type scratch struct {
	entries, spare []entry
	pools          []pool
	knots          []knot
	floats         []float64
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func borrowScratch() *scratch { return scratches.Get().(*scratch) }

func (s *scratch) release() { scratches.Put(s) }

// resize returns a slice of length n with unspecified contents.
func resize[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n)
	}
	return s[:n]
}
