package main

// #include "bridge.h"
import "C"

import (
	"unsafe"

	"l0bnb/core/fault"
	"l0bnb/core/matrix"
)

//export goMatrixDense
func goMatrixDense(data unsafe.Pointer, valueType C.int32_t, n, p, rowStride, colStride C.int64_t,
	out *C.uintptr_t, failure *C.l0bnb_error,
) C.int {
	return create(failure, out, func() (object, error) {
		at := layout{0, int(n), int(p), int(rowStride), int(colStride)}
		switch valueType {
		case C.L0BNB_FLOAT64:
			return strided(data, at, floatMatrix[float64])
		case C.L0BNB_FLOAT32:
			return strided(data, at, floatMatrix[float32])
		case C.L0BNB_INT32:
			return strided(data, at, integerMatrix[int32])
		case C.L0BNB_INT64:
			return strided(data, at, integerMatrix[int64])
		}
		return nil, fault.Invalid("value_type is %d, which is not one of the types in l0bnb.h", valueType)
	})
}

// strided views the memory from the matrix's lowest address to its highest. data is element (0, 0).
func strided[T any](data unsafe.Pointer, at layout, wrap func([]T, layout) matrix.Matrix) (object, error) {
	if err := matrix.CheckShape(at.n, at.p); err != nil {
		return nil, err
	}
	if data == nil {
		return nil, isNull("data")
	}
	// Along an axis of one element the stride means nothing, and may hold anything.
	if at.n == 1 {
		at.rowStride = 1
	}
	if at.p == 1 {
		at.colStride = 0
	}
	size := int(sizeOf[T]())
	down, downFits := reach(at.n, at.rowStride, maxBytes/size)
	across, acrossFits := reach(at.p, at.colStride, maxBytes/size)
	at.origin = -min(down, 0) - min(across, 0)
	if !downFits || !acrossFits || uintptr(at.origin*size) >= uintptr(data) {
		return nil, fault.Invalid("%d rows and %d columns with strides %d and %d reach outside memory: the limit is %d bytes",
			at.n, at.p, at.rowStride, at.colStride, maxBytes)
	}
	values := unsafe.Slice((*T)(unsafe.Add(data, -at.origin*size)), at.origin+max(down, 0)+max(across, 0)+1)
	return newMatrixHandle(wrap(values, at), nil, nil), nil
}

// reach returns the signed distance from the first of count elements to the last, and whether it is
// within limit.
func reach(count, stride, limit int) (distance int, fits bool) {
	most := limit / max(count-1, 1)
	return (count - 1) * stride, -most <= stride && stride <= most
}
