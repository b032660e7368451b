package kernel

// Remainder sets each dst[j] to scales[j] times the sum of row[j] and Σ coef[i]·data[i*stride+j].
func Remainder(dst, scales, row, coef, data []float64, stride int) {
	require(len(scales) >= len(dst) && holdsRows(len(dst), row, coef, data, stride))
	if useAVX2 {
		remainderAVX2(dst, scales, row, coef, data, stride)
		return
	}
	remainderGo(dst, scales, row, coef, data, stride)
}

// Eliminate is a step of a Cholesky factorisation. It sets factor as Remainder would with one scale for all, and
// then after[j] = before[j] − factor[j]² and lost[j] = 1 − after[j]·inverse[j]. after may be before.
func Eliminate(factor, after, lost, before, inverse, row, coef, data []float64, stride int, scale float64) {
	require(min(len(after), len(lost), len(before), len(inverse)) >= len(factor) && holdsRows(len(factor), row, coef, data, stride))
	if useAVX2 {
		eliminateAVX2(factor, after, lost, before, inverse, row, coef, data, stride, scale)
		return
	}
	eliminateGo(factor, after, lost, before, inverse, row, coef, data, stride, scale)
}

func holdsRows(length int, row, coef, data []float64, stride int) bool {
	return len(row) >= length && (len(coef) == 0 || holds(len(data), len(coef), stride, length))
}

func sumRows(dst, row, coef, data []float64, stride int) {
	copy(dst, row)
	if useNEON {
		addRowsNEON(dst, coef, data, func(i int) int { return i * stride })
		return
	}
	for i, weight := range coef {
		axpyGo(dst, weight, data[i*stride:])
	}
}

func remainderGo(dst, scales, row, coef, data []float64, stride int) {
	sumRows(dst, row, coef, data, stride)
	multiplyGo(dst, dst, scales)
}

func eliminateGo(factor, after, lost, before, inverse, row, coef, data []float64, stride int, scale float64) {
	sumRows(factor, row, coef, data, stride)
	for j := range factor {
		factor[j] *= scale
		after[j] = before[j] - factor[j]*factor[j]
		lost[j] = 1 - after[j]*inverse[j]
	}
}
