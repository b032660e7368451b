//go:build !purego

package kernel

import "unsafe"

// Every arm64 processor has NEON.
const useNEON = true

// quarters are the sums of every fourth product, as in spanGo, so ProductDepth holds for them too.
type quarters [4]float64

func (q *quarters) total(tail float64) float64 { return (q[0] + q[1]) + (q[2] + (q[3] + tail)) }

//go:noescape
func quartersNEON(sums *quarters, a, b *float64, steps int)

// tileNEON is quartersNEON for two vectors of a and four of b.
//
//go:noescape
func tileNEON(sums *[2][4]quarters, a, b *float64, stride, steps int)

//go:noescape
func addRowNEON(dst *float64, weight float64, row *float64, steps int)

//go:noescape
func addFourRowsNEON(dst *float64, weights *[4]float64, rows *[4]*float64, steps int)

// mirrorRowNEON is addRowNEON, and quartersNEON of row and v.
//
//go:noescape
func mirrorRowNEON(sums *quarters, dst *float64, weight float64, row, v *float64, steps int)

//go:noescape
func sketchSumsNEON(out *[SketchColumns][SketchLanes]int32, columns *[SketchColumns][]int16, panel *int16, pairs int)

func dotNEON(a, b []float64) float64 {
	var sums quarters
	whole := len(a) &^ 3
	if whole > 0 {
		quartersNEON(&sums, &a[0], &b[0], whole/4)
	}
	return sums.total(dotGo(a[whole:], b[whole:]))
}

func productsNEON(out []float64, outStride int, a []float64, aCount int, b []float64, bCount, stride, length int) {
	for t := 0; t < length; t += ProductSpan {
		span := min(ProductSpan, length-t)
		tiledA, tiledB := aCount&^1, bCount&^3
		if span < 4 {
			tiledA = 0
		}
		for j := 0; j < tiledB; j += 4 {
			for i := 0; i < tiledA; i += 2 {
				addTile(out[i*outStride+j:], outStride, a[i*stride+t:], b[j*stride+t:], stride, span)
			}
		}
		for i := range aCount {
			j := 0
			if i < tiledA {
				j = tiledB
			}
			for ; j < bCount; j++ {
				out[i*outStride+j] += dotNEON(a[i*stride+t:][:span], b[j*stride+t:])
			}
		}
	}
}

// addTile adds what dotNEON would, to the last bit.
func addTile(out []float64, outStride int, a, b []float64, stride, span int) {
	var sums [2][4]quarters
	whole := span &^ 3
	tileNEON(&sums, &a[0], &b[0], stride, whole/4)
	for i := range sums {
		for j := range sums[i] {
			out[i*outStride+j] += sums[i][j].total(dotGo(a[i*stride:][whole:span], b[j*stride+whole:]))
		}
	}
}

func axpyNEON(dst []float64, alpha float64, x []float64) {
	whole := len(dst) &^ 3
	if whole > 0 {
		addRowNEON(&dst[0], alpha, &x[0], whole/4)
	}
	axpyGo(dst[whole:], alpha, x[whole:])
}

// addRowsNEON adds coef[i] times the row that starts at data[start(i)] to dst, for each i in turn.
func addRowsNEON(dst, coef, data []float64, start func(i int) int) {
	whole, i := len(dst)&^3, 0
	for ; whole > 0 && i+4 <= len(coef); i += 4 {
		var rows [4]*float64
		for r := range rows {
			row := data[start(i+r):]
			rows[r] = &row[0]
			axpyGo(dst[whole:], coef[i+r], row[whole:])
		}
		addFourRowsNEON(&dst[0], (*[4]float64)(coef[i:]), &rows, whole/4)
	}
	for ; i < len(coef); i++ {
		axpyNEON(dst, coef[i], data[start(i):])
	}
}

func rankOneNEON(a []float64, stride int, alpha float64, v []float64) {
	for i, vi := range v {
		axpyNEON(a[i*stride:][:i+1], alpha*vi, v)
	}
}

func symMulNEON(dst, a []float64, stride int, v []float64) {
	for i, vi := range v {
		var sums quarters
		row, whole := a[i*stride:][:i+1], i&^3
		if whole > 0 {
			mirrorRowNEON(&sums, &dst[0], vi, &row[0], &v[0], whole/4)
		}
		axpyGo(dst[whole:i], vi, row[whole:])
		dst[i] = sums.total(dotGo(row[whole:], v[whole:]))
	}
}

func sketchProductsNEON(out *[SketchColumns][SketchLanes]int32, columns *[SketchColumns][]int16,
	panel []int16, limits *[SketchLanes]int32,
) (above uint) {
	sketchSumsNEON(out, columns, unsafe.SliceData(panel), len(columns[0])/2)
	return columnsAbove(out, limits)
}
