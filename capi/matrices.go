package main

// #include "report.h"
import "C"

import (
	"sync"
	"sync/atomic"

	"l0bnb/capi/arrow"
	"l0bnb/core/fault"
	"l0bnb/core/matrix"
)

// buffers counts the handles and calls that read the caller's memory.
type buffers struct {
	users   atomic.Int64
	release func() // or nil
}

// A reference keeps a matrix readable until it is dropped.
type reference struct {
	x       matrix.Matrix
	null    *arrow.Null // a missing value, if there is one
	buffers *buffers
}

func (r reference) retain() reference {
	r.buffers.users.Add(1)
	return r
}

// drop must run on one of the host's threads, because it may call the host's release callbacks.
func (r reference) drop() {
	if r.buffers.users.Add(-1) == 0 && r.buffers.release != nil {
		r.buffers.release()
	}
}

// checkComplete refuses a null. A prediction takes it as NaN, and only a solve knows how its caller
// counts rows.
func (r reference) checkComplete() error {
	if r.null == nil {
		return nil
	}
	return r.null.Refusal(r.x)
}

type matrixHandle struct {
	mutex sync.Mutex
	held  reference
	freed bool
}

func newMatrixHandle(x matrix.Matrix, null *arrow.Null, release func()) *matrixHandle {
	shared := &buffers{release: release}
	shared.users.Store(1)
	return &matrixHandle{held: reference{x, null, shared}}
}

func (*matrixHandle) kind() string { return "matrix" }

func (m *matrixHandle) close() {
	m.mutex.Lock()
	m.freed = true
	held := m.held
	m.mutex.Unlock()
	held.drop()
}

// outline returns the matrix for its shape and names, which need no reference.
func (m *matrixHandle) outline() matrix.Matrix {
	m.mutex.Lock()
	defer m.mutex.Unlock()
	return m.held.x
}

// borrow returns a new reference, which the caller drops.
func borrow(id C.uintptr_t) (reference, error) {
	m, err := lookup[*matrixHandle](id)
	if err != nil {
		return reference{}, err
	}
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.freed {
		return reference{}, stale(m)
	}
	return m.held.retain(), nil
}

//export goMatrixInteractions
func goMatrixInteractions(id C.uintptr_t, out *C.uintptr_t, failure *C.l0bnb_error) C.int {
	return create(failure, out, func() (object, error) {
		base, err := borrow(id)
		if err != nil {
			return nil, err
		}
		defer base.drop()
		products := base
		if products.x, err = matrix.NewInteractions(base.x); err != nil {
			return nil, err
		}
		return &matrixHandle{held: products.retain()}, nil
	})
}

//export goMatrixSetNames
func goMatrixSetNames(id C.uintptr_t, first **C.char, count C.int64_t, failure *C.l0bnb_error) C.int {
	return with(failure, id, func(m *matrixHandle) error {
		names, err := texts("names", first, count)
		if err != nil {
			return err
		}
		m.mutex.Lock()
		defer m.mutex.Unlock()
		named, err := matrix.WithNames(m.held.x, names)
		if err == nil {
			m.held.x = named
		}
		return err
	})
}

//export goMatrixShape
func goMatrixShape(id C.uintptr_t, n, p *C.int64_t, failure *C.l0bnb_error) C.int {
	return with(failure, id, func(m *matrixHandle) error {
		rows, columns := m.outline().Dims()
		put(n, rows)
		put(p, columns)
		return nil
	})
}

//export goMatrixName
func goMatrixName(id C.uintptr_t, column C.int64_t, first *C.char, capacity C.int64_t, length *C.int64_t,
	failure *C.l0bnb_error,
) C.int {
	return with(failure, id, func(m *matrixHandle) error {
		x := m.outline()
		if _, p := x.Dims(); column < 0 || int(column) >= p {
			return fault.Invalid("there is no column %d: the matrix has %d", column, p)
		}
		return deliverText(matrix.Name(x, int(column), 0), first, capacity, length)
	})
}

//export goMatrixFind
func goMatrixFind(id C.uintptr_t, characters *C.char, column *C.int64_t, failure *C.l0bnb_error) C.int {
	return with(failure, id, func(m *matrixHandle) error {
		name, err := text("name", characters)
		if err != nil {
			return err
		}
		found, err := matrix.Find(m.outline(), name, 0)
		if err == nil {
			put(column, found)
		}
		return err
	})
}

//export goMatrixFree
func goMatrixFree(id C.uintptr_t, failure *C.l0bnb_error) C.int {
	return free[*matrixHandle](failure, id)
}
