//go:build !purego

package kernel

import "golang.org/x/sys/cpu"

// useAssembly selects the loops of loops_amd64.s. Only tests change it.
var useAssembly = cpu.X86.HasAVX2 && cpu.X86.HasFMA

func dot(x, y []float64) float64 {
	if useAssembly {
		return dotAVX2(x, y)
	}
	return dotGo(x, y)
}

func axpy(y []float64, alpha float64, x []float64) {
	if useAssembly {
		axpyAVX2(y, alpha, x)
	} else {
		axpyGo(y, alpha, x)
	}
}

func dot4(out *[4]float64, a *quad, v []float64) {
	if useAssembly {
		dot4AVX2(out, a, v)
	} else {
		dot4Go(out, a, v)
	}
}

func axpy4(y []float64, alpha *[4]float64, a *quad) {
	if useAssembly {
		axpy4AVX2(y, alpha, a)
	} else {
		axpy4Go(y, alpha, a)
	}
}

func dotTile(out *tile, a *quad, b *triple, n int) {
	if useAssembly {
		dotTileAVX2(out, a, b, n)
	} else {
		dotTileGo(out, a, b, n)
	}
}

//go:noescape
func dotAVX2(x, y []float64) float64

//go:noescape
func axpyAVX2(y []float64, alpha float64, x []float64)

//go:noescape
func dot4AVX2(out *[4]float64, a *quad, v []float64)

//go:noescape
func axpy4AVX2(y []float64, alpha *[4]float64, a *quad)

//go:noescape
func dotTileAVX2(out *tile, a *quad, b *triple, n int)
