package main

// #include "bridge.h"
import "C"

import (
	"errors"
	"fmt"
	"math"
	"unsafe"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/array"
	"github.com/apache/arrow/go/v15/arrow/bitutil"
	"github.com/apache/arrow/go/v15/arrow/cdata"

	"l0bnb/core/matrix"
)

// maxElements keeps the widest type, of 32 bytes, within maxBytes.
const maxElements = maxBytes / 32

var errTooLong = errors.New("its offset or length is negative or beyond the limit of memory")

// A window is the part of an array that its parents show. Offsets add up from level to level.
type window struct {
	array          *C.struct_ArrowArray
	offset, length int // in the array's buffers
}

// openWindow checks that an array has the given form, and length elements from start on.
func openWindow(array *C.struct_ArrowArray, start, length, buffers, children int) (window, error) {
	switch {
	case array == nil:
		return window{}, errors.New("it is NULL")
	case array.offset < 0 || array.offset > maxElements || array.length < 0 || array.length > maxElements || length < 0:
		return window{}, errTooLong
	case int(array.length) < start+length:
		return window{}, fmt.Errorf("it has %d elements where %d are needed", array.length, start+length)
	case int(array.n_buffers) != buffers || array.buffers == nil:
		return window{}, fmt.Errorf("it lacks the %d buffers of its type", buffers)
	case int(array.n_children) != children || children > 0 && array.children == nil:
		return window{}, fmt.Errorf("it lacks the %d children of its type", children)
	case array.null_count > 0 && *array.buffers == nil:
		return window{}, errors.New("it has nulls but no validity buffer")
	}
	return window{array, int(array.offset) + start, length}, nil
}

func (w window) child(i int) *C.struct_ArrowArray {
	return unsafe.Slice(w.array.children, w.array.n_children)[i]
}

func (w window) buffer(i int) unsafe.Pointer {
	return unsafe.Slice(w.array.buffers, w.array.n_buffers)[i]
}

func (w window) bitmap(i int) []byte {
	return unsafe.Slice((*byte)(w.buffer(i)), (w.offset+w.length+7)/8)
}

// firstNull returns the place of the first null in the window, or -1. The array's own null count
// may be unknown, or count nulls outside the window.
func (w window) firstNull() int {
	if w.array.null_count == 0 || w.buffer(0) == nil {
		return -1
	}
	valid := w.bitmap(0)
	for i := 0; i < w.length; i++ {
		if at := w.offset + i; at%8 == 0 && valid[at/8] == 0xFF {
			i += 7
		} else if !bitutil.BitIsSet(valid, at) {
			return i
		}
	}
	return -1
}

// importValues views a flat array from start on as a matrix, and finds its first null, or -1.
func importValues(source *C.struct_ArrowArray, element arrow.DataType, start int, at layout) (x matrix.Matrix, null int, err error) {
	if element.ID() == arrow.NULL {
		return mappedMatrix(0, at, func(int) float64 { return 0 }), 0, nil
	}
	values, err := openWindow(source, start, at.n*at.p, 2, 0)
	if err != nil {
		return nil, 0, err
	}
	if values.buffer(1) == nil {
		return nil, 0, errors.New("its data buffer is NULL")
	}
	borrowed := C.struct_ArrowArray{
		length: C.int64_t(values.length), offset: C.int64_t(values.offset),
		n_buffers: 2, buffers: source.buffers, release: (*[0]byte)(C.arrow_release_borrowed),
	}
	imported, err := cdata.ImportCArrayWithType((*cdata.CArrowArray)(unsafe.Pointer(&borrowed)), element)
	if err != nil {
		return nil, 0, err
	}
	// The matrix keeps only slices of the buffers, which live as long as the table.
	defer imported.Release()
	return valuesMatrix(imported, at), values.firstNull(), nil
}

func valuesMatrix(imported arrow.Array, at layout) matrix.Matrix {
	switch typed := imported.(type) {
	case *array.Float64:
		return floatMatrix(typed.Float64Values(), at)
	case *array.Float32:
		return floatMatrix(typed.Float32Values(), at)
	case *array.Int8:
		return integerMatrix(typed.Int8Values(), at)
	case *array.Int16:
		return integerMatrix(typed.Int16Values(), at)
	case *array.Int32:
		return integerMatrix(typed.Int32Values(), at)
	case *array.Int64:
		return integerMatrix(typed.Int64Values(), at)
	case *array.Uint8:
		return integerMatrix(typed.Uint8Values(), at)
	case *array.Uint16:
		return integerMatrix(typed.Uint16Values(), at)
	case *array.Uint32:
		return integerMatrix(typed.Uint32Values(), at)
	case *array.Uint64:
		return integerMatrix(typed.Uint64Values(), at)
	}
	return rareValuesMatrix(imported, at)
}

func rareValuesMatrix(imported arrow.Array, at layout) matrix.Matrix {
	switch typed := imported.(type) {
	case *array.Boolean:
		bits, offset := typed.Data().Buffers()[1].Bytes(), typed.Data().Offset()
		return mappedMatrix(len(bits), at, func(i int) float64 { return float64(bits[(offset+i)/8] >> ((offset + i) % 8) & 1) })
	case *array.Float16:
		values := typed.Values()
		return mappedMatrix(2*len(values), at, func(i int) float64 { return halfToFloat(values[i].Uint16()) })
	case *array.Decimal128:
		values, scale := typed.Values(), typed.DataType().(*arrow.Decimal128Type).Scale
		return mappedMatrix(16*len(values), at, func(i int) float64 { return values[i].ToFloat64(scale) })
	case *array.Decimal256:
		values, scale := typed.Values(), typed.DataType().(*arrow.Decimal256Type).Scale
		return mappedMatrix(32*len(values), at, func(i int) float64 { return values[i].ToFloat64(scale) })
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
