package kernel

import "math"

// Dot returns Σ a[i]·b[i] over len(a).
func Dot(a, b []float64) float64 {
	require(len(b) >= len(a))
	if useAVX2 {
		return dotAVX2(a, b)
	}
	if useNEON {
		return dotNEON(a, b)
	}
	return dotGo(a, b)
}

func dotGo(a, b []float64) (sum float64) {
	b = b[:len(a)]
	for i, v := range a {
		sum += v * b[i]
	}
	return sum
}

// Axpy adds alpha·x to dst, over len(dst).
func Axpy(dst []float64, alpha float64, x []float64) {
	require(len(x) >= len(dst))
	if useAVX2 {
		axpyAVX2(dst, alpha, x)
		return
	}
	if useNEON {
		axpyNEON(dst, alpha, x)
		return
	}
	axpyGo(dst, alpha, x)
}

func axpyGo(dst []float64, alpha float64, x []float64) {
	for i, v := range x[:len(dst)] {
		dst[i] += alpha * v
	}
}

// Multiply sets dst[i] = a[i]·b[i] over len(dst). dst may be a or b.
func Multiply(dst, a, b []float64) {
	require(len(a) >= len(dst) && len(b) >= len(dst))
	if useAVX2 {
		multiplyAVX2(dst, a, b)
		return
	}
	multiplyGo(dst, a, b)
}

func multiplyGo(dst, a, b []float64) {
	a, b = a[:len(dst)], b[:len(dst)]
	for i := range dst {
		dst[i] = a[i] * b[i]
	}
}

// Widen converts x into dst, over len(x).
func Widen(dst []float64, x []float32) {
	require(len(dst) >= len(x))
	if useAVX2 {
		widenAVX2(dst, x)
		return
	}
	widenGo(dst, x)
}

func widenGo(dst []float64, x []float32) {
	for i, v := range x {
		dst[i] = float64(v)
	}
}

// Above returns, in dst's storage, the rising indices of the values that are NaN or exceed limit
// in magnitude. dst has a capacity of at least len(values).
func Above(dst []int32, values []float64, limit float64) []int32 {
	require(cap(dst) >= len(values) && len(values) <= math.MaxInt32)
	dst = dst[:len(values)]
	if useAVX2 {
		return dst[:aboveAVX2(dst, values, limit)]
	}
	return dst[:aboveGo(dst, values, limit)]
}

func aboveGo(dst []int32, values []float64, limit float64) (count int) {
	for i, v := range values {
		if !(math.Abs(v) <= limit) {
			dst[count] = int32(i)
			count++
		}
	}
	return count
}

// SumAbove is Above for values[i] + weight·more[i].
func SumAbove(dst []int32, values []float64, weight float64, more []float64, limit float64) []int32 {
	require(cap(dst) >= len(values) && len(more) >= len(values) && len(values) <= math.MaxInt32)
	dst = dst[:len(values)]
	if useAVX2 {
		return dst[:sumAboveAVX2(dst, values, weight, more, limit)]
	}
	return dst[:sumAboveGo(dst, values, weight, more, limit)]
}

func sumAboveGo(dst []int32, values []float64, weight float64, more []float64, limit float64) (count int) {
	for i, v := range values {
		if !(math.Abs(v+weight*more[i]) <= limit) {
			dst[count] = int32(i)
			count++
		}
	}
	return count
}
