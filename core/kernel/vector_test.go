package kernel

import (
	"math"
	"slices"
	"testing"
)

func TestDotSumsTheProducts(t *testing.T) {
	both(t, Dot, dotGo, func(a arena, dot func(a, b []float64) float64) {
		for _, n := range lengths {
			x, y, want := a.whole(n), a.whole(n+n%2), 0.0
			for i := range n {
				want += x[i] * y[i]
			}
			expect(a, []float64{dot(x, y)}, []float64{want}, n)
		}
	})
}

func TestAxpyAddsAMultiple(t *testing.T) {
	both(t, Axpy, axpyGo, func(a arena, axpy func([]float64, float64, []float64)) {
		for _, n := range lengths {
			dst, x, want := a.output(n), a.whole(n), make([]float64, n)
			for i := range n {
				want[i] = dst[i] - 2.5*x[i]
			}
			axpy(dst, -2.5, x)
			expect(a, dst, want, n)
		}
	})
}

func TestMultiplyMayOverwriteEitherFactor(t *testing.T) {
	both(t, Multiply, multiplyGo, func(a arena, multiply func(dst, a, b []float64)) {
		for _, n := range lengths {
			for target := range 3 {
				x, y, want := a.normal(n), a.normal(n), make([]float64, n)
				for i := range n {
					want[i] = x[i] * y[i]
				}
				dst := [][]float64{a.output(n), x, y}[target]
				multiply(dst, x, y)
				expect(a, dst, want, n, target)
			}
		}
	})
}

func TestWidenKeepsEveryValue(t *testing.T) {
	both(t, Widen, widenGo, func(a arena, widen func([]float64, []float32)) {
		for _, n := range lengths {
			dst, x, want := a.output(n), guarded(a, n, -1, a.Float32), make([]float64, n)
			for i := range n {
				want[i] = float64(x[i])
			}
			widen(dst, x)
			expect(a, dst, want, n)
		}
	})
}

func TestAboveListsLargeValuesAndNaNs(t *testing.T) {
	twin := func(dst []int32, values []float64, limit float64) []int32 {
		return dst[:aboveGo(dst[:len(values)], values, limit)]
	}
	both(t, Above, twin, func(a arena, above func([]int32, []float64, float64) []int32) {
		for _, n := range lengths {
			for _, limit := range []float64{-1, 0, 50, 97, math.Inf(1)} {
				values := a.whole(n)
				if n%3 == 1 {
					values[a.IntN(n)] = math.NaN()
				}
				var want []int32
				for i, v := range values {
					if v > limit || -v > limit || math.IsNaN(v) {
						want = append(want, int32(i))
					}
				}
				expect(a, above(guarded(a, n, -1, a.Int32)[:0], values, limit), want, n)
			}
		}
	})
}

func TestCombineAddsTheChosenRows(t *testing.T) {
	both(t, Combine, combineGo, func(a arena, combine func(dst, coef, data []float64, stride int, index []int32)) {
		const stored = 9
		for _, n := range lengths {
			stride := n + 1 + a.IntN(3)
			data := a.rows(stored, stride, n)
			for count := range 26 {
				dst, coef := a.output(n), a.whole(count)
				index := guarded(a, count, -1, func() int32 { return a.Int32N(stored) })
				want := slices.Clone(dst)
				for j := range want {
					for i, row := range index {
						want[j] += coef[i] * data[int(row)*stride+j]
					}
				}
				combine(dst, coef, data, stride, index)
				expect(a, dst, want, n, count)
			}
		}
	})
}
