package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// How many bytes ahead to fetch X. Past a column's end this usually reaches the next column.
const streamAhead = 4096

func moments() {
	function("momentsAVX2", "(x []float64, shift float64, rootW, y []float64) (sum, squares, dot float64)")
	withAndWithoutWeights(func(rootW reg.Register) {
		x, y, n, i := base("x"), base("y"), length("x"), zeroed()
		even, odd, shift, d, other := ymm[:3], ymm[3:6], ymm[6], ymm[7], ymm[8]
		zero(ymm[:6]...)
		VBROADCASTSD(address("shift"), shift)
		add := func(sums []vector, read loader, offset int) {
			read(at(x, i).Offset(offset), d)
			VSUBPD(shift, d, d)
			if rootW == nil {
				VADDPD(d, sums[0], sums[0])
			} else {
				read(at(rootW, i).Offset(offset), other)
				VMULPD(other, d, d)
				VFMADD231PD(other, d, sums[0])
			}
			VFMADD231PD(d, d, sums[1])
			read(at(y, i).Offset(offset), other)
			VFMADD231PD(other, d, sums[2])
		}
		loop(i, n, 2*lanes, func() {
			PREFETCHT0(at(x, i).Offset(streamAhead))
			add(even, loadAll, 0)
			add(odd, loadAll, vectorBytes)
		})
		PREFETCHT0(at(x, i).Offset(streamAhead))
		leftovers(i, n, []int{lanes}, func(int) { add(even, loadAll, 0) })
		maskedTail(i, n, func(mask Mem) {
			VANDPD(mask, shift, shift)
			add(odd, loadMasked(mask), 0)
		})
		for k, sum := range even {
			VADDPD(odd[k], sum, sum)
			fold(VADDPD, even[k:k+1], other)
			result, err := ReturnIndex(k).Resolve()
			if err != nil {
				panic(err)
			}
			VMOVSD(sum.AsX(), result.Addr)
		}
	})
}

func standardise() {
	function("standardiseAVX2", "(dst, x []float64, high, low, scale float64, rootW []float64)")
	standardised(func(count int, value vector, to Mem) { store(count, value, to) })
}

func quantize() {
	function("quantizeAVX2", "(dst []int16, x []float64, high, low, scale float64, rootW []float64)")
	standardised(func(count int, value vector, to Mem) {
		to.Scale, to.Disp = 2, to.Disp/4 // from the place of a float64 to that of an int16
		packed := value.AsX()
		VCVTPD2DQY(value, packed)
		VPACKSSDW(packed, packed, packed)
		switch count {
		case 1:
			VPEXTRW(U8(0), packed, to)
		case 2:
			VMOVD(packed, to)
		default:
			VMOVQ(packed, to)
		}
	})
}

// standardised hands ((x−high)−low)·rootW·scale to write, a few values at a time.
func standardised(write func(count int, value vector, to Mem)) {
	high, low, scale, value, spare := ymm[0], ymm[1], ymm[2], ymm[3], ymm[4]
	VBROADCASTSD(address("high"), high)
	VBROADCASTSD(address("low"), low)
	VBROADCASTSD(address("scale"), scale)
	withAndWithoutWeights(func(rootW reg.Register) {
		dst, x := base("dst"), base("x")
		elementwise(length("x"), func(count int, in func(reg.Register) Mem) {
			if count == lanes && in(x).Disp%lineBytes == 0 {
				PREFETCHT0(in(x).Offset(streamAhead))
			}
			load(count, in(x), value)
			VSUBPD(high, value, value)
			VSUBPD(low, value, value)
			if rootW != nil {
				VMULPD(source(count, in(rootW), spare), value, value)
			}
			VMULPD(scale, value, value)
			write(count, value, in(dst))
		})
	})
}
