// Package strided views a slice of any numeric type as a matrix. It only reads the slice.
package strided

import (
	"unsafe"

	"l0bnb/core/matrix"
)

// A gather fills dst with the elements at start, start+stride and so on.
type gather func(dst []float64, start, stride int)

// Layout places element (i, j) of an N by P matrix at Origin + i*RowStride + j*ColStride.
type Layout struct{ Origin, N, P, RowStride, ColStride int }

// converted is a dense matrix of some other type than float, which is converted as it is read.
type converted struct {
	Layout
	bytes  int64
	gather gather
}

func (m *converted) Dims() (n, p int) { return m.N, m.P }

func (m *converted) Bytes() int64 { return m.bytes }

func (m *converted) Read(dst [][]float64, scratch []float64, row, rows, col int) {
	for c := range dst {
		dst[c] = scratch[c*matrix.Stride(rows):][:rows]
		m.gather(dst[c], m.Origin+row*m.RowStride+(col+c)*m.ColStride, m.RowStride)
	}
}

// Floats are read in place.
func Floats[T matrix.Float](values []T, at Layout) matrix.Matrix {
	return matrix.NewDense(values, at.Origin, at.N, at.P, at.RowStride, at.ColStride)
}

type integer interface {
	int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64
}

// Integers are converted as they are read.
func Integers[T integer](values []T, at Layout) matrix.Matrix {
	return &converted{at, int64(min(len(values), at.N*at.P)) * int64(unsafe.Sizeof(T(0))), func(dst []float64, start, stride int) {
		for i := range dst {
			dst[i] = float64(values[start+i*stride])
		}
	}}
}

// Mapped serves the rarer types, for which a call for each element is fast enough.
func Mapped(bytes int, at Layout, element func(int) float64) matrix.Matrix {
	return &converted{at, int64(bytes), func(dst []float64, start, stride int) {
		for i := range dst {
			dst[i] = element(start + i*stride)
		}
	}}
}
