package main

// #include "report.h"
import "C"

import (
	"fmt"
	"math/rand/v2"
	"sync"
)

// An object is what a handle stands for.
type object interface {
	// kind names the type in messages, and may be called on a nil pointer.
	kind() string
	// close runs once, on the host's thread, when the handle is freed.
	close()
}

// Ids are never reused. They start at random, so that an id from before a fork means nothing in the
// child's runtime.
var handles = struct {
	sync.Mutex
	last C.uintptr_t
	live map[C.uintptr_t]object
}{last: C.uintptr_t(rand.Uint64() >> 2), live: map[C.uintptr_t]object{}}

// create is the body of an export that gives a new handle, or none if build returns no object.
func create(failure *C.l0bnb_error, out *C.uintptr_t, build func() (object, error)) C.int {
	return guard(failure, func() error {
		if out == nil {
			return isNull("out")
		}
		made, err := build()
		if err != nil || made == nil {
			return err
		}
		handles.Lock()
		defer handles.Unlock()
		handles.last++
		handles.live[handles.last] = made
		*out = handles.last
		return nil
	})
}

// with is the body of an export that works on a handle.
func with[T object](failure *C.l0bnb_error, id C.uintptr_t, work func(T) error) C.int {
	return guard(failure, func() error {
		found, err := lookup[T](id)
		if err != nil {
			return err
		}
		return work(found)
	})
}

// free is the body of an export that frees a handle.
func free[T object](failure *C.l0bnb_error, id C.uintptr_t) C.int {
	return with(failure, id, func(found T) error {
		handles.Lock()
		_, live := handles.live[id]
		delete(handles.live, id)
		handles.Unlock()
		if !live {
			return stale(found)
		}
		found.close()
		return nil
	})
}

func lookup[T object](id C.uintptr_t) (T, error) {
	handles.Lock()
	found := handles.live[id]
	handles.Unlock()
	wanted, ok := found.(T)
	switch {
	case ok:
		return wanted, nil
	case id == 0:
		return wanted, handleError(fmt.Sprintf("the %s handle is NULL", wanted.kind()))
	case found == nil:
		return wanted, stale(wanted)
	}
	return wanted, handleError(fmt.Sprintf("the handle is an l0bnb_%s, where an l0bnb_%s is needed", found.kind(), wanted.kind()))
}

func stale(wanted object) error {
	return handleError(fmt.Sprintf("the %s handle is stale: it was freed, or made before a fork", wanted.kind()))
}
