package kernel

import "math"

// Combine adds Σ coef[i]·data[index[i]*stride+j], over len(index), to each dst[j].
func Combine(dst, coef, data []float64, stride int, index []int32) {
	if len(dst) == 0 || len(index) == 0 {
		return
	}
	require(len(coef) >= len(index) && holds(len(data), 1, stride, len(dst)))
	rows := uint32(math.MaxInt32)
	if stride > 0 {
		rows = uint32(min((len(data)-len(dst))/stride+1, math.MaxInt32))
	}
	for _, row := range index {
		require(uint32(row) < rows)
	}
	if useAVX2 {
		combineAVX2(dst, coef, data, stride, index)
		return
	}
	if useNEON {
		addRowsNEON(dst, coef[:len(index)], data, func(i int) int { return int(index[i]) * stride })
		return
	}
	combineGo(dst, coef, data, stride, index)
}

func combineGo(dst, coef, data []float64, stride int, index []int32) {
	for i, row := range index {
		axpyGo(dst, coef[i], data[int(row)*stride:])
	}
}
