package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const sketchColumns = 6

// How many bytes into the next six columns to start fetching.
const sketchAhead = 2048

func sketchProducts() {
	function("sketchProductsAVX2", "(out *[6][16]int32, columns *[6][]int16, panel []int16, limits *[16]int32) uint")
	const sliceBytes, panelBytes, unroll = 24, 2 * vectorBytes, 4
	headers, panel, t := Mem{Base: integer("columns")}, base("panel"), zeroed()
	n := copied(headers.Offset(8))
	var columns [sketchColumns]reg.Register
	for c := range columns {
		columns[c] = copied(headers.Offset(c * sliceBytes))
	}
	sums, halves, pair, product := ymm[:2*sketchColumns], ymm[12:14], ymm[14], ymm[15]
	zero(sums...)

	pairs := func(count int) {
		for k := range count {
			for h, half := range halves {
				VMOVDQU(Mem{Base: panel, Disp: k*panelBytes + h*vectorBytes}, half)
			}
			for c, column := range columns {
				VPBROADCASTD(Mem{Base: column, Index: t, Scale: 2, Disp: 4 * k}, pair)
				for h, half := range halves {
					VPMADDWD(half, pair, product)
					VPADDD(product, sums[2*c+h], sums[2*c+h])
				}
			}
		}
		ADDQ(U32(count*panelBytes), panel)
	}
	next := GP64()
	LEAQ(Mem{Base: columns[sketchColumns-1], Index: n, Scale: 2, Disp: sketchAhead}, next)
	loop(t, n, 2*unroll, func() {
		PREFETCHT1(Mem{Base: next})
		ADDQ(U8(lineBytes), next)
		pairs(unroll)
	})
	loop(t, n, 2, func() { pairs(1) })

	storeAndCompare(sums)
	finish()
}

// storeAndCompare tests limit > |sum|−1, which unlike |sum| fits an int32 for every sum.
func storeAndCompare(sums []vector) {
	out, limits, above, bits := integer("out"), integer("limits"), zeroed(), GP32()
	limit, minusOne := ymm[12:14], ymm[14]
	VPCMPEQD(minusOne, minusOne, minusOne)
	for h := range limit {
		VMOVDQU(Mem{Base: limits, Disp: h * vectorBytes}, limit[h])
	}
	for c := sketchColumns - 1; c >= 0; c-- {
		within := sums[2*c:][:2]
		for h, sum := range within {
			VMOVDQU(sum, Mem{Base: out, Disp: (2*c + h) * vectorBytes})
			VPABSD(sum, sum)
			VPADDD(minusOne, sum, sum)
			VPCMPGTD(sum, limit[h], sum)
		}
		VPAND(within[1], within[0], within[0])
		VMOVMSKPS(within[0], bits)
		CMPL(bits, U32(0xff)) // carries unless all lanes are within their limits
		ADCQ(above, above)
	}
	Store(above, ReturnIndex(0))
}
