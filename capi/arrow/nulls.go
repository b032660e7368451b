package arrow

import (
	"math"

	"l0bnb/core/fault"
	"l0bnb/core/matrix"
)

// A Null is the place of a missing value.
type Null struct{ row, col int }

// Refusal returns the error for a fit to x, the matrix that holds this null or one made from it.
func (at *Null) Refusal(x matrix.Matrix) error {
	if isAllMissing(x, at.col) {
		return fault.Invalid("there is a missing value (null) in row %v, %v, and that column has no value in any row: drop the column",
			fault.Position(at.row), matrix.Describe(x, at.col))
	}
	return fault.Invalid("there is a missing value (null) in row %v, %v: drop the row or fill it in",
		fault.Position(at.row), matrix.Describe(x, at.col))
}

func isAllMissing(x matrix.Matrix, col int) bool {
	const band = 4096
	n, _ := x.Dims()
	scratch := make([]float64, matrix.Stride(band))
	for top := 0; top < n; top += band {
		for _, value := range matrix.ReadColumn(x, scratch, top, min(band, n-top), col) {
			if !math.IsNaN(value) {
				return false
			}
		}
	}
	return true
}

// masked reads as NaN where its array has a null, under which the buffer may hold anything.
type masked struct {
	matrix.Matrix
	valid                validity
	rowStride, colStride int // in valid
}

func (m *masked) Read(dst [][]float64, scratch []float64, row, rows, col int) {
	m.Matrix.Read(dst, scratch, row, rows, col)
	for c, read := range dst {
		// What was read may be the producer's own memory.
		dst[c] = scratch[c*matrix.Stride(rows):][:rows]
		copy(dst[c], read)
		for i := range rows {
			if m.valid.isNull((row+i)*m.rowStride + (col+c)*m.colStride) {
				dst[c][i] = math.NaN()
			}
		}
	}
}
