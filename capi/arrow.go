package main

// #include "bridge.h"
import "C"

import (
	"unsafe"

	"l0bnb/core/fault"
	"l0bnb/core/matrix"
)

// This file walks the levels of a table and leaves only flat, checked columns to cdata, which on a
// nested array releases children that are their parent's to release, frees memory that it did not
// allocate where a child is malformed, and refuses an unknown null count without a bitmap.

//export goMatrixArrow
func goMatrixArrow(table *C.arrow_table, out *C.uintptr_t, failure *C.l0bnb_error) C.int {
	return create(failure, out, func() (object, error) {
		schema, err := readSchema(&table.schema)
		if err != nil {
			return nil, err
		}
		reader := tableReader{tableSchema: schema}
		x, err := reader.read(unsafe.Slice(table.batches, table.count))
		if err != nil {
			return nil, err
		}
		return newMatrixHandle(x, reader.null, func() { C.arrow_table_release(table) }), nil
	})
}

type tableReader struct {
	tableSchema
	rows int // in the batches read so far
	null *cell
}

func (t *tableReader) read(batches []C.struct_ArrowArray) (matrix.Matrix, error) {
	// An estimate of the bookkeeping for one column of one batch.
	const pieceBytes = 128
	if err := reserve("the list of Arrow chunks", int64(len(batches)*len(t.fields))*pieceBytes); err != nil {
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
	rows, err := openWindow(batch, 0, n, 1, len(t.fields))
	if err != nil {
		return nil, fault.Invalid("the Arrow struct array is malformed: %v", err)
	}
	t.noteNull(rows.firstNull(), 1, 0)
	parts := make([]matrix.Matrix, len(t.fields))
	for i, field := range t.fields {
		if parts[i], err = t.readField(field, rows.child(i), rows.offset, n); err != nil {
			return nil, err
		}
	}
	if len(parts) == 1 {
		return parts[0], nil
	}
	return matrix.Beside(n, parts...), nil
}

// readField views n rows of an array from start on.
func (t *tableReader) readField(field field, array *C.struct_ArrowArray, start, n int) (matrix.Matrix, error) {
	malformed := func(err error) error {
		return fault.Invalid("the Arrow array of %v is malformed: %v", field.Column, err)
	}
	if field.isList {
		rows, err := openWindow(array, start, n, 1, 1)
		if err != nil {
			return nil, malformed(err)
		}
		if rows.offset+n > maxElements/field.width {
			return nil, malformed(errTooLong)
		}
		t.noteNull(rows.firstNull(), 1, field.Index)
		array, start = rows.child(0), rows.offset*field.width
	}
	x, null, err := importValues(array, field.element, start, layout{0, n, field.width, field.width, 1})
	if err != nil {
		return nil, malformed(err)
	}
	t.noteNull(null, field.width, field.Index)
	return x, nil
}

// noteNull keeps the first null found. at counts along rows of width values, and is -1 for none.
func (t *tableReader) noteNull(at, width, firstColumn int) {
	if at >= 0 && t.null == nil {
		t.null = &cell{t.rows + at/width, firstColumn + at%width}
	}
}
