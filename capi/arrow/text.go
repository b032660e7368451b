package arrow

// #include "gather.h"
import "C"

import (
	"encoding/binary"
	"fmt"
	"iter"
	"strconv"
	"strings"
	"unsafe"
)

// One stray cell makes a CSV reader take a column of numbers as text. This file finds that cell.

func isText(format string) bool { return format == "u" || format == "U" || format == "vu" }

// describeText says what is wrong with a column of text, if it has any cells. It gives a cell's
// place as an ordinal, because callers count rows from 0 or from 1.
func describeText(cells iter.Seq2[int, []byte]) string {
	numbers, others := 0, 0
	var firstNumber, firstOther string
	for row, cell := range cells {
		_, err := strconv.ParseFloat(strings.TrimSpace(string(cell)), 64)
		count, first := &numbers, &firstNumber
		if err != nil {
			count, first = &others, &firstOther
		}
		if *count++; *count == 1 {
			*first = fmt.Sprintf("%.40q in its %s row", cell, ordinal(row+1))
		}
	}
	switch {
	case numbers+others == 0:
		return ""
	case others == 0:
		return "holds text that reads as numbers, such as " + firstNumber + ": convert it to float64, or if those are labels, " + dummies
	case numbers >= others:
		return "holds text, because it has " + firstOther + " among numbers: mend such cells and convert it to float64"
	}
	return "holds text, such as " + firstOther + ": " + dummies
}

func ordinal(number int) string {
	suffix := "th"
	if last := number % 10; last >= 1 && last <= 3 && number/10%10 != 1 {
		suffix = [...]string{"st", "nd", "rd"}[last-1]
	}
	return strconv.Itoa(number) + suffix
}

// openText returns the reader of a window of text, or false if the array is malformed.
func openText(array *C.struct_ArrowArray, format string, start, length int) (w window, cell func(int) []byte, ok bool) {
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

// textCells yields the row and the text of each cell of a field that is not null. It ends at a
// malformed batch.
func (t *tableReader) textCells(batches []C.struct_ArrowArray, text field) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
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
			w, cell, ok := openText(array, text.format, start, n)
			if !ok {
				return
			}
			for i, valid := 0, w.validity(); i < n; i++ {
				if !valid.isNull(i) && !yield(top+i, cell(i)) {
					return
				}
			}
			top += n
		}
	}
}
