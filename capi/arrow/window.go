package arrow

// #include "gather.h"
import "C"

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/apache/arrow/go/v15/arrow/bitutil"
)

// maxElements keeps the size of an array of the widest type, 32 bytes, far from overflow.
const maxElements = 1 << 51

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
	valid := w.validity().bits
	if valid == nil {
		return -1
	}
	for i := 0; i < w.length; i++ {
		if at := w.offset + i; at%8 == 0 && valid[at/8] == 0xFF {
			i += 7
		} else if !bitutil.BitIsSet(valid, at) {
			return i
		}
	}
	return -1
}

// validity tells which elements of a window are not null.
type validity struct {
	bits   []byte // or nil for all
	offset int
}

func (w window) validity() validity {
	if w.array.null_count == 0 || w.buffer(0) == nil {
		return validity{}
	}
	return validity{w.bitmap(0), w.offset}
}

func (v validity) isNull(i int) bool { return v.bits != nil && !bitutil.BitIsSet(v.bits, v.offset+i) }
