package kernel

// Combine adds Σ coef[i]·data[index[i]*stride+j], over len(index), to each dst[j].
func Combine(dst, coef, data []float64, stride int, index []int32) {
	if len(dst) == 0 || len(index) == 0 {
		return
	}
	require(len(coef) >= len(index))
	combineGo(dst, coef, data, stride, index)
}

func combineGo(dst, coef, data []float64, stride int, index []int32) {
	for i, row := range index {
		axpyGo(dst, coef[i], data[int(row)*stride:])
	}
}
