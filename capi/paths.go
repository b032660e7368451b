package main

// #include "report.h"
import "C"

import "l0bnb/core/fault"

// A path is what a job has found. It never changes.
type path struct {
	models []*model
	empty  *model // or nil
}

func (*path) kind() string { return "path" }

func (*path) close() {}

//export goPathLength
func goPathLength(id C.uintptr_t, length *C.int64_t, failure *C.l0bnb_error) C.int {
	return with(failure, id, func(found *path) error {
		put(length, len(found.models))
		return nil
	})
}

//export goPathResult
func goPathResult(id C.uintptr_t, index C.int64_t, out *C.uintptr_t, failure *C.l0bnb_error) C.int {
	return create(failure, out, func() (object, error) {
		found, err := lookup[*path](id)
		if err != nil {
			return nil, err
		}
		if index < 0 || int(index) >= len(found.models) {
			return nil, fault.Invalid("index %d is outside the path, which has %d results", index, len(found.models))
		}
		return newResultHandle(found.models[index]), nil
	})
}

//export goPathEmptyModel
func goPathEmptyModel(id C.uintptr_t, out *C.uintptr_t, failure *C.l0bnb_error) C.int {
	return create(failure, out, func() (object, error) {
		found, err := lookup[*path](id)
		if err != nil || found.empty == nil {
			return nil, err
		}
		return newResultHandle(found.empty), nil
	})
}

//export goPathFree
func goPathFree(id C.uintptr_t, failure *C.l0bnb_error) C.int { return free[*path](failure, id) }
