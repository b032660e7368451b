package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

const mostExponent = 700

// constants holds each value in all four lanes, so that any instruction can read it.
var constants = map[uint64]Mem{}

func constant(value float64) Mem { return constants[math.Float64bits(value)] }

const (
	// Adding rounder leaves a whole number in the low bits.
	rounder = 0x1.8p52
	ln2High = 0x1.62e42fefa39efp-1
	ln2Low  = math.Ln2 - ln2High
)

// expSeries is Taylor's, which is good to 2⁻⁵⁷ within ±ln(2)/2.
func expSeries() []float64 {
	series := []float64{1}
	for k, factorial := 1.0, 1.0; k <= 13; k++ {
		factorial *= k
		series = append(series, 1/factorial)
	}
	return series
}

// logSeries is that of 2·atanh(s)/s in s², which is good to 2⁻⁵⁸ for s up to ⅓.
func logSeries() (series []float64) {
	for k := range 17 {
		series = append(series, 2/float64(2*k+1))
	}
	return series
}

func declareConstants() {
	table := GLOBL("constants", RODATA|NOPTR)
	values := []float64{math.Copysign(0, -1), mostExponent, -mostExponent, rounder, math.Log2E, ln2High, ln2Low}
	for _, value := range append(append(values, expSeries()...), logSeries()...) {
		bits, offset := math.Float64bits(value), vectorBytes*len(constants)
		if _, known := constants[bits]; known {
			continue
		}
		constants[bits] = table.Offset(offset)
		for lane := range lanes {
			DATA(offset+8*lane, U64(bits))
		}
	}
}

// polynomial sums the even and the odd terms apart, which halves the chain of dependent steps. It uses ymm[14:].
func polynomial(series []float64, x, sum vector) {
	square, halves := ymm[14], []vector{sum, ymm[15]}
	VMULPD(x, x, square)
	for k := len(series) - 1; k >= 0; k-- {
		if k >= len(series)-2 {
			VMOVUPD(constant(series[k]), halves[k%2])
		} else {
			VFMADD213PD(constant(series[k]), square, halves[k%2])
		}
	}
	VFMADD231PD(x, halves[1], sum)
}

// exponential takes an x of at most mostExponent as k·ln 2 + r, and adds k to the exponent of eʳ. It
// clobbers x and uses ymm[12:].
func exponential(x, result vector) {
	rounded, k := ymm[12], ymm[13]
	VMOVUPD(constant(-mostExponent), k)
	VMAXPD(x, k, x) // in this order a NaN stays
	VMOVUPD(constant(rounder), rounded)
	VFMADD231PD(constant(math.Log2E), x, rounded)
	VSUBPD(constant(rounder), rounded, k)
	VFNMADD231PD(constant(ln2High), k, x)
	VFNMADD231PD(constant(ln2Low), k, x)
	polynomial(expSeries(), x, result)
	VPSLLQ(U8(52), rounded, rounded)
	VPADDQ(constant(1), rounded, rounded)
	VMULPD(rounded, result, result)
}

// eachVector is elementwise for long bodies, which it does not unroll.
func eachVector(n reg.Register, body func(count int, i reg.Register)) {
	i := zeroed()
	loop(i, n, lanes, func() { body(lanes, i) })
	leftovers(i, n, []int{2, 1}, func(size int) { body(size, i) })
	finish()
}

func exp() {
	function("expAVX2", "(dst, x []float64)")
	dst, x := base("dst"), base("x")
	value, result, most := ymm[0], ymm[1], ymm[2]
	VMOVUPD(constant(mostExponent), most)
	eachVector(length("dst"), func(count int, i reg.Register) {
		load(count, at(x, i), value)
		VMINPD(value, most, value)
		exponential(value, result)
		store(count, result, at(dst, i))
	})
}

func logistic() {
	function("logisticAVX2", "(loss, miss, variance, margin []float64)")
	loss, miss, variance, margin := base("loss"), base("miss"), base("variance"), base("margin")
	m, x, odds, likelier, rarer, s, sum, none := ymm[0], ymm[1], ymm[2], ymm[3], ymm[4], ymm[5], ymm[6], ymm[7]
	zero(none)
	eachVector(length("loss"), func(count int, i reg.Register) {
		load(count, at(margin, i), m)
		VORPD(constant(math.Copysign(0, -1)), m, x)
		exponential(x, odds)
		// log(1 + odds) = 2·atanh(s), where s = odds/(2 + odds).
		VADDPD(constant(2), odds, s)
		VDIVPD(s, odds, s)
		VMOVUPD(constant(1), likelier)
		VADDPD(likelier, odds, x)
		VDIVPD(x, likelier, likelier)
		VMULPD(likelier, odds, rarer)
		VBLENDVPD(m, likelier, rarer, x)
		store(count, x, at(miss, i))
		VMULPD(likelier, rarer, x)
		store(count, x, at(variance, i))
		VMULPD(s, s, x)
		polynomial(logSeries(), x, sum)
		VMINPD(m, none, m)
		VFMSUB213PD(m, s, sum)
		store(count, sum, at(loss, i))
	})
}
