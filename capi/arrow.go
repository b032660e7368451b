package main

// #include "arrow/gather.h"
import "C"

import (
	"unsafe"

	"l0bnb/capi/arrow"
)

//export goMatrixArrow
func goMatrixArrow(table *C.arrow_table, out *C.uintptr_t, failure *C.l0bnb_error) C.int {
	return create(failure, out, func() (object, error) {
		x, null, err := arrow.View(unsafe.Pointer(table))
		if err != nil {
			return nil, err
		}
		return newMatrixHandle(x, null, func() { C.arrow_table_release(table) }), nil
	})
}
