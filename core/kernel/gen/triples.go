package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func anyTriple() {
	function("anyTripleAVX2", "(b, c []float64, twiceA, limit float64) bool")
	b, c, n := base("b"), base("c"), length("b")
	twiceA, limit, hits, bk, ck, t := ymm[0], ymm[1], ymm[2], ymm[3], ymm[4], ymm[5]
	VBROADCASTSD(address("twiceA"), twiceA)
	VBROADCASTSD(address("limit"), limit)
	zero(hits)
	elementwise(n, func(count int, in func(reg.Register) Mem) {
		load(count, in(b), bk)
		load(count, in(c), ck)
		VMOVAPD(ck, t)
		VFNMADD231PD(twiceA, bk, t)
		VMULPD(bk, bk, bk)
		VFMADD231PD(ck, t, bk)
		VCMPPD(notLess, limit, bk, bk)
		if count < lanes {
			VANDPD(firstLanes(count), bk, bk)
		}
		VORPD(bk, hits, hits)
	})
	found := GP8()
	VTESTPD(hits, hits)
	SETNE(found)
	Store(found, ReturnIndex(0))
	finish()
}
