package kernel

import (
	"fmt"
	"slices"
	"testing"
)

// memoryValues is enough float64 values to overflow the caches.
const memoryValues = 1 << 25

func ones[T int16 | float32 | float64](n int) []T { return slices.Repeat([]T{1}, n) }

// measure reports billions a second of the values, or multiply-adds, that a call handles.
func measure(b *testing.B, name string, work int, call func()) {
	b.Run(name, func(b *testing.B) {
		for range b.N {
			call()
		}
		b.ReportMetric(float64(work)*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "G/s")
	})
}

// stream returns successive pieces of values, starting again at their end.
func stream[T any](values []T) func(n int) []T {
	var rest []T
	return func(n int) []T {
		if len(rest) < n {
			rest = values
		}
		piece := rest[:n]
		rest = rest[n:]
		return piece
	}
}

func BenchmarkInCache(b *testing.B) {
	for _, n := range []int{10, 71, 1000} {
		x, y, dst, found, small := ones[float64](n), ones[float64](n), ones[float64](n), make([]int32, n), ones[int16](n)
		measure(b, fmt.Sprint("Dot/", n), n, func() { Dot(x, y) })
		measure(b, fmt.Sprint("Axpy/", n), n, func() { Axpy(dst, 2, x) })
		measure(b, fmt.Sprint("Multiply/", n), n, func() { Multiply(dst, x, y) })
		measure(b, fmt.Sprint("Above/", n), n, func() { Above(found, x, 2) })
		measure(b, fmt.Sprint("Moments/", n), n, func() { Moments(x, 2, nil, y) })
		measure(b, fmt.Sprint("Standardise/", n), n, func() { Standardise(dst, x, 2, 3, 4, nil) })
		measure(b, fmt.Sprint("Quantize/", n), n, func() { Quantize(small, x, 2, 3, 4, nil) })
	}
}

func BenchmarkFromMemory(b *testing.B) {
	next := stream(ones[float64](memoryValues))
	for _, n := range []int{71, 1000} {
		y, small := ones[float64](n), ones[int16](n)
		measure(b, fmt.Sprint("Moments/", n), n, func() { Moments(next(n), 2, nil, y) })
		measure(b, fmt.Sprint("Quantize/", n), n, func() { Quantize(small, next(n), 2, 3, 4, nil) })
	}
}

func BenchmarkTranspose(b *testing.B) {
	const n, p, dstStride = 1000, 100_000, 1000
	x := ones[float64](n * p)
	for _, width := range []int{16, 32, 64, 96, 128} {
		dst, col := make([]float64, width*dstStride), 0
		measure(b, fmt.Sprint(width), n*width, func() {
			Transpose(dst, dstStride, x[col:], p, n, width)
			col = (col + width) % (p - width)
		})
	}
}

func BenchmarkCombine(b *testing.B) {
	for _, shape := range [][2]int{{10, 30}, {40, 71}, {50, 1000}, {500, 10_000}} {
		count, n := shape[0], shape[1]
		dst, coef, data, index := ones[float64](n), ones[float64](count), ones[float64](count*n), make([]int32, count)
		for i := range index {
			index[i] = int32(i * 7 % count)
		}
		measure(b, fmt.Sprint(count, "x", n), count*n, func() { Combine(dst, coef, data, n, index) })
	}
}

func BenchmarkProducts(b *testing.B) {
	const count = 48
	for _, n := range []int{71, 1000, 10_000} {
		stride := (n+7)&^7 | 8
		out, x, y := ones[float64](count*count), ones[float64](count*stride), ones[float64](count*stride)
		measure(b, fmt.Sprint(n), count*count*n, func() { Products(out, count, x, count, y, count, stride, n) })
	}
}

func BenchmarkTriangle(b *testing.B) {
	for _, m := range []int{5, 10, 30, 64, 200, 600} {
		stride, entries := (m+3)&^3, m*(m+1)/2
		a, v, dst, d := ones[float64](m*stride), ones[float64](m), ones[float64](m), slices.Repeat([]float64{2}, m)
		measure(b, fmt.Sprint("FirstPair/", m), entries, func() { FirstPair(a, stride, v, d, 100, 0) })
		measure(b, fmt.Sprint("SymMul/", m), entries, func() { SymMul(dst, a, stride, v) })
		measure(b, fmt.Sprint("RankOne/", m), entries, func() { RankOne(a, stride, 2, v) })
	}
}

func BenchmarkSketchProducts(b *testing.B) {
	next := stream(ones[int16](4 * memoryValues))
	var out sketchOut
	var columns sketchColumns
	var limits sketchLimits
	for _, n := range []int{72, 1000, 10_000} {
		for _, count := range []int{1, 8} {
			panels := ones[int16](count * n * SketchLanes)
			measure(b, fmt.Sprint(n, "x", count), SketchColumns*len(panels), func() {
				for c := range columns {
					columns[c] = next(n)
				}
				for k := range count {
					SketchProducts(&out, &columns, panels[k*n*SketchLanes:], &limits)
				}
			})
		}
	}
}
