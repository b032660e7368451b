package arrow

// #include "gather.h"
import "C"

import (
	"errors"
	"math"
	"unsafe"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/cdata"

	"l0bnb/capi/strided"
	"l0bnb/core/matrix"
)

// importValues views a window of a flat array as a matrix, whatever its nulls.
func importValues(values window, kind element, at strided.Layout) (matrix.Matrix, error) {
	if values.buffer(1) == nil {
		return nil, errors.New("its data buffer is NULL")
	}
	stored, err := importStored(values, kind, at)
	if err != nil || kind.meaning == nil {
		return stored, err
	}
	return &interpreted{stored, kind.meaning}, nil
}

func importStored(values window, kind element, at strided.Layout) (matrix.Matrix, error) {
	if kind.storage == nil {
		return kind.wide.view(values, at), nil
	}
	borrowed := C.struct_ArrowArray{
		length: C.int64_t(values.length), offset: C.int64_t(values.offset),
		n_buffers: 2, buffers: values.array.buffers, release: (*[0]byte)(C.arrow_release_borrowed),
	}
	imported, err := cdata.ImportCArrayWithType((*cdata.CArrowArray)(unsafe.Pointer(&borrowed)), kind.storage)
	if err != nil {
		return nil, err
	}
	// The matrix keeps only slices of the buffers, which live as long as the table.
	defer imported.Release()
	return valuesMatrix(imported, at), nil
}

// interpreted is a matrix of integers that stand for other numbers. Integers are always read into
// scratch, so they may be changed there.
type interpreted struct {
	matrix.Matrix
	meaning func(float64) float64
}

func (m *interpreted) Read(dst [][]float64, scratch []float64, row, rows, col int) {
	m.Matrix.Read(dst, scratch, row, rows, col)
	for _, column := range dst {
		for i, stored := range column {
			column[i] = m.meaning(stored)
		}
	}
}

func valuesMatrix(imported arrow.Array, at strided.Layout) matrix.Matrix {
	switch typed := imported.(type) {
	case *array.Float64:
		return strided.Floats(typed.Float64Values(), at)
	case *array.Float32:
		return strided.Floats(typed.Float32Values(), at)
	case *array.Int8:
		return strided.Integers(typed.Int8Values(), at)
	case *array.Int16:
		return strided.Integers(typed.Int16Values(), at)
	case *array.Int32:
		return strided.Integers(typed.Int32Values(), at)
	case *array.Int64:
		return strided.Integers(typed.Int64Values(), at)
	case *array.Uint8:
		return strided.Integers(typed.Uint8Values(), at)
	case *array.Uint16:
		return strided.Integers(typed.Uint16Values(), at)
	case *array.Uint32:
		return strided.Integers(typed.Uint32Values(), at)
	case *array.Uint64:
		return strided.Integers(typed.Uint64Values(), at)
	}
	return rareValuesMatrix(imported, at)
}

func rareValuesMatrix(imported arrow.Array, at strided.Layout) matrix.Matrix {
	switch typed := imported.(type) {
	case *array.Boolean:
		bits, offset := typed.Data().Buffers()[1].Bytes(), typed.Data().Offset()
		return strided.Mapped(len(bits), at, func(i int) float64 { return float64(bits[(offset+i)/8] >> ((offset + i) % 8) & 1) })
	case *array.Float16:
		values := typed.Values()
		return strided.Mapped(2*len(values), at, func(i int) float64 { return halfToFloat(values[i].Uint16()) })
	}
	panic("no reader for the Arrow type " + imported.DataType().String())
}

// halfToFloat stands in for the Arrow library's conversion, which misreads subnormal numbers.
func halfToFloat(bits uint16) float64 {
	sign, exponent, fraction := 1-2*float64(bits>>15), int(bits>>10&0x1F), float64(bits&0x3FF)
	switch {
	case exponent == 0:
		return sign * fraction * 0x1p-24
	case exponent < 0x1F:
		return sign * (1024 + fraction) * float64(int(1)<<exponent) * 0x1p-25
	case fraction == 0:
		return sign * math.Inf(1)
	}
	return math.NaN()
}
