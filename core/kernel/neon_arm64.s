//go:build !purego

#include "textflag.h"

// The kernels on float64 take four values a step, and at least one step. neon_arm64.go adds the last few values.

#define ZERO(v) VEOR v.B16, v.B16, v.B16
#define ZERO4(a, b, c, d) ZERO(a); ZERO(b); ZERO(c); ZERO(d)

// Four values are in two registers. These add x·y to the sums, and x times the scalar in every lane of s.
#define ADD_PRODUCTS(sum0, sum1, x0, x1, y0, y1) VFMLA x0.D2, y0.D2, sum0.D2; VFMLA x1.D2, y1.D2, sum1.D2
#define ADD_MULTIPLE(sum0, sum1, x0, x1, s) ADD_PRODUCTS(sum0, sum1, x0, x1, s, s)

// func quartersNEON(sums *quarters, a, b *float64, steps int)
TEXT ·quartersNEON(SB), NOSPLIT, $0-32
	MOVD sums+0(FP), R0
	MOVD a+8(FP), R1
	MOVD b+16(FP), R2
	MOVD steps+24(FP), R3
	ZERO(V4)
	ZERO(V5)

step:
	VLD1.P 32(R1), [V0.D2, V1.D2]
	VLD1.P 32(R2), [V2.D2, V3.D2]
	ADD_PRODUCTS(V4, V5, V0, V1, V2, V3)
	SUB    $1, R3
	CBNZ   R3, step
	VST1   [V4.D2, V5.D2], (R0)
	RET

// func tileNEON(sums *[2][4]quarters, a, b *float64, stride, steps int)
TEXT ·tileNEON(SB), NOSPLIT, $0-40
	MOVD sums+0(FP), R0
	MOVD a+8(FP), R1
	MOVD b+16(FP), R3
	MOVD stride+24(FP), R7
	MOVD steps+32(FP), R8
	ADD  R7<<3, R1, R2
	ADD  R7<<3, R3, R4
	ADD  R7<<3, R4, R5
	ADD  R7<<3, R5, R6
	ZERO4(V16, V17, V18, V19)
	ZERO4(V20, V21, V22, V23)
	ZERO4(V24, V25, V26, V27)
	ZERO4(V28, V29, V30, V31)

step:
	VLD1.P 32(R1), [V0.D2, V1.D2]
	VLD1.P 32(R2), [V2.D2, V3.D2]
	VLD1.P 32(R3), [V4.D2, V5.D2]
	VLD1.P 32(R4), [V6.D2, V7.D2]
	VLD1.P 32(R5), [V8.D2, V9.D2]
	VLD1.P 32(R6), [V10.D2, V11.D2]
	ADD_PRODUCTS(V16, V17, V0, V1, V4, V5)
	ADD_PRODUCTS(V18, V19, V0, V1, V6, V7)
	ADD_PRODUCTS(V20, V21, V0, V1, V8, V9)
	ADD_PRODUCTS(V22, V23, V0, V1, V10, V11)
	ADD_PRODUCTS(V24, V25, V2, V3, V4, V5)
	ADD_PRODUCTS(V26, V27, V2, V3, V6, V7)
	ADD_PRODUCTS(V28, V29, V2, V3, V8, V9)
	ADD_PRODUCTS(V30, V31, V2, V3, V10, V11)
	SUB    $1, R8
	CBNZ   R8, step
	VST1.P [V16.D2, V17.D2, V18.D2, V19.D2], 64(R0)
	VST1.P [V20.D2, V21.D2, V22.D2, V23.D2], 64(R0)
	VST1.P [V24.D2, V25.D2, V26.D2, V27.D2], 64(R0)
	VST1   [V28.D2, V29.D2, V30.D2, V31.D2], (R0)
	RET

// func addRowNEON(dst *float64, weight float64, row *float64, steps int)
TEXT ·addRowNEON(SB), NOSPLIT, $0-32
	MOVD dst+0(FP), R0
	MOVD weight+8(FP), R3
	MOVD row+16(FP), R1
	MOVD steps+24(FP), R2
	VDUP R3, V4.D2

step:
	VLD1   (R0), [V0.D2, V1.D2]
	VLD1.P 32(R1), [V2.D2, V3.D2]
	ADD_MULTIPLE(V0, V1, V2, V3, V4)
	VST1.P [V0.D2, V1.D2], 32(R0)
	SUB    $1, R2
	CBNZ   R2, step
	RET

// func addFourRowsNEON(dst *float64, weights *[4]float64, rows *[4]*float64, steps int)
TEXT ·addFourRowsNEON(SB), NOSPLIT, $0-32
	MOVD  dst+0(FP), R0
	MOVD  weights+8(FP), R6
	MOVD  rows+16(FP), R7
	MOVD  steps+24(FP), R5
	VLD4R (R6), [V16.D2, V17.D2, V18.D2, V19.D2]
	LDP   (R7), (R1, R2)
	LDP   16(R7), (R3, R4)

