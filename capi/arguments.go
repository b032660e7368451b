package main

// #include <stdint.h>
import "C"

import (
	"slices"
	"unsafe"

	"l0bnb/core/fault"
	"l0bnb/core/memory"
)

// maxBytes is more than a process can address, and small enough that sums of such sizes cannot overflow.
const maxBytes = 1 << 56

func isNull(what string) error { return fault.Invalid("%s is NULL", what) }

func sizeOf[T any]() int64 {
	var value T
	return int64(unsafe.Sizeof(value))
}

// view returns the caller's array in place.
func view[T any](what string, first *T, count C.int64_t) ([]T, error) {
	switch limit := maxBytes / sizeOf[T](); {
	case count < 0 || int64(count) > limit:
		return nil, fault.Invalid("the length of %s is %d, and must be from 0 to the limit of %d", what, count, limit)
	case count == 0:
		return nil, nil
	case first == nil:
		return nil, isNull(what)
	}
	return unsafe.Slice(first, count), nil
}

// clone returns a copy of the caller's array, if there is memory for one.
func clone[T any](what string, first *T, count C.int64_t) ([]T, error) {
	values, err := view(what, first, count)
	if err != nil {
		return nil, err
	}
	if err := memory.Reserve(what, int64(count)*sizeOf[T]()); err != nil {
		return nil, err
	}
	return slices.Clone(values), nil
}

func doubles(first *C.double) *float64 { return (*float64)(first) }

func ints(first *C.int64_t) *int { return (*int)(unsafe.Pointer(first)) }

// ints needs an int of 64 bits, and this does not compile without one.
const _ int = maxBytes

func text(what string, characters *C.char) (string, error) {
	if characters == nil {
		return "", isNull(what)
	}
	return C.GoString(characters), nil
}

func texts(what string, first **C.char, count C.int64_t) ([]string, error) {
	pointers, err := view(what, first, count)
	if err != nil {
		return nil, err
	}
	if err := memory.Reserve(what, int64(count)*2*sizeOf[string]()); err != nil {
		return nil, err
	}
	values := make([]string, count)
	for i, characters := range pointers {
		if characters == nil {
			return nil, fault.Invalid("element %d of %s is NULL", i, what)
		}
		values[i] = C.GoString(characters)
	}
	return values, nil
}

// put writes to an output that the caller may have left out.
func put(out *C.int64_t, value int) {
	if out != nil {
		*out = C.int64_t(value)
	}
}

// deliver writes as many values as fit, and the number that there are.
func deliver[T any](values []T, first *T, capacity C.int64_t, count *C.int64_t) error {
	room, err := view("values", first, min(capacity, C.int64_t(len(values))))
	if err != nil {
		return err
	}
	copy(room, values)
	put(count, len(values))
	return nil
}

// deliverText writes as much of a text as fits before a NUL, and its whole length.
func deliverText(value string, first *C.char, capacity C.int64_t, length *C.int64_t) error {
	room, err := view("name", (*byte)(unsafe.Pointer(first)), min(capacity, C.int64_t(len(value)+1)))
	if err != nil {
		return err
	}
	if len(room) > 0 {
		room[copy(room[:len(room)-1], value)] = 0
	}
	put(length, len(value))
	return nil
}

// namedEntry looks the caller's name up in a table.
func namedEntry[T any](table map[string]T, what string, characters *C.char) (found T, name string, err error) {
	if name, err = text("name", characters); err == nil {
		found, err = entry(table, what, name)
	}
	return found, name, err
}
