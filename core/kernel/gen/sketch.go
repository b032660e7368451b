package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const sketchColumns, panelBytes = 6, 2 * vectorBytes

// How many bytes into the next six columns to start fetching.
const sketchAhead = 2048

// sketchArguments begins a sketch kernel, and loads its panel, its columns and their length.
func sketchArguments(name string) (panel, n reg.Register, columns [sketchColumns]reg.Register) {
	function(name, "(out *[6][16]int32, columns *[6][]int16, panel []int16, limits *[16]int32) uint")
	const sliceBytes = 24
	headers := Mem{Base: integer("columns")}
	for c := range columns {
		columns[c] = copied(headers.Offset(c * sliceBytes))
	}
	return base("panel"), copied(headers.Offset(8)), columns
}

// sketchLoop runs pairs, which takes count pairs of rows from t on, over the columns' length.
func sketchLoop(panel, n, lastColumn reg.Register, pairs func(t reg.Register, count int)) {
	const unroll = 4
	t, next := zeroed(), GP64()
	LEAQ(Mem{Base: lastColumn, Index: n, Scale: 2, Disp: sketchAhead}, next)
	loop(t, n, 2*unroll, func() {
		PREFETCHT1(Mem{Base: next})
		ADDQ(U8(lineBytes), next)
		pairs(t, unroll)
		ADDQ(U32(unroll*panelBytes), panel)
	})
	loop(t, n, 2, func() {
		pairs(t, 1)
		ADDQ(U32(panelBytes), panel)
	})
}

func sketchProducts() {
	panel, n, columns := sketchArguments("sketchProductsAVX2")
	sums, halves, pair, product := ymm[:2*sketchColumns], ymm[12:14], ymm[14], ymm[15]
	zero(sums...)

	sketchLoop(panel, n, columns[sketchColumns-1], func(t reg.Register, count int) {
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
	})
	storeAndCompare(sums)
	finish()
}

// sketchProductsVNNI does in one AVX-512 instruction what takes five in AVX2. Each column has two
// sums, to cover that instruction's latency.
func sketchProductsVNNI() {
	panel, n, columns := sketchArguments("sketchProductsVNNI")
	sums := []reg.VecPhysical{reg.Z0, reg.Z1, reg.Z2, reg.Z3, reg.Z4, reg.Z5, reg.Z6, reg.Z7, reg.Z8, reg.Z9, reg.Z10, reg.Z11}
	zero(ymm[:len(sums)]...)
	sketchLoop(panel, n, columns[sketchColumns-1], func(t reg.Register, count int) {
		for k := range count {
			VMOVDQU32(Mem{Base: panel, Disp: k * panelBytes}, reg.Z12)
			for c, column := range columns {
				VPDPWSSD_BCST(Mem{Base: column, Index: t, Scale: 2, Disp: 4 * k}, reg.Z12, sums[2*c+k%2])
			}
		}
	})
	for c := range columns {
		VPADDD(sums[2*c+1], sums[2*c], sums[2*c])
		VEXTRACTI64X4(U8(1), sums[2*c], ymm[2*c+1])
	}
	storeAndCompare(ymm[:len(sums)])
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
