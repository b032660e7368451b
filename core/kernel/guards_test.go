package kernel

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// lengths has every tail of every unrolled loop, and a few long ones.
var lengths = func() (all []int) {
	for n := range 73 {
		all = append(all, n)
	}
	return append(all, 255, 1000, 1027)
}()

// arena hands out slices between guards, at varying alignments.
type arena struct {
	*testing.T
	*rand.Rand
}

// both runs a test on an exported kernel and on its portable twin, with the same inputs.
func both[F any](t *testing.T, exported, twin F, test func(a arena, kernel F)) {
	t.Helper()
	t.Run("exported", func(t *testing.T) { test(newArena(t), exported) })
	t.Run("twin", func(t *testing.T) { test(newArena(t), twin) })
}

func newArena(t *testing.T) arena { return arena{t, rand.New(rand.NewPCG(1, 2))} }

// guarded returns n values drawn by next, and fails the test if it changes the guards around them.
func guarded[T int16 | int32 | float32 | float64](a arena, n int, guard T, next func() T) []T {
	margin := 16 + a.IntN(4)
	whole := slices.Repeat([]T{guard}, n+2*margin)
	for i := range n {
		whole[margin+i] = next()
	}
	a.Cleanup(func() {
		for _, v := range slices.Concat(whole[:margin], whole[margin+n:]) {
			if math.Float64bits(float64(v)) != math.Float64bits(float64(guard)) {
				a.Errorf("a guard beside %d values was overwritten with %v", n, v)
			}
		}
	})
	return whole[margin : margin+n]
}

// whole returns small whole numbers, whose sums and products are exact in any order.
func (a arena) whole(n int) []float64 {
	return guarded(a, n, math.NaN(), func() float64 { return float64(a.IntN(199) - 99) })
}

// output is whole with finite guards, since adding to a NaN would leave no trace.
func (a arena) output(n int) []float64 {
	return guarded(a, n, 0.125, func() float64 { return float64(a.IntN(199) - 99) })
}

func (a arena) normal(n int) []float64 { return guarded(a, n, math.NaN(), a.NormFloat64) }

// rows returns count rows of whole numbers with NaNs between them, and nothing after the last.
func (a arena) rows(count, stride, length int) []float64 {
	values := a.whole(max(0, (count-1)*stride+length))
	for i := range values {
		if i%stride >= length {
			values[i] = math.NaN()
		}
	}
	return values
}

// triangle returns a symmetric matrix with NaNs above its diagonal.
func (a arena) triangle(m int) (values []float64, stride int) {
	stride = (m+3)&^3 + 4*a.IntN(2)
	values = a.output(m * stride)
	for i := range values {
		if i%stride > i/stride {
			values[i] = math.NaN()
		}
	}
	return values, stride
}

func expect[T comparable](a arena, got, want []T, sizes ...int) {
	a.Helper()
	if !slices.Equal(got, want) {
		a.Fatalf("sizes %v:\n got %v\nwant %v", sizes, got, want)
	}
}
