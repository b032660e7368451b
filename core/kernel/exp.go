package kernel

import "math"

// MostExponent is the size at which Exp and Logistic cut their arguments off, short of overflow and underflow.
const MostExponent = 700

// Exp sets dst = eˣ over len(dst), to within rounding.Elementary. dst may be x.
func Exp(dst, x []float64) {
	require(len(x) >= len(dst))
	if useAVX2 {
		expAVX2(dst, x)
		return
	}
	expGo(dst, x)
}

func expGo(dst, x []float64) {
	for i, v := range x[:len(dst)] {
		dst[i] = math.Exp(max(-MostExponent, min(MostExponent, v)))
	}
}

// Logistic sets loss = log(1 + e⁻ᵐ) over len(loss), where m is the margin, miss = 1/(1 + eᵐ) and
// variance = miss·(1 − miss). Each is within rounding.Elementary of its value, or within e^−MostExponent.
func Logistic(loss, miss, variance, margin []float64) {
	require(len(miss) >= len(loss) && len(variance) >= len(loss) && len(margin) >= len(loss))
	if useAVX2 {
		logisticAVX2(loss, miss, variance, margin)
		return
	}
	logisticGo(loss, miss, variance, margin)
}

func logisticGo(loss, miss, variance, margin []float64) {
	for i, m := range margin[:len(loss)] {
		odds := math.Exp(-min(MostExponent, math.Abs(m)))
		likelier := 1 / (1 + odds)
		loss[i], miss[i], variance[i] = max(0, -m)+math.Log1p(odds), odds*likelier, odds*likelier*likelier
		if m < 0 {
			miss[i] = likelier
		}
	}
}
