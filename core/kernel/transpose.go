package kernel

// Transpose sets dst[c*dstStride+i] = src[i*srcStride+c] for i < rows and c < cols.
func Transpose[T float32 | float64](dst []float64, dstStride int, src []T, srcStride, rows, cols int) {
	if rows <= 0 || cols <= 0 {
		return
	}
	require(holds(len(dst), cols, dstStride, rows) && holds(len(src), rows, srcStride, cols))
	if useAVX2 && rows >= 4 && cols >= 4 {
		switch src := any(src).(type) {
		case []float64:
			transpose64AVX2(dst, dstStride, src, srcStride, rows, cols)
		case []float32:
			transpose32AVX2(dst, dstStride, src, srcStride, rows, cols)
		}
		return
	}
	transposeGo(dst, dstStride, src, srcStride, rows, cols)
}

func transposeGo[T float32 | float64](dst []float64, dstStride int, src []T, srcStride, rows, cols int) {
	for i := range rows {
		for c, v := range src[i*srcStride:][:cols] {
			dst[c*dstStride+i] = float64(v)
		}
	}
}
