package kernel

import (
	"math"
	"math/big"
	"testing"
)

// allowed is rounding.Elementary, which imports this package.
const allowed = 8 * 0x1p-52

func wide(x float64) *big.Float { return new(big.Float).SetPrec(1200).SetFloat64(x) }

// exactExp sums Taylor's series at x/2²⁰, and squares it back.
func exactExp(x *big.Float) *big.Float {
	small, sum, term := wide(0).SetMantExp(x, -20), wide(1), wide(1)
	for k := 1.0; k < 30; k++ {
		sum.Add(sum, term.Quo(term.Mul(term, small), wide(k)))
	}
	for range 20 {
		sum.Mul(sum, sum)
	}
	return sum
}

func (a arena) exponents(n int) []float64 {
	return guarded(a, n, math.NaN(), func() float64 {
		return (2*a.Float64() - 1) * []float64{1e-9, 1, 1, 40, MostExponent}[a.IntN(5)]
	})
}

func (a arena) expectNear(what string, x, got float64, want *big.Float) {
	a.Helper()
	if ratio, _ := wide(0).Quo(wide(got), want).Float64(); math.Abs(ratio-1) > allowed/2 {
		a.Fatalf("%s at %v is %v, not %v", what, x, got, want.Text('g', 18))
	}
}

func TestExpIsWithinItsAllowance(t *testing.T) {
	both(t, Exp, expGo, func(a arena, exp func(dst, x []float64)) {
		for n := range 40 {
			dst, x := a.output(n), a.exponents(n)
			exp(dst, x)
			for i := range n {
				a.expectNear("exp", x[i], dst[i], exactExp(wide(x[i])))
			}
		}
	})
}

func TestLogisticIsWithinItsAllowance(t *testing.T) {
	both(t, Logistic, logisticGo, func(a arena, logistic func(loss, miss, variance, margin []float64)) {
		for n := range 40 {
			loss, miss, variance, margin := a.output(n), a.output(n), a.output(n), a.exponents(n)
			logistic(loss, miss, variance, margin)
			for i, m := range margin {
				odds := exactExp(wide(-m))
				total := wide(0).Add(wide(1), odds)
				share := wide(0).Quo(odds, total)
				a.expectNear("miss", m, miss[i], share)
				a.expectNear("variance", m, variance[i], share.Quo(share, total))
				// One Newton step from a close guess gives the logarithm to 30 digits.
				log := total.Mul(total, exactExp(wide(-loss[i])))
				a.expectNear("loss", m, loss[i], log.Add(log.Sub(log, wide(1)), wide(loss[i])))
			}
		}
	})
}

func TestExtremeExponentsAreCutOffAndNaNStays(t *testing.T) {
	x := []float64{math.Inf(-1), -1e9, -MostExponent, math.Inf(1), 1e9, MostExponent, math.NaN()}
	both(t, Exp, expGo, func(a arena, exp func(dst, x []float64)) {
		got := a.output(len(x))
		exp(got, x)
		expect(a, got[:6], []float64{got[2], got[2], got[2], got[5], got[5], got[5]})
		expect(a, []bool{math.IsNaN(got[6]), got[2] > 0, got[5] < 1e305}, []bool{true, true, true})
	})
	both(t, Logistic, logisticGo, func(a arena, logistic func(loss, miss, variance, margin []float64)) {
		loss, miss, variance := a.output(len(x)), a.output(len(x)), a.output(len(x))
		logistic(loss, miss, variance, x)
		expect(a, []float64{loss[0], loss[1], miss[0], miss[1]}, []float64{math.Inf(1), 1e9, 1, 1})
		expect(a, []bool{max(loss[3], miss[4], variance[0]) < 1e-300, math.IsNaN(loss[6])}, []bool{true, true})
	})
}
