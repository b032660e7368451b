package main

// #include "report.h"
import "C"

import (
	"unsafe"

	"l0bnb/core/fault"
	"l0bnb/core/matrix"
)

//export goMatrixCSC
func goMatrixCSC(starts, rows unsafe.Pointer, indexType C.int32_t, values unsafe.Pointer, valueType C.int32_t,
	n, p, stored C.int64_t, out *C.uintptr_t, failure *C.l0bnb_error,
) C.int {
	return create(failure, out, func() (object, error) {
		switch [2]C.int32_t{valueType, indexType} {
		case [2]C.int32_t{C.L0BNB_FLOAT64, C.L0BNB_INT32}:
			return compressed((*int32)(starts), (*int32)(rows), (*float64)(values), n, p, stored)
		case [2]C.int32_t{C.L0BNB_FLOAT64, C.L0BNB_INT64}:
			return compressed((*int64)(starts), (*int64)(rows), (*float64)(values), n, p, stored)
		case [2]C.int32_t{C.L0BNB_FLOAT32, C.L0BNB_INT32}:
			return compressed((*int32)(starts), (*int32)(rows), (*float32)(values), n, p, stored)
		case [2]C.int32_t{C.L0BNB_FLOAT32, C.L0BNB_INT64}:
			return compressed((*int64)(starts), (*int64)(rows), (*float32)(values), n, p, stored)
		}
		return nil, fault.Invalid("index_type must be L0BNB_INT32 or L0BNB_INT64 and value_type L0BNB_FLOAT64 or "+
			"L0BNB_FLOAT32, but they are %d and %d", indexType, valueType)
	})
}

func compressed[T matrix.Float, I matrix.Index](firstStart, firstRow *I, firstValue *T, n, p, stored C.int64_t) (object, error) {
	if err := matrix.CheckShape(int(n), int(p)); err != nil {
		return nil, err
	}
	starts, err := view("starts", firstStart, p+1)
	if err != nil {
		return nil, err
	}
	rows, err := view("rows", firstRow, stored)
	if err != nil {
		return nil, err
	}
	values, err := view("values", firstValue, stored)
	if err != nil {
		return nil, err
	}
	x, err := matrix.NewCSC(int(n), starts, rows, values)
	if err != nil {
		return nil, err
	}
	return newMatrixHandle(x, nil, nil), nil
}