step:
	VLD1   (R0), [V0.D2, V1.D2]
	VLD1.P 32(R1), [V2.D2, V3.D2]
	VLD1.P 32(R2), [V4.D2, V5.D2]
	VLD1.P 32(R3), [V6.D2, V7.D2]
	VLD1.P 32(R4), [V8.D2, V9.D2]
	ADD_MULTIPLE(V0, V1, V2, V3, V16)
	ADD_MULTIPLE(V0, V1, V4, V5, V17)
	ADD_MULTIPLE(V0, V1, V6, V7, V18)
	ADD_MULTIPLE(V0, V1, V8, V9, V19)
	VST1.P [V0.D2, V1.D2], 32(R0)
	SUB    $1, R5
	CBNZ   R5, step
	RET

// func mirrorRowNEON(sums *quarters, dst *float64, weight float64, row, v *float64, steps int)
TEXT ·mirrorRowNEON(SB), NOSPLIT, $0-48
	MOVD sums+0(FP), R0
	MOVD dst+8(FP), R1
	MOVD weight+16(FP), R5
	MOVD row+24(FP), R2
	MOVD v+32(FP), R3
	MOVD steps+40(FP), R4
	VDUP R5, V8.D2
	ZERO(V6)
	ZERO(V7)

step:
	VLD1   (R1), [V0.D2, V1.D2]
	VLD1.P 32(R2), [V2.D2, V3.D2]
	VLD1.P 32(R3), [V4.D2, V5.D2]
	ADD_MULTIPLE(V0, V1, V2, V3, V8)
	ADD_PRODUCTS(V6, V7, V2, V3, V4, V5)
	VST1.P [V0.D2, V1.D2], 32(R1)
	SUB    $1, R4
	CBNZ   R4, step
	VST1   [V6.D2, V7.D2], (R0)
	RET

// Go's assembler lacks SMLAL. This adds one half of the eight int16 in Vn, times value i of Vm, to the four int32 in Vd.
#define SMLAL(d, n, half, m, i) WORD $(0x0F402000 | (half)<<30 | (i)<<20 | (m)<<16 | (n)<<5 | (d))

// The panel's even values are in V0 and V2, and its odd ones in V1 and V3. A column's pair is in Vm, and its sums start at Vd.
#define ADD_VALUE(d, m, i) SMLAL(d, i, 0, m, i); SMLAL(d+1, i, 1, m, i); SMLAL(d+2, 2+i, 0, m, i); SMLAL(d+3, 2+i, 1, m, i)
#define ADD_PAIR(d, m) ADD_VALUE(d, m, 0); ADD_VALUE(d, m, 1)

// func sketchSumsNEON(out *[6][16]int32, columns *[6][]int16, panel *int16, pairs int)
TEXT ·sketchSumsNEON(SB), NOSPLIT, $0-32
	MOVD out+0(FP), R0
	MOVD columns+8(FP), R9
	MOVD panel+16(FP), R7
	MOVD pairs+24(FP), R8
	MOVD 0(R9), R1
	MOVD 24(R9), R2
	MOVD 48(R9), R3
	MOVD 72(R9), R4
	MOVD 96(R9), R5
	MOVD 120(R9), R6
	ZERO4(V8, V9, V10, V11)
	ZERO4(V12, V13, V14, V15)
	ZERO4(V16, V17, V18, V19)
	ZERO4(V20, V21, V22, V23)
	ZERO4(V24, V25, V26, V27)
	ZERO4(V28, V29, V30, V31)
	CBZ  R8, store

pair:
	VLD2.P  32(R7), [V0.H8, V1.H8]
	VLD2.P  32(R7), [V2.H8, V3.H8]
	FMOVS.P 4(R1), F4
	FMOVS.P 4(R2), F5
	FMOVS.P 4(R3), F6
	ADD_PAIR(8, 4)
	ADD_PAIR(12, 5)
	ADD_PAIR(16, 6)
	FMOVS.P 4(R4), F4
	FMOVS.P 4(R5), F5
	FMOVS.P 4(R6), F6
	ADD_PAIR(20, 4)
	ADD_PAIR(24, 5)
	ADD_PAIR(28, 6)
	SUB     $1, R8
	CBNZ    R8, pair

store:
	VST1.P [V8.S4, V9.S4, V10.S4, V11.S4], 64(R0)
	VST1.P [V12.S4, V13.S4, V14.S4, V15.S4], 64(R0)
	VST1.P [V16.S4, V17.S4, V18.S4, V19.S4], 64(R0)
	VST1.P [V20.S4, V21.S4, V22.S4, V23.S4], 64(R0)
	VST1.P [V24.S4, V25.S4, V26.S4, V27.S4], 64(R0)
	VST1   [V28.S4, V29.S4, V30.S4, V31.S4], (R0)
	RET
