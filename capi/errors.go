package main

// #include "report.h"
import "C"

import (
	"errors"
	"runtime/debug"
	"strings"
	"unsafe"

	"l0bnb/core/fault"
)

// handleError is a null, stale or wrong handle.
type handleError string

func (e handleError) Error() string { return string(e) }

// countedError is an error whose rows and columns the caller counts from origin.
type countedError struct {
	error
	origin int
}

func (e countedError) Unwrap() error { return e.error }

// guard runs the body of an export and reports how it went.
func guard(failure *C.l0bnb_error, body func() error) C.int {
	code, message := describe(recovering(body))
	text := append([]byte(strings.ToValidUTF8(message, "\uFFFD")), 0)
	return C.report(failure, code, (*C.char)(unsafe.Pointer(&text[0])))
}

// recovering turns a panic into an error, and so too a read of memory that is no longer mapped.
func recovering(body func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if recovered := recover(); recovered != nil {
			err = fault.FromPanic(recovered)
		}
	}()
	return body()
}

func describe(err error) (code C.int, message string) {
	if err == nil {
		return C.L0BNB_OK, ""
	}
	if _, ok := errors.AsType[handleError](err); ok {
		return C.L0BNB_BAD_HANDLE, err.Error()
	}
	known, ok := errors.AsType[*fault.Error](err)
	if !ok {
		known = fault.FromPanic(err)
	}
	counted, _ := errors.AsType[countedError](err)
	codes := [...]C.int{fault.BadInput: C.L0BNB_BAD_INPUT, fault.OutOfMemory: C.L0BNB_NO_MEMORY, fault.Bug: C.L0BNB_INTERNAL}
	return codes[known.Kind], known.Text(counted.origin)
}
