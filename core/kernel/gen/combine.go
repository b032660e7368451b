package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func combine() {
	function("combineAVX2", "(dst, coef, data []float64, stride int, index []int32)")
	i := zeroed()
	loop(i, length("index"), 8, func() { combineRows(i, 8) })
	leftovers(i, length("index"), []int{4, 2, 1}, func(count int) { combineRows(i, count) })
	finish()
}

// combineRows adds count rows, from index[i] on, in one pass over dst.
func combineRows(i reg.Register, count int) {
	coefs, sums, spare := ymm[:count], ymm[8:12], ymm[12]
	rows := make([]reg.Register, count)
	index, coef, data := base("index"), base("coef"), base("data")
	for k := range rows {
		rows[k] = GP64()
		MOVLQSX(Mem{Base: index, Index: i, Scale: 4, Disp: 4 * k}, rows[k])
		IMULQ(address("stride"), rows[k])
		LEAQ(at(data, rows[k]), rows[k])
		VBROADCASTSD(at(coef, i).Offset(8*k), coefs[k])
	}

	dst, n, j := base("dst"), length("dst"), zeroed()
	span := func(size int) {
		width, active := min(size, lanes), sums[:max(1, size/lanes)]
		for s, sum := range active {
			load(width, at(dst, j).Offset(s*vectorBytes), sum)
		}
		for k, row := range rows {
			for s, sum := range active {
				VFMADD231PD(source(width, at(row, j).Offset(s*vectorBytes), spare), coefs[k], sum)
			}
		}
		for s, sum := range active {
			store(width, sum, at(dst, j).Offset(s*vectorBytes))
		}
	}
	loop(j, n, 16, func() { span(16) })
	leftovers(j, n, []int{8, 4, 2, 1}, span)
}
