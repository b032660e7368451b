package matrix

import (
	"unsafe"

	"l0bnb/core/kernel"
)

// Float is an element type that is read in place.
type Float interface{ float32 | float64 }

type dense[T Float] struct {
	data                 []T
	origin               int
	n, p                 int
	rowStride, colStride int
}

// NewDense views data as an n by p matrix whose element (i, j) is
// data[origin + i*rowStride + j*colStride]. A stride may be zero or negative.
func NewDense[T Float](data []T, origin, n, p, rowStride, colStride int) Matrix {
	return &dense[T]{data, origin, n, p, rowStride, colStride}
}

func (m *dense[T]) Dims() (n, p int) { return m.n, m.p }

func (m *dense[T]) Bytes() int64 { return min(int64(m.n)*int64(m.p), int64(len(m.data))) * sizeOf[T]() }

func (m *dense[T]) Read(dst [][]float64, scratch []float64, row, rows, col int) {
	start := m.origin + row*m.rowStride + col*m.colStride
	if m.rowStride == 1 {
		for c := range dst {
			dst[c] = widen(m.data[start+c*m.colStride:][:rows], scratchColumn(scratch, c, rows))
		}
		return
	}
	for c := range dst {
		dst[c] = scratchColumn(scratch, c, rows)
	}
	if m.colStride == 1 && m.rowStride > 0 && len(dst) >= 4 {
		kernel.Transpose(scratch, Stride(rows), m.data[start:], m.rowStride, rows, len(dst))
		return
	}
	// A few rows at a time, so that neighbouring columns share their cache lines.
	const band = 64
	for top := 0; top < rows; top += band {
		for c, column := range dst {
			at := start + top*m.rowStride + c*m.colStride
			for i := top; i < min(top+band, rows); i++ {
				column[i] = float64(m.data[at])
				at += m.rowStride
			}
		}
	}
}

// widen returns values as float64: themselves if they already are, else converted into scratch.
func widen[T Float](values []T, scratch []float64) []float64 {
	switch values := any(values).(type) {
	case []float64:
		return values
	case []float32:
		kernel.Widen(scratch, values)
	}
	return scratch
}

func sizeOf[T Float | Index]() int64 { return int64(unsafe.Sizeof(T(0))) }
