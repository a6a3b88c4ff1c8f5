package kernel

// Cross writes AᵀB into dst, which is a.Cols×b.Cols.
func Cross(dst, a, b Block) {
	for j := range b.Cols {
		MulTransVec(dst.Col(j), a, b.Col(j))
	}
}

// Gram writes AᵀA into both triangles of dst, which is a.Cols×a.Cols.
func Gram(dst, a Block) { Cross(dst, a, a) }

// OuterGram writes AAᵀ into both triangles of dst, which is a.Rows×a.Rows.
func OuterGram(dst, a Block) {
	for j := range a.Rows {
		clear(dst.Col(j))
	}
	AddOuterGram(dst, 1, a)
}

// AddOuterGram adds alpha·AAᵀ to the symmetric dst. With alpha = ±1 it follows a changing set of columns.
func AddOuterGram(dst Block, alpha float64, a Block) {
	for k := range a.Cols {
		for j, v := range a.Col(k) {
			Axpy(dst.Col(j), alpha*v, a.Col(k))
		}
	}
}
