package kernel

import (
	"math"
	"slices"
	"testing"
)

// rowsCase is a row, with rank more that are added to it.
type rowsCase struct {
	row, coef, data, sums []float64
	stride                int
}

func eachRowsCase(a arena, test func(n int, c rowsCase)) {
	for _, n := range lengths {
		rank := a.IntN(6)
		c := rowsCase{row: a.whole(n), coef: a.whole(rank), stride: n + a.IntN(3)}
		c.data, c.sums = a.whole(rank*c.stride), slices.Clone(c.row)
		for j := range c.sums {
			for i, weight := range c.coef {
				c.sums[j] += weight * c.data[i*c.stride+j]
			}
		}
		test(n, c)
	}
}

func TestRemainderScalesTheSumOfRows(t *testing.T) {
	both(t, Remainder, remainderGo, func(a arena, remainder func(_, _, _, _, _ []float64, _ int)) {
		eachRowsCase(a, func(n int, c rowsCase) {
			dst, scales := a.output(n), a.whole(n)
			remainder(dst, scales, c.row, c.coef, c.data, c.stride)
			for j, sum := range c.sums {
				if dst[j] != sum*scales[j] {
					a.Fatalf("value %d of %d is %v, not %v", j, n, dst[j], sum*scales[j])
				}
			}
		})
	})
}

func TestEliminateTakesTheFactorsSquaresOffThePivots(t *testing.T) {
	both(t, Eliminate, eliminateGo, func(a arena, eliminate func(_, _, _, _, _, _, _, _ []float64, _ int, _ float64)) {
		eachRowsCase(a, func(n int, c rowsCase) {
			factor, after, lost, inverse := a.output(n), a.output(n), a.output(n), a.whole(n)
			before := pickOf(a, after, a.whole(n))
			was := slices.Clone(before)
			eliminate(factor, after, lost, before, inverse, c.row, c.coef, c.data, c.stride, -0.5)
			for j, sum := range c.sums {
				pivot := was[j] - sum*sum/4
				if factor[j] != -sum/2 || after[j] != pivot || lost[j] != 1-pivot*inverse[j] {
					a.Fatalf("value %d of %d gives %v, %v and %v", j, n, factor[j], after[j], lost[j])
				}
			}
		})
	})
}

func pickOf[T any](a arena, choices ...T) T { return choices[a.IntN(len(choices))] }

func TestSumAboveListsLargeSumsAndNaNs(t *testing.T) {
	twin := func(dst []int32, values []float64, weight float64, more []float64, limit float64) []int32 {
		return dst[:sumAboveGo(dst, values, weight, more, limit)]
	}
	both(t, SumAbove, twin, func(a arena, sumAbove func([]int32, []float64, float64, []float64, float64) []int32) {
		for _, n := range lengths[1:] {
			values, more, limit := a.whole(n), a.whole(n), pickOf(a, -1.0, 50, 250)
			more[a.IntN(n)] = math.NaN()
			var want []int32
			for i := range values {
				if sum := values[i] + 2*more[i]; math.IsNaN(sum) || math.Abs(sum) > limit {
					want = append(want, int32(i))
				}
			}
			if got := sumAbove(guarded(a, n, -7, func() int32 { return 0 }), values, 2, more, limit); !slices.Equal(got, want) {
				a.Errorf("of %d, got %v, want %v", n, got, want)
			}
		}
	})
}
