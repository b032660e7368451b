package arrow

// #include "gather.h"
import "C"

import (
	"cmp"
	"math"
	"unsafe"

	"github.com/apache/arrow/go/v15/arrow"

	"l0bnb/capi/strided"
	"l0bnb/core/fault"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

// This file walks the levels of a table and leaves only flat, checked columns to cdata, which on a
// nested array releases children that are their parent's to release, frees memory that it did not
// allocate where a child is malformed, and refuses an unknown null count without a bitmap.

// View returns an arrow_table of gather.h as a matrix in which nulls are NaN, and one of those nulls
// if there are any. The table must outlive the matrix.
func View(gathered unsafe.Pointer) (matrix.Matrix, *Null, error) {
	table := (*C.arrow_table)(gathered)
	batches := unsafe.Slice(table.batches, table.count)
	schema, err := readSchema(&table.schema)
	if err != nil {
		return nil, nil, err
	}
	reader := tableReader{tableSchema: schema}
	for _, field := range schema.fields {
		if field.complaint != "" {
			return nil, nil, reader.refusal(batches, field)
		}
	}
	x, err := reader.read(batches)
	return x, reader.null, err
}

type tableReader struct {
	tableSchema
	rows int // in the batches read so far
	null *Null
}

func (t *tableReader) refusal(batches []C.struct_ArrowArray, unfit field) error {
	if isText(unfit.format) {
		unfit.complaint = cmp.Or(describeText(t.textCells(batches, unfit)), unfit.complaint)
	}
	return fault.Invalid("%v %s", unfit.Column, unfit.complaint)
}

func (t *tableReader) read(batches []C.struct_ArrowArray) (matrix.Matrix, error) {
	// An estimate of the bookkeeping for one column of one batch.
	const pieceBytes = 128
	if err := memory.Reserve("the list of Arrow chunks", int64(len(batches)*len(t.fields))*pieceBytes); err != nil {
		return nil, err
	}
	var parts []matrix.Matrix
	for i := range batches {
		batch := &batches[i]
		if batch.length == 0 {
			continue
		}
		if err := matrix.CheckShape(t.rows+min(int(batch.length), maxElements), t.columns); err != nil {
			return nil, err
		}
		part, err := t.readBatch(batch)
		if err != nil {
			return nil, err
		}
		parts = append(parts, part)
		t.rows += int(batch.length)
	}
	if err := matrix.CheckShape(t.rows, t.columns); err != nil {
		return nil, err
	}
	x := parts[0]
	if len(parts) > 1 {
		x = matrix.Stack(t.columns, parts...)
	}
	return t.name(x)
}

func (t *tableReader) readBatch(batch *C.struct_ArrowArray) (matrix.Matrix, error) {
	n := int(batch.length)
	if !t.isStruct {
		return t.readField(t.fields[0], batch, 0, n)
	}
	rows, err := openWindow(batch, 0, n, 1, t.children)
	if err != nil {
		return nil, fault.Invalid("the Arrow struct array is malformed: %v", err)
	}
	parts := make([]matrix.Matrix, len(t.fields))
	for i, field := range t.fields {
		if parts[i], err = t.readField(field, rows.child(field.child), rows.offset, n); err != nil {
			return nil, err
		}
	}
	x := parts[0]
	if len(parts) > 1 {
		x = matrix.Beside(n, parts...)
	}
	return t.mask(x, rows, 1, 0), nil
}

// readField views n rows of an array from start on.
func (t *tableReader) readField(field field, array *C.struct_ArrowArray, start, n int) (matrix.Matrix, error) {
	malformed := func(err error) error {
		return fault.Invalid("the Arrow array of %v is malformed: %v", field.Column, err)
	}
	var lists window
	if field.isList {
		var err error
		if lists, err = openWindow(array, start, n, 1, 1); err != nil {
			return nil, malformed(err)
		}
		if lists.offset+n > maxElements/field.width {
			return nil, malformed(errTooLong)
		}
		array, start = lists.child(0), lists.offset*field.width
	}
	at := strided.Layout{N: n, P: field.width, RowStride: field.width, ColStride: 1}
	if field.storage != nil && field.storage.ID() == arrow.NULL { // which has no buffers
		t.noteNull(0, 1, field.Index)
		return strided.Mapped(0, at, func(int) float64 { return math.NaN() }), nil
	}
	values, err := openWindow(array, start, n*field.width, 2, 0)
	if err != nil {
		return nil, malformed(err)
	}
	x, err := importValues(values, field.element, at)
	if err != nil {
		return nil, malformed(err)
	}
	if x = t.mask(x, values, field.width, field.Index); field.isList {
		x = t.mask(x, lists, 1, field.Index)
	}
	return x, nil
}

// mask makes x NaN where a window is null. The window has width elements for each row of x: one for
// the whole row, or one for each column.
func (t *tableReader) mask(x matrix.Matrix, w window, width, firstColumn int) matrix.Matrix {
	at := w.firstNull()
	if at < 0 {
		return x
	}
	t.noteNull(at, width, firstColumn)
	return &masked{x, w.validity(), width, min(width-1, 1)}
}

// noteNull keeps the first null found. at counts along rows of width values.
func (t *tableReader) noteNull(at, width, firstColumn int) {
	if t.null == nil {
		t.null = &Null{t.rows + at/width, firstColumn + at%width}
	}
}
