package kernel

import "math"

// Moments returns Σ d·rootW, Σ d² and Σ d·y over len(x), where d = (x−shift)·rootW.
// A nil rootW stands for ones.
func Moments(x []float64, shift float64, rootW, y []float64) (sum, squares, dot float64) {
	require(len(y) >= len(x) && (rootW == nil || len(rootW) >= len(x)))
	if useAVX2 {
		return momentsAVX2(x, shift, rootW, y)
	}
	return momentsGo(x, shift, rootW, y)
}

func momentsGo(x []float64, shift float64, rootW, y []float64) (sum, squares, dot float64) {
	for i, v := range x {
		w := weight(rootW, i)
		d := (v - shift) * w
		sum += d * w
		squares += d * d
		dot += d * y[i]
	}
	return sum, squares, dot
}

// Standardise sets dst = ((x−high)−low)·rootW·scale over len(x). In that order, a huge value of
// weight zero cannot overflow. A nil rootW stands for ones. dst may be x.
func Standardise(dst, x []float64, high, low, scale float64, rootW []float64) {
	require(len(dst) >= len(x) && (rootW == nil || len(rootW) >= len(x)))
	if useAVX2 {
		standardiseAVX2(dst, x, high, low, scale, rootW)
		return
	}
	standardiseGo(dst, x, high, low, scale, rootW)
}

func standardiseGo(dst, x []float64, high, low, scale float64, rootW []float64) {
	for i, v := range x {
		dst[i] = (v - high - low) * weight(rootW, i) * scale
	}
}

// Quantize is [Standardise] rounded to the nearest integer, which must fit an int16.
// Ties go to the even one.
func Quantize(dst []int16, x []float64, high, low, scale float64, rootW []float64) {
	require(len(dst) >= len(x) && (rootW == nil || len(rootW) >= len(x)))
	if useAVX2 {
		quantizeAVX2(dst, x, high, low, scale, rootW)
		return
	}
	quantizeGo(dst, x, high, low, scale, rootW)
}

func quantizeGo(dst []int16, x []float64, high, low, scale float64, rootW []float64) {
	for i, v := range x {
		dst[i] = int16(math.RoundToEven((v - high - low) * weight(rootW, i) * scale))
	}
}

func weight(rootW []float64, i int) float64 {
	if rootW == nil {
		return 1
	}
	return rootW[i]
}
