package main

import "l0bnb/core/matrix"

// A gather fills dst with the elements at start, start+stride and so on.
type gather func(dst []float64, start, stride int)

// layout places element (i, j) of an n by p matrix at origin + i*rowStride + j*colStride.
type layout struct{ origin, n, p, rowStride, colStride int }

// converted is a dense matrix of some other type than float, which is converted as it is read.
type converted struct {
	layout
	bytes  int64
	gather gather
}

func (m *converted) Dims() (n, p int) { return m.n, m.p }

func (m *converted) Bytes() int64 { return m.bytes }

func (m *converted) Read(dst [][]float64, scratch []float64, row, rows, col int) {
	for c := range dst {
		dst[c] = scratch[c*matrix.Stride(rows):][:rows]
		m.gather(dst[c], m.origin+row*m.rowStride+(col+c)*m.colStride, m.rowStride)
	}
}

func floatMatrix[T matrix.Float](values []T, at layout) matrix.Matrix {
	return matrix.NewDense(values, at.origin, at.n, at.p, at.rowStride, at.colStride)
}

type integer interface {
	int8 | int16 | int32 | int64 | uint8 | uint16 | uint32 | uint64
}

func integerMatrix[T integer](values []T, at layout) matrix.Matrix {
	return &converted{at, int64(min(len(values), at.n*at.p)) * sizeOf[T](), func(dst []float64, start, stride int) {
		for i := range dst {
			dst[i] = float64(values[start+i*stride])
		}
	}}
}

// mappedMatrix serves the rarer types, for which a call for each element is fast enough.
func mappedMatrix(bytes int, at layout, element func(int) float64) matrix.Matrix {
	return &converted{at, int64(bytes), func(dst []float64, start, stride int) {
		for i := range dst {
			dst[i] = element(start + i*stride)
		}
	}}
}
