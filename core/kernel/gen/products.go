package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// products takes bCount vectors of b, which stay in the nearest cache, against all those of a.
func products(bCount int) {
	function(fmt.Sprintf("products%dAVX2", bCount),
		"(out []float64, outStride int, a []float64, aCount int, b []float64, stride, length int)")
	out, a, i := base("out"), base("a"), zeroed()
	right := rowPointers(base("b"), byteStride("stride", 8), bCount)
	tile := func(count int) {
		left := rowPointers(a, byteStride("stride", 8), count)
		productTile(out, left, right)
		LEAQ(at(left[count-1], integer("stride")), a)
	}
	loop(i, integer("aCount"), 3, func() { tile(3) })
	remaining := integer("aCount")
	SUBQ(i, remaining)
	leftovers(i, remaining, []int{2, 1}, tile)
	finish()
}

// productTile adds to a row of out for each of left, and moves out past them. Every entry has one
// accumulator and is summed in the same order, whatever the tile's shape.
func productTile(out reg.Register, left, right []reg.Register) {
	sums, held, passing := ymm[:len(left)*len(right)], ymm[12:15], ymm[15]
	n, t := integer("length"), zeroed()
	zero(sums...)
	step := func(read loader) {
		for i, row := range left {
			read(at(row, t), held[i])
		}
		for j, row := range right {
			read(at(row, t), passing)
			for i := range left {
				VFMADD231PD(passing, held[i], sums[i*len(right)+j])
			}
		}
	}
	loop(t, n, lanes, func() { step(loadAll) })
	maskedTail(t, n, func(mask Mem) { step(loadMasked(mask)) })

	outStride := integer("outStride")
	for i := range left {
		row := sums[i*len(right):][:len(right)]
		fold(VADDPD, row, passing)
		VADDPD(source(len(row), Mem{Base: out}, passing), row[0], row[0])
		store(len(row), row[0], Mem{Base: out})
		LEAQ(at(out, outStride), out)
	}
}
