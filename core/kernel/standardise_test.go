package kernel

import (
	"math"
	"slices"
	"testing"
)

// eachWeighting runs a test at every length, without weights and with. w holds the weights that rootW means.
func eachWeighting(draw func(n int) []float64, test func(n int, rootW, w []float64)) {
	for _, n := range lengths {
		test(n, nil, slices.Repeat([]float64{1}, n))
		w := draw(n)
		test(n, w, w)
	}
}

func TestMomentsSumsTheWeightedDeviations(t *testing.T) {
	both(t, Moments, momentsGo, func(a arena, moments func([]float64, float64, []float64, []float64) (_, _, _ float64)) {
		eachWeighting(a.whole, func(n int, rootW, w []float64) {
			x, y, want := a.whole(n), a.whole(n), make([]float64, 3)
			for i := range n {
				want[0] += w[i] * w[i] * (x[i] - 7)
				want[1] += w[i] * w[i] * (x[i] - 7) * (x[i] - 7)
				want[2] += w[i] * (x[i] - 7) * y[i]
			}
			sum, squares, dot := moments(x, 7, rootW, y)
			expect(a, []float64{sum, squares, dot}, want, n)
		})
	})
}

func TestStandardiseSubtractsTheMeanInTwoSteps(t *testing.T) {
	both(t, Standardise, standardiseGo, func(a arena, standardise func(dst, x []float64, _, _, _ float64, rootW []float64)) {
		eachWeighting(a.normal, func(n int, rootW, w []float64) {
			x, want := a.normal(n), make([]float64, n)
			for i := range n {
				x[i] += 1e9
				want[i] = (((x[i] - 1e9) - 1e-8) * w[i]) * 0.3
			}
			for _, dst := range [][]float64{a.output(n), x} {
				standardise(dst, x, 1e9, 1e-8, 0.3, rootW)
				expect(a, dst, want, n)
			}
		})
	})
}

func TestQuantizeRoundsToTheNearestEven(t *testing.T) {
	both(t, Quantize, quantizeGo, func(a arena, quantize func(dst []int16, x []float64, _, _, _ float64, rootW []float64)) {
		eachWeighting(a.whole, func(n int, rootW, w []float64) {
			x, want := a.whole(n), make([]int16, n)
			for i := range n {
				want[i] = int16(math.RoundToEven((x[i] - 0.75) * 3 * w[i]))
			}
			dst := guarded(a, n, math.MinInt16, func() int16 { return 0 })
			quantize(dst, x, 1, -0.25, 3, rootW)
			expect(a, dst, want, n)
		})
	})
}
