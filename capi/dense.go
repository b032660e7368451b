package main

// #include "report.h"
import "C"

import (
	"unsafe"

	"l0bnb/capi/strided"
	"l0bnb/core/fault"
	"l0bnb/core/matrix"
)

//export goMatrixDense
func goMatrixDense(data unsafe.Pointer, valueType C.int32_t, n, p, rowStride, colStride C.int64_t,
	out *C.uintptr_t, failure *C.l0bnb_error,
) C.int {
	return create(failure, out, func() (object, error) {
		at := strided.Layout{N: int(n), P: int(p), RowStride: int(rowStride), ColStride: int(colStride)}
		switch valueType {
		case C.L0BNB_FLOAT64:
			return denseHandle(data, at, strided.Floats[float64])
		case C.L0BNB_FLOAT32:
			return denseHandle(data, at, strided.Floats[float32])
		case C.L0BNB_INT32:
			return denseHandle(data, at, strided.Integers[int32])
		case C.L0BNB_INT64:
			return denseHandle(data, at, strided.Integers[int64])
		}
		return nil, fault.Invalid("value_type is %d, which is not one of the types in l0bnb.h", valueType)
	})
}

// denseHandle views the memory from the matrix's lowest address to its highest. data is element (0, 0).
func denseHandle[T any](data unsafe.Pointer, at strided.Layout, wrap func([]T, strided.Layout) matrix.Matrix) (object, error) {
	if err := matrix.CheckShape(at.N, at.P); err != nil {
		return nil, err
	}
	if data == nil {
		return nil, isNull("data")
	}
	// Along an axis of one element the stride means nothing, and may hold anything.
	if at.N == 1 {
		at.RowStride = 1
	}
	if at.P == 1 {
		at.ColStride = 0
	}
	size := int(sizeOf[T]())
	down, downFits := reach(at.N, at.RowStride, maxBytes/size)
	across, acrossFits := reach(at.P, at.ColStride, maxBytes/size)
	at.Origin = -min(down, 0) - min(across, 0)
	if !downFits || !acrossFits || uintptr(at.Origin*size) >= uintptr(data) {
		return nil, fault.Invalid("%d rows and %d columns with strides %d and %d reach outside memory: the limit is %d bytes",
			at.N, at.P, at.RowStride, at.ColStride, maxBytes)
	}
	values := unsafe.Slice((*T)(unsafe.Add(data, -at.Origin*size)), at.Origin+max(down, 0)+max(across, 0)+1)
	return newMatrixHandle(wrap(values, at), nil, nil), nil
}

// reach returns the signed distance from the first of count elements to the last, and whether it is
// within limit.
func reach(count, stride, limit int) (distance int, fits bool) {
	most := limit / max(count-1, 1)
	return (count - 1) * stride, -most <= stride && stride <= most
}
