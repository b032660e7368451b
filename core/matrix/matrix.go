// Package matrix reads the caller's X where it lies. Nothing here copies X or writes to it.
package matrix

import (
	"math"

	"l0bnb/core/fault"
)

// MaxDim is the most rows or columns that a matrix may have: indices are held as int32.
const MaxDim = math.MaxInt32

// Matrix is X as the caller holds it. Its methods may run on several goroutines at once.
type Matrix interface {
	// Dims returns the number of rows and of columns.
	Dims() (n, p int)
	// Bytes returns the size of the caller's storage, which sets the budget for caches.
	Bytes() int64
	// Read returns rows [row, row+rows) of the columns from col on, one in each element of dst.
	// Each is the caller's own memory, to be read only, or a part of scratch, which has room
	// for len(dst)*Stride(rows) values.
	Read(dst [][]float64, scratch []float64, row, rows, col int)
}

// Stride returns the room that Read takes in scratch for one column. It is an odd number of
// cache lines, so that the columns of a tile do not evict each other.
func Stride(rows int) int { return (rows+7)&^7 | 8 }

func scratchColumn(scratch []float64, c, rows int) []float64 {
	return scratch[c*Stride(rows):][:rows]
}

// ReadColumn returns rows [row, row+rows) of one column. scratch has room for Stride(rows) values.
func ReadColumn(m Matrix, scratch []float64, row, rows, col int) []float64 {
	var dst [1][]float64
	m.Read(dst[:], scratch, row, rows, col)
	return dst[0]
}

// CheckShape refuses an empty matrix, and one too large to index.
func CheckShape(n, p int) error {
	if n <= 0 || p <= 0 {
		return fault.Invalid("X is empty: it has %d rows and %d columns", n, p)
	}
	if n > MaxDim || p > MaxDim {
		return fault.Invalid("X has %d rows and %d columns, and the limit for each is %d", n, p, MaxDim)
	}
	return nil
}
