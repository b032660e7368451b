package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func dot() {
	function("dotAVX2", "(a, b []float64) float64")
	a, b, n, i := base("a"), base("b"), length("a"), zeroed()
	sums, left, right := ymm[:4], ymm[4], ymm[5]
	zero(sums...)
	span := func(size int) {
		for k, sum := range sums[:size/lanes] {
			VMOVUPD(at(a, i).Offset(k*vectorBytes), left)
			VFMADD231PD(at(b, i).Offset(k*vectorBytes), left, sum)
		}
	}
	loop(i, n, 16, func() { span(16) })
	leftovers(i, n, []int{8, 4}, span)
	maskedTail(i, n, func(mask Mem) {
		loadMasked(mask)(at(a, i), left)
		loadMasked(mask)(at(b, i), right)
		VFMADD231PD(left, right, sums[3])
	})
	VADDPD(sums[1], sums[0], sums[0])
	VADDPD(sums[3], sums[2], sums[2])
	VADDPD(sums[2], sums[0], sums[0])
	fold(VADDPD, sums[:1], left)
	VZEROUPPER()
	Store(sums[0].AsX(), ReturnIndex(0))
	RET()
}

func axpy() {
	function("axpyAVX2", "(dst []float64, alpha float64, x []float64)")
	dst, x := base("dst"), base("x")
	alpha, value, spare := ymm[0], ymm[1], ymm[2]
	VBROADCASTSD(address("alpha"), alpha)
	elementwise(length("dst"), func(count int, in func(reg.Register) Mem) {
		load(count, in(dst), value)
		VFMADD231PD(source(count, in(x), spare), alpha, value)
		store(count, value, in(dst))
	})
	finish()
}

func multiply() {
	function("multiplyAVX2", "(dst, a, b []float64)")
	dst, a, b := base("dst"), base("a"), base("b")
	value, spare := ymm[0], ymm[1]
	elementwise(length("dst"), func(count int, in func(reg.Register) Mem) {
		load(count, in(a), value)
		VMULPD(source(count, in(b), spare), value, value)
		store(count, value, in(dst))
	})
	finish()
}

func widen() {
	function("widenAVX2", "(dst []float64, x []float32)")
	dst, x, n, i := base("dst"), base("x"), length("x"), zeroed()
	from, value := Mem{Base: x, Index: i, Scale: 4}, ymm[0]
	loop(i, n, lanes, func() {
		VCVTPS2PD(from, value)
		VMOVUPD(value, at(dst, i))
	})
	loop(i, n, 1, func() {
		VMOVSS(from, value.AsX())
		VCVTPS2PD(value.AsX(), value.AsX())
		VMOVSD(value.AsX(), at(dst, i))
	})
	finish()
}

func above() {
	function("aboveAVX2", "(dst []int32, values []float64, limit float64) int")
	values := base("values")
	listAbove(func(read loader, in func(reg.Register) Mem, to vector) { read(in(values), to) })
}

func sumAbove() {
	function("sumAboveAVX2", "(dst []int32, values []float64, weight float64, more []float64, limit float64) int")
	values, more, weight, spare := base("values"), base("more"), ymm[7], ymm[8]
	VBROADCASTSD(address("weight"), weight)
	listAbove(func(read loader, in func(reg.Register) Mem, to vector) {
		read(in(values), to)
		read(in(more), spare)
		VFMADD231PD(spare, weight, to)
	})
}

// listAbove lists the indices of large values, which it gets from a function that may use ymm[7:].
func listAbove(get func(read loader, in func(slice reg.Register) Mem, to vector)) {
	dst, n, i, count := base("dst"), length("values"), zeroed(), zeroed()
	hits, anyHit, limit, magnitude := ymm[:4], ymm[4], ymm[5], ymm[6]
	VBROADCASTSD(address("limit"), limit)
	VPCMPEQQ(magnitude, magnitude, magnitude)
	VPSRLQ(U8(1), magnitude, magnitude)

	compare := func(read loader, offset int, hit vector) {
		get(read, func(slice reg.Register) Mem { return at(slice, i).Offset(offset) }, hit)
		VANDPD(hit, magnitude, hit)
		VCMPPD(notAtMost, limit, hit, hit)
	}
	record := func(found []vector) {
		bits, index, next := zeroed(), GP64(), newLabel("bit")
		for k, hit := range found {
			VMOVMSKPD(hit, index.As32())
			SHLQ(U8(k*lanes), index)
			ORQ(index, bits)
		}
		unless(JZ, func() {
			place(next)
			TZCNTQ(bits, index) // BSF where there is no BMI1, with the same result
			ADDQ(i, index)
			MOVL(index.As32(), Mem{Base: dst, Index: count, Scale: 4})
			INCQ(count)
			LEAQ(Mem{Base: bits, Disp: -1}, index)
			ANDQ(index, bits)
			JNZ(next)
		})
	}

	loop(i, n, 16, func() {
		for k, hit := range hits {
			compare(loadAll, k*vectorBytes, hit)
		}
		VORPD(hits[0], hits[1], anyHit)
		VORPD(hits[2], anyHit, anyHit)
		VORPD(hits[3], anyHit, anyHit)
		VTESTPD(anyHit, anyHit)
		unless(JZ, func() { record(hits) })
	})
	loop(i, n, lanes, func() {
		compare(loadAll, 0, hits[0])
		record(hits[:1])
	})
	maskedTail(i, n, func(mask Mem) {
		compare(loadMasked(mask), 0, hits[0])
		VANDPD(mask, hits[0], hits[0])
		record(hits[:1])
	})
	Store(count, ReturnIndex(0))
	finish()
}
