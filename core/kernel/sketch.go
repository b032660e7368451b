package kernel

// The shape of the block that [SketchProducts] computes.
const (
	SketchColumns = 6
	SketchLanes   = 16
)

// SketchProducts sets out[c][lane] to the inner product of columns[c] with a lane of panel, in
// wrapping int32 arithmetic. The columns have the same even length, and value t of a lane is
// panel[(t/2)*2*SketchLanes + lane*2 + t%2]. Bit c of the result is set if
// |out[c][lane]| > limits[lane] for any lane.
func SketchProducts(out *[SketchColumns][SketchLanes]int32, columns *[SketchColumns][]int16,
	panel []int16, limits *[SketchLanes]int32,
) (above uint) {
	n := len(columns[0])
	require(out != nil && limits != nil && n%2 == 0 && len(panel)/SketchLanes >= n)
	for c := range columns {
		require(len(columns[c]) == n)
	}
	if useVNNI {
		return sketchProductsVNNI(out, columns, panel, limits)
	}
	if useAVX2 {
		return sketchProductsAVX2(out, columns, panel, limits)
	}
	if useNEON {
		return sketchProductsNEON(out, columns, panel, limits)
	}
	return sketchProductsGo(out, columns, panel, limits)
}

// SetLane writes values to one lane of a panel.
func SetLane(panel []int16, lane int, values []int16) {
	for t, value := range values {
		panel[t/2*2*SketchLanes+2*lane+t%2] = value
	}
}

func sketchProductsGo(out *[SketchColumns][SketchLanes]int32, columns *[SketchColumns][]int16,
	panel []int16, limits *[SketchLanes]int32,
) (above uint) {
	for c, column := range columns {
		var sums [SketchLanes]int32
		for t := 0; t < len(column); t += 2 {
			even, odd := int32(column[t]), int32(column[t+1])
			pairs := (*[2 * SketchLanes]int16)(panel[t*SketchLanes:])
			for lane := range sums {
				sums[lane] += even*int32(pairs[2*lane]) + odd*int32(pairs[2*lane+1])
			}
		}
		out[c] = sums
	}
	return columnsAbove(out, limits)
}

func columnsAbove(sums *[SketchColumns][SketchLanes]int32, limits *[SketchLanes]int32) (above uint) {
	for c := range sums {
		for lane, sum := range &sums[c] {
			if max(int64(sum), -int64(sum)) > int64(limits[lane]) {
				above |= 1 << c
			}
		}
	}
	return above
}
