package main

// #include <stdlib.h>
// #include "report.h"
import "C"

import (
	"sync"
	"unsafe"
)

type resultHandle struct {
	*model
	mutex sync.Mutex
	lent  map[string][]*C.char // the strings handed out for each field, and nil once freed
}

func newResultHandle(m *model) *resultHandle {
	return &resultHandle{model: m, lent: map[string][]*C.char{}}
}

func (*resultHandle) kind() string { return "result" }

func (r *resultHandle) close() {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for _, pointers := range r.lent {
		for _, characters := range pointers {
			C.free(unsafe.Pointer(characters))
		}
	}
	r.lent = nil
}

// getField is the body of a getter of numbers.
func getField[T any](failure *C.l0bnb_error, id C.uintptr_t, fields map[string]func(*model) []T, what string,
	name *C.char, first *T, capacity C.int64_t, count *C.int64_t,
) C.int {
	return with(failure, id, func(r *resultHandle) error {
		get, _, err := namedEntry(fields, what, name)
		if err != nil {
			return err
		}
		return deliver(get(r.model), first, capacity, count)
	})
}

//export goResultDoubles
func goResultDoubles(id C.uintptr_t, name *C.char, first *C.double, capacity C.int64_t, count *C.int64_t,
	failure *C.l0bnb_error,
) C.int {
	return getField(failure, id, doubleFields, "field of doubles", name, doubles(first), capacity, count)
}

//export goResultInts
func goResultInts(id C.uintptr_t, name *C.char, first *C.int64_t, capacity C.int64_t, count *C.int64_t,
	failure *C.l0bnb_error,
) C.int {
	return getField(failure, id, intFields, "field of ints", name, ints(first), capacity, count)
}

//export goResultStrings
func goResultStrings(id C.uintptr_t, characters *C.char, first **C.char, capacity C.int64_t, count *C.int64_t,
	failure *C.l0bnb_error,
) C.int {
	return with(failure, id, func(r *resultHandle) error {
		get, name, err := namedEntry(stringFields, "field of strings", characters)
		if err != nil {
			return err
		}
		r.mutex.Lock()
		defer r.mutex.Unlock()
		if r.lent == nil {
			return stale(r)
		}
		if r.lent[name] == nil {
			for _, value := range get(r.model) {
				r.lent[name] = append(r.lent[name], C.CString(value))
			}
		}
		return deliver(r.lent[name], first, capacity, count)
	})
}

//export goResultFree
func goResultFree(id C.uintptr_t, failure *C.l0bnb_error) C.int {
	return free[*resultHandle](failure, id)
}
