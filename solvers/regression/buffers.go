package regression

import (
	"slices"
	"sync"
)

// buffers lends working vectors, so that evaluating a problem allocates nothing.
var buffers = sync.Pool{New: func() any { return new([]float64) }}

// borrow returns a vector of length n with unspecified contents.
func borrow(n int) *[]float64 {
	v := buffers.Get().(*[]float64)
	*v = slices.Grow((*v)[:0], n)[:n]
	return v
}
