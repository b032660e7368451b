package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const (
	lanes       = 4
	vectorBytes = 32
	lineBytes   = 64

	// Comparisons that hold for a NaN.
	notLess    = U8(0x15)
	notAtMost  = U8(0x16)
	notGreater = U8(0x1a)
)

var ymm = []reg.VecPhysical{
	reg.Y0, reg.Y1, reg.Y2, reg.Y3, reg.Y4, reg.Y5, reg.Y6, reg.Y7,
	reg.Y8, reg.Y9, reg.Y10, reg.Y11, reg.Y12, reg.Y13, reg.Y14, reg.Y15,
}

type vector = reg.VecPhysical

// laneMasks is four lanes of ones and four of zeros: a window on it selects the first few lanes.
var laneMasks Mem

func declareLaneMasks() {
	laneMasks = GLOBL("laneMasks", RODATA|NOPTR)
	for lane := range lanes {
		DATA(8*lane, I64(-1))
	}
	for lane := range lanes {
		DATA(vectorBytes+8*lane, I64(0))
	}
}

// firstLanes is the mask of the first count lanes.
func firstLanes(count int) Mem { return laneMasks.Offset(8 * (lanes - count)) }

// maskedTail emits a body that runs if 1 to 3 values lie between i and end, and gives it their mask.
func maskedTail(i, end reg.Register, body func(mask Mem)) {
	minusCount, masks := copied(i), GP64()
	SUBQ(end, minusCount)
	unless(JZ, func() {
		LEAQ(firstLanes(0), masks)
		LEAQ(at(masks, minusCount), masks)
		body(Mem{Base: masks})
	})
}

type loader func(from Mem, to vector)

func loadAll(from Mem, to vector) { VMOVUPD(from, to) }

// loadMasked reads only the mask's lanes, and zeroes the others.
func loadMasked(mask Mem) loader {
	return func(from Mem, to vector) {
		VMOVUPD(mask, to)
		VMASKMOVPD(from, to, to)
	}
}

// load reads count values and zeroes the other lanes.
func load(count int, from Mem, to vector) {
	switch count {
	case 1:
		VMOVSD(from, to.AsX())
	case 2:
		VMOVUPD(from, to.AsX())
	case 3:
		loadMasked(firstLanes(count))(from, to)
	default:
		VMOVUPD(from, to)
	}
}

// store writes count values, and may clobber from. Masked stores are too slow on AMD processors.
func store(count int, from vector, to Mem) {
	switch count {
	case 1:
		VMOVSD(from.AsX(), to)
	case 2:
		VMOVUPD(from.AsX(), to)
	case 3:
		VMOVUPD(from.AsX(), to)
		VEXTRACTF128(U8(1), from, from.AsX())
		VMOVSD(from.AsX(), to.Offset(16))
	default:
		VMOVUPD(from, to)
	}
}

// source returns count values as an operand, loading them into spare if they are not a whole vector.
func source(count int, from Mem, spare vector) Op {
	if count == lanes {
		return from
	}
	load(count, from, spare)
	return spare
}

func zero(vectors ...vector) {
	for _, v := range vectors {
		VXORPD(v, v, v)
	}
}

// fold leaves op(op(v₀, v₁), op(v₂, v₃)) of the lanes of vectors[k] in lane k of vectors[0].
// It takes one to four vectors and clobbers them.
func fold(op func(...Op), vectors []vector, spare vector) {
	pairUp := func(pair []vector) {
		first, second := pair[0], pair[len(pair)-1]
		VSHUFPD(U8(0b0101), second, first, spare)
		VBLENDPD(U8(0b1010), second, first, first)
		op(spare, first, first)
	}
	low, high := vectors[0], vectors[0]
	pairUp(vectors[:min(2, len(vectors))])
	if len(vectors) > 2 {
		high = vectors[2]
		pairUp(vectors[2:])
	}
	VPERM2F128(U8(0x21), high, low, spare)
	VBLENDPD(U8(0b1100), high, low, low)
	op(spare, low, low)
}

// elementwise covers n values with bodies that each handle count = 4, 2 or 1 values of its slices.
func elementwise(n reg.Register, body func(count int, in func(slice reg.Register) Mem)) {
	i := zeroed()
	span := func(size int) {
		for done := 0; done < size; done += lanes {
			body(min(size, lanes), func(slice reg.Register) Mem { return at(slice, i).Offset(8 * done) })
		}
	}
	loop(i, n, 16, func() { span(16) })
	leftovers(i, n, []int{8, 4, 2, 1}, span)
}
