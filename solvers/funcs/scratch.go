package funcs

import (
	"slices"
	"sync"
)

// scratch is working memory. Borrowing it keeps the functions immutable and their calls free of allocation.
type scratch struct {
	entries []entry
	pools   []pool
	knots   []knot
	floats  []float64
}

var scratches = sync.Pool{New: func() any { return new(scratch) }}

func borrowScratch() *scratch { return scratches.Get().(*scratch) }

func (s *scratch) release() { scratches.Put(s) }

// resize returns a slice of length n with unspecified contents.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
