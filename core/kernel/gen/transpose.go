package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// How many rows ahead to fetch: they lie too far apart for the processor to guess the next.
const rowsAhead = 16

// transpose moves 4 by 4 blocks. It needs at least one whole block.
func transpose(name, element string, size uint8, read func(...Op)) {
	function(name, "(dst []float64, dstStride int, src []"+element+", srcStride, rows, cols int)")
	dstStride, srcStride := byteStride("dstStride", 8), byteStride("srcStride", uint64(size))
	overlappingBlocks("rows", func(i reg.Register) {
		band := copied(i)
		IMULQ(srcStride, band)
		ADDQ(base("src"), band)
		prefetchBand(band, srcStride, i, size)

		from, dst := rowPointers(band, srcStride, lanes), base("dst")
		LEAQ(at(dst, i), dst)
		overlappingBlocks("cols", func(c reg.Register) {
			block, pairs, to := ymm[:4], ymm[4:8], copied(c)
			for k, row := range from {
				read(Mem{Base: row, Index: c, Scale: size}, block[k])
			}
			VUNPCKLPD(block[1], block[0], pairs[0])
			VUNPCKHPD(block[1], block[0], pairs[1])
			VUNPCKLPD(block[3], block[2], pairs[2])
			VUNPCKHPD(block[3], block[2], pairs[3])
			IMULQ(dstStride, to)
			ADDQ(dst, to)
			for k, halves := range []U8{0x20, 0x20, 0x31, 0x31} {
				VPERM2F128(halves, pairs[2+k%2], pairs[k%2], block[k])
				VMOVUPD(block[k], Mem{Base: to})
				ADDQ(dstStride, to)
			}
		})
	})
	finish()
}

// overlappingBlocks covers an extent in fours, moving the last block back to fit.
func overlappingBlocks(extent string, body func(start reg.Register)) {
	start, last, top, done := zeroed(), integer(extent), newLabel("block"), newLabel("done")
	SUBQ(U8(lanes), last)
	place(top)
	body(start)
	CMPQ(start, last)
	JE(done)
	ADDQ(U8(lanes), start)
	CMPQ(start, last)
	CMOVQGT(last, start)
	JMP(top)
	place(done)
}

func prefetchBand(band, stride, i reg.Register, size uint8) {
	row := GP64()
	LEAQ(Mem{Base: i, Disp: rowsAhead}, row)
	CMPQ(row, address("rows"))
	unless(JGE, func() {
		IMUL3Q(U32(rowsAhead), stride, row)
		ADDQ(band, row)
		width := byteStride("cols", uint64(size))
		for range lanes {
			offset := zeroed()
			loop(offset, width, lineBytes, func() { PREFETCHT0(Mem{Base: row, Index: offset, Scale: 1}) })
			PREFETCHT0(Mem{Base: row, Index: width, Scale: 1, Disp: -1})
			ADDQ(stride, row)
		}
	})
}
