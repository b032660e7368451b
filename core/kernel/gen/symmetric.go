package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// bands covers the triangle at a from row i, a multiple of 4, to row m: four rows at a time, then the rest.
func bands(i, m reg.Register, body func(rows []reg.Register)) {
	stride, first := byteStride("stride", 8), copied(i)
	IMULQ(stride, first)
	ADDQ(base("a"), first)
	loop(i, m, lanes, func() {
		body(rowPointers(first, stride, lanes))
		LEAQ(Mem{Base: first, Index: stride, Scale: lanes}, first)
	})
	for count := 1; count < lanes; count++ {
		end := GP64()
		LEAQ(Mem{Base: i, Disp: count}, end)
		CMPQ(end, m)
		unless(JNE, func() { body(rowPointers(first, stride, count)) })
	}
}

// keepFirst zeroes all but the first count lanes.
func keepFirst(count int, from, zeros, to vector) {
	VBLENDPD(U8(1<<count-1), from, zeros, to)
}

func rankOne() {
	function("rankOneAVX2", "(a []float64, stride int, alpha float64, v []float64)")
	v, i := base("v"), zeroed()
	factors, entries, alpha, vj := ymm[:4], ymm[4:8], ymm[8], ymm[9]
	VBROADCASTSD(address("alpha"), alpha)
	bands(i, length("v"), func(rows []reg.Register) {
		for k := range rows {
			VBROADCASTSD(at(v, i).Offset(8*k), factors[k])
			VMULPD(alpha, factors[k], factors[k])
		}
		j := zeroed()
		update := func(count int) {
			load(count, at(v, j), vj)
			for k, row := range rows {
				VMOVUPD(at(row, j), entries[k])
				VFMADD231PD(vj, factors[k], entries[k])
			}
			for k, row := range rows {
				VMOVUPD(entries[k], at(row, j))
			}
		}
		loop(j, i, lanes, func() { update(lanes) })
		update(len(rows))
	})
	finish()
}

// symMul uses each entry twice: along its row for dst[i], and mirrored for dst[j].
func symMul() {
	function("symMulAVX2", "(dst, a []float64, stride int, v []float64)")
	dst, v, i := base("dst"), base("v"), zeroed()
	vi, vj, mirrored, entry, zeros := ymm[4:8], ymm[8], ymm[9], ymm[10], ymm[11]
	zero(zeros)
	bands(i, length("v"), func(rows []reg.Register) {
		sums, j := ymm[:len(rows)], zeroed()
		zero(sums...)
		for k := range rows {
			VBROADCASTSD(at(v, i).Offset(8*k), vi[k])
		}
		loop(j, i, lanes, func() {
			VMOVUPD(at(v, j), vj)
			VMOVUPD(at(dst, j), mirrored)
			for k, row := range rows {
				VMOVUPD(at(row, j), entry)
				VFMADD231PD(entry, vj, sums[k])
				VFMADD231PD(entry, vi[k], mirrored)
			}
			VMOVUPD(mirrored, at(dst, j))
		})

		load(len(rows), at(v, i), vj)
		zero(mirrored)
		for k, row := range rows {
			VMOVUPD(at(row, i), entry)
			keepFirst(k+1, entry, zeros, entry)
			VFMADD231PD(entry, vj, sums[k])
			if k > 0 {
				keepFirst(k, entry, zeros, entry)
				VFMADD231PD(entry, vi[k], mirrored)
			}
		}
		fold(VADDPD, sums, entry)
		VADDPD(mirrored, sums[0], sums[0])
		store(len(rows), sums[0], at(dst, i))
	})
	finish()
}
