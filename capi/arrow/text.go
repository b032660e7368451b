package arrow

// #include "gather.h"
import "C"

import (
	"encoding/binary"
	"iter"
	"unsafe"
)

func isText(format string) bool { return format == "u" || format == "U" || format == "vu" }

// openText returns the reader of a window of text, or false if the array is malformed.
func openText(array *C.struct_ArrowArray, format string, start, length int) (w window, read func(int) []byte, ok bool) {
	buffers := 3
	if format == "vu" && array != nil {
		buffers = max(buffers, int(array.n_buffers))
	}
	w, err := openWindow(array, start, length, buffers, 0)
	if err != nil || w.buffer(1) == nil {
		return w, nil, false
	}
	switch format {
	case "u":
		return w, func(i int) []byte { return offsetCell[int32](w, i) }, true
	case "U":
		return w, func(i int) []byte { return offsetCell[int64](w, i) }, true
	}
	return w, w.viewCell, true
}

func offsetCell[T int32 | int64](w window, i int) []byte {
	ends := unsafe.Slice((*T)(w.buffer(1)), w.offset+w.length+1)[w.offset+i:]
	return w.bytes(2, int(ends[0]), int(ends[1]-ends[0]))
}

// viewCell reads a view of 16 bytes: a length, then a short text itself, or else its first four
// bytes, its buffer and its offset there.
func (w window) viewCell(i int) []byte {
	const viewBytes, mostInline = 16, 12
	view := w.bytes(1, (w.offset+i)*viewBytes, viewBytes)
	word := func(at int) int { return int(binary.NativeEndian.Uint32(view[4*at:])) }
	switch {
	case word(0) <= mostInline:
		return view[4:][:word(0)]
	case 2+word(2) >= int(w.array.n_buffers):
		return nil
	}
	return w.bytes(2+word(2), word(3), word(0))
}

// bytes returns part of a buffer, cut short where it is too long to be a number.
func (w window) bytes(buffer, start, length int) []byte {
	const longest = 400
	if start < 0 || length <= 0 || w.buffer(buffer) == nil {
		return nil
	}
	return unsafe.Slice((*byte)(unsafe.Add(w.buffer(buffer), start)), min(length, longest))
}

// textCells yields each row of a field with its cell. It ends at a malformed batch.
func (t *tableReader) textCells(batches []C.struct_ArrowArray, text field) iter.Seq2[int, cell] {
	return func(yield func(int, cell) bool) {
		top := 0
		for b := range batches {
			array, start, n := &batches[b], 0, int(batches[b].length)
			if n == 0 {
				continue
			}
			if t.isStruct {
				rows, err := openWindow(array, 0, n, 1, t.children)
				if err != nil {
					return
				}
				array, start = rows.child(text.child), rows.offset
			}
			w, read, ok := openText(array, text.format, start, n)
			if !ok {
				return
			}
			for i, valid := 0, w.validity(); i < n; i++ {
				next := cell{isNull: valid.isNull(i)}
				if !next.isNull {
					next.text = string(read(i))
				}
				if !yield(top+i, next) {
					return
				}
			}
			top += n
		}
	}
}
