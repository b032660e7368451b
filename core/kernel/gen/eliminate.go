package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// finisher is given count sums, and the place in any slice that they belong to.
type finisher func(count int, sum vector, in func(slice reg.Register) Mem)

// sumRows covers n values with row[j] + Σ coef[i]·data[i*stride+j]. It leaves ymm[6:] alone.
func sumRows(n reg.Register, use finisher) {
	row, j, stride := base("row"), zeroed(), byteStride("stride", 8)
	sums, weight, spare := ymm[:4], ymm[4], ymm[5]
	span := func(size int) {
		width, active := min(size, lanes), sums[:max(1, size/lanes)]
		for s, sum := range active {
			load(width, at(row, j).Offset(s*vectorBytes), sum)
		}
		data, coef, left, next := base("data"), base("coef"), length("coef"), newLabel("row")
		TESTQ(left, left)
		unless(JZ, func() {
			place(next)
			VBROADCASTSD(Mem{Base: coef}, weight)
			for s, sum := range active {
				VFMADD231PD(source(width, at(data, j).Offset(s*vectorBytes), spare), weight, sum)
			}
			ADDQ(stride, data)
			ADDQ(U8(8), coef)
			DECQ(left)
			JNZ(next)
		})
		for s, sum := range active {
			use(width, sum, func(slice reg.Register) Mem { return at(slice, j).Offset(s * vectorBytes) })
		}
	}
	loop(j, n, 16, func() { span(16) })
	leftovers(j, n, []int{8, 4, 2, 1}, span)
}

func remainder() {
	function("remainderAVX2", "(dst, scales, row, coef, data []float64, stride int)")
	dst, scales := base("dst"), base("scales")
	sumRows(length("dst"), func(count int, sum vector, in func(reg.Register) Mem) {
		VMULPD(source(count, in(scales), ymm[6]), sum, sum)
		store(count, sum, in(dst))
	})
	finish()
}

func eliminate() {
	function("eliminateAVX2", "(factor, after, lost, before, inverse, row, coef, data []float64, stride int, scale float64)")
	scale, one, pivot, spare := ymm[6], ymm[7], ymm[8], ymm[9]
	VBROADCASTSD(address("scale"), scale)
	VMOVQ(copied(U64(math.Float64bits(1))), one.AsX())
	VBROADCASTSD(one.AsX(), one)
	factor, after, lost, before, inverse := base("factor"), base("after"), base("lost"), base("before"), base("inverse")
	sumRows(length("factor"), func(count int, sum vector, in func(reg.Register) Mem) {
		VMULPD(scale, sum, sum)
		load(count, in(before), pivot)
		VFNMADD231PD(sum, sum, pivot)
		store(count, sum, in(factor))
		store(count, pivot, in(after))
		VFNMADD132PD(source(count, in(inverse), spare), one, pivot)
		store(count, pivot, in(lost))
	})
	finish()
}
