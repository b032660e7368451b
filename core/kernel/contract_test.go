package kernel

import (
	"math"
	"slices"
	"testing"
)

// callAll returns a call of every kernel at order n, on slices of exactly the sizes that it needs.
func callAll(n int,
	f func(int) []float64, f32 func(int) []float32, i32 func(int) []int32, i16 func(int) []int16,
) map[string]func() {
	stride := (n + 3) &^ 3
	var out sketchOut
	var limits sketchLimits
	return map[string]func(){
		"Dot":         func() { Dot(f(n), f(n)) },
		"Axpy":        func() { Axpy(f(n), 2, f(n)) },
		"Multiply":    func() { Multiply(f(n), f(n), f(n)) },
		"Exp":         func() { Exp(f(n), f(n)) },
		"Logistic":    func() { Logistic(f(n), f(n), f(n), f(n)) },
		"Widen":       func() { x := f32(n); Widen(f(n), x) },
		"Above":       func() { x := f(n); Above(i32(n), x, -1) },
		"SumAbove":    func() { x := f(n); SumAbove(i32(n), x, 2, f(n), -1) },
		"Remainder":   func() { dst, coef := f(n), f(3); Remainder(dst, f(n), f(n), coef, f(3*n), n) },
		"Eliminate":   func() { dst, coef := f(n), f(3); Eliminate(dst, f(n), f(n), f(n), f(n), f(n), coef, f(3*n), n, 2) },
		"Transpose":   func() { Transpose(f(5*n), n, f(5*n), 5, n, 5) },
		"Transpose32": func() { Transpose(f(5*n), 5, f32(5*n), n, 5, n) },
		"Combine":     func() { dst, index := f(n), i32(15); Combine(dst, f(15), f(n), n, index) },
		"Products":    func() { Products(f(35), 7, f(5*n), 5, f(7*n), 7, n, n) },
		"RankOne":     func() { v := f(n); RankOne(f(n*stride), stride, 2, v) },
		"SymMul":      func() { v := f(n); SymMul(f(n), f(n*stride), stride, v) },
		"FirstPair":   func() { u := f(n); FirstPair(f(n*stride), stride, u, f(n), 1, n-1) },
		"AnyTriple":   func() { b := f(n); AnyTriple(0, b, f(n), -1e300) },
		"Moments":     func() { Moments(f(n), 1, f(n), f(n)) },
		"Standardise": func() { x := f(n); Standardise(f(n), x, 1, 2, 3, f(n)) },
		"Quantize":    func() { x := f(n); Quantize(i16(n), x, 1, 2, 3, f(n)) },
		"SketchProducts": func() {
			columns := sketchColumns{i16(2 * n), i16(2 * n), i16(2 * n), i16(2 * n), i16(2 * n), i16(2 * n)}
			SketchProducts(&out, &columns, i16(2*n*SketchLanes), &limits)
		},
	}
}

func panics(call func()) (panicked bool) {
	defer func() { panicked = recover() != nil }()
	call()
	return false
}

func sized[T any](size func(int) int) func(int) []T {
	return func(n int) []T { return make([]T, size(n)) }
}

func TestASliceThatIsOneShortPanics(t *testing.T) {
	var taken, short int
	size := func(n int) int {
		if taken++; taken == short {
			return n - 1
		}
		return n
	}
	// These take their lengths from their first slices, which can therefore not be short.
	setLengths := map[string]int{"Transpose": 0, "Transpose32": 0, "Products": 0, "SketchProducts": 0, "Combine": 2, "Remainder": 2, "Eliminate": 2}
	for name, call := range callAll(9, sized[float64](size), sized[float32](size), sized[int32](size), sized[int16](size)) {
		taken, short = 0, 0
		call()
		free, listed := setLengths[name]
		if !listed {
			free = 1
		}
		for which := range taken {
			taken, short = 0, which+1
			if got := panics(call); got != (which >= free) {
				t.Errorf("%s with slice %d short: panicked = %v", name, which, got)
			}
		}
	}
}

func TestBadStridesAndIndicesPanic(t *testing.T) {
	x, odd := make([]float64, 64), []int16{1}
	for name, call := range map[string]func(){
		"negative index":     func() { Combine(x[:8], x, x, 8, []int32{0, -1}) },
		"index past the end": func() { Combine(x[:8], x, x, 8, []int32{8, 0}) },
		"negative stride":    func() { Transpose(x, 4, x, -4, 4, 4) },
		"overflowing stride": func() { Products(x, 5, x, 5, x, 5, math.MaxInt/2+1, 4) },
		"ragged stride":      func() { RankOne(x, 6, 1, x[:5]) },
		"narrow stride":      func() { SymMul(x, x, 4, x[:5]) },
		"negative row":       func() { FirstPair(x, 4, x[:4], x, 1, -1) },
		"odd columns": func() {
			SketchProducts(new(sketchOut), &sketchColumns{odd, odd, odd, odd, odd, odd}, make([]int16, 32), new(sketchLimits))
		},
	} {
		if !panics(call) {
			t.Errorf("%s: no panic", name)
		}
	}
}

func reused[T any]() func(int) []T {
	storage := make([]T, 1024)
	return func(n int) []T {
		clear(storage)
		return storage[:n]
	}
}

func TestKernelsDoNotAllocate(t *testing.T) {
	for name, call := range callAll(9, reused[float64](), reused[float32](), reused[int32](), reused[int16]()) {
		if count := testing.AllocsPerRun(10, call); count != 0 {
			t.Errorf("%s allocates %v times", name, count)
		}
	}
}

func TestSumsDoNotDependOnAlignment(t *testing.T) {
	a := newArena(t)
	const m, stride = 23, 24
	sums := func(x []float64) []float64 {
		dst := slices.Clone(x[:m])
		SymMul(dst, x, stride, x[:m])
		Combine(dst, x, x, stride, []int32{3, 1, 2})
		Products(dst, 3, x, 2, x[5:], 3, 71, 71)
		sum, squares, dot := Moments(x[:71], 0.1, x[1:], x[2:])
		return append(dst, sum, squares, dot, Dot(x[:71], x[3:]))
	}
	x := a.normal(m * stride)
	for offset := range 8 {
		expect(a, sums(append(make([]float64, offset, offset+len(x)), x...)[offset:]), sums(x), offset)
	}
}
