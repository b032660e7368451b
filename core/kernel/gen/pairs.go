package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// pairScreen is the state of firstPair while it screens the band of rows from i on.
type pairScreen struct {
	u, d, i           reg.Register
	rests             Mem // a broadcast vector for each row: no registers are left for them
	hits, inverse, ui []vector
	uj, dj, entry, t  vector
}

func firstPair() {
	function("firstPairAVX2", "(a []float64, stride int, u, d []float64, need float64, from int) int")
	one, rests := ConstData("one", F64(1)), GP64()
	LEAQ(AllocLocal((lanes+1)*vectorBytes).Offset(vectorBytes-1), rests)
	ANDQ(I8(-vectorBytes), rests)
	s := pairScreen{
		u: base("u"), d: base("d"), i: integer("from"), rests: Mem{Base: rests},
		hits: ymm[:4], inverse: ymm[4:8], ui: ymm[8:12],
		uj: ymm[12], dj: ymm[13], entry: ymm[14], t: ymm[15],
	}

	// A bit for each row of the band that is not before from.
	wanted := GP64()
	MOVQ(s.i, reg.RCX)
	ANDQ(U8(lanes-1), reg.RCX)
	SUBQ(reg.RCX, s.i)
	MOVQ(I32(-1), wanted)
	SHLQ(reg.CL, wanted)

	found, bits := newLabel("found"), GP64()
	bands(s.i, length("u"), func(rows []reg.Register) {
		alone := s.prepare(len(rows), one)
		s.screen(rows)
		VMOVMSKPD(s.hits[0], bits.As32())
		ORL(alone, bits.As32())
		ANDQ(wanted, bits)
		ANDQ(U8(1<<len(rows)-1), bits)
		JNZ(found)
		MOVQ(I32(-1), wanted)
	})
	Store(length("u"), ReturnIndex(0))
	finish()

	place(found)
	BSFQ(bits, bits)
	ADDQ(s.i, bits)
	Store(bits, ReturnIndex(0))
	finish()
}

// prepare broadcasts each row's constants, and returns a bit for each row that is a hit on its own.
func (s *pairScreen) prepare(count int, one Mem) reg.Register {
	inverses, rests, need, zeros, alone := s.entry, s.t, s.hits[0], s.hits[1], GP32()
	load(count, at(s.u, s.i), s.uj)
	load(count, at(s.d, s.i), s.dj)
	VBROADCASTSD(one, inverses)
	VDIVPD(s.dj, inverses, inverses)
	VBROADCASTSD(address("need"), need)
	VMULPD(s.uj, s.uj, rests)
	VFNMADD213PD(need, inverses, rests)
	for k := range count {
		everyLane := U8(k * 0b01010101)
		VBROADCASTSD(at(s.u, s.i).Offset(8*k), s.ui[k])
		VPERMPD(everyLane, inverses, s.inverse[k])
		VPERMPD(everyLane, rests, s.uj)
		VMOVAPD(s.uj, s.rests.Offset(k*vectorBytes))
	}
	zero(zeros)
	VCMPPD(notGreater, zeros, s.dj, s.dj)
	VCMPPD(notGreater, zeros, rests, rests)
	VORPD(s.dj, rests, rests)
	VMOVMSKPD(rests, alone)
	return alone
}

// screen sets lane k of hits[0] if row k is a hit with any earlier column.
func (s *pairScreen) screen(rows []reg.Register) {
	// The diagonal block comes first, while the rows' hits are still zeros to blend with.
	hits := s.hits[:len(rows)]
	zero(hits...)
	load(len(rows), at(s.u, s.i), s.uj)
	load(len(rows), at(s.d, s.i), s.dj)
	for k := 1; k < len(rows); k++ {
		keepFirst(k, s.compare(k, at(rows[k], s.i)), hits[k], hits[k])
	}
	j := zeroed()
	loop(j, s.i, lanes, func() {
		VMOVUPD(at(s.u, j), s.uj)
		VMOVUPD(at(s.d, j), s.dj)
		for k, row := range rows {
			VORPD(s.compare(k, at(row, j)), hits[k], hits[k])
		}
	})
	fold(VORPD, hits, s.t)
}

// compare returns !((uj − t·ui)² < rest·(dj − t·a)), where t = a/di, for four entries a of row k.
func (s *pairScreen) compare(k int, entries Mem) vector {
	VMOVUPD(entries, s.entry)
	VMULPD(s.inverse[k], s.entry, s.t)
	VFNMADD213PD(s.dj, s.t, s.entry)
	VFNMADD213PD(s.uj, s.ui[k], s.t)
	VMULPD(s.rests.Offset(k*vectorBytes), s.entry, s.entry)
	VMULPD(s.t, s.t, s.t)
	VCMPPD(notLess, s.entry, s.t, s.t)
	return s.t
}
