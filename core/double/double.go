// Package double computes with about 32 digits, in pairs of float64. It touches nothing else.
//
// Go fuses a product with a sum on some processors, even across an inlined call. An explicit conversion to float64
// forbids that, so one stands wherever a value is used twice and has to be the same both times.
package double

import "math"

// Float is the sum of two floats, of which Lo is below the last bit of Hi.
type Float struct{ Hi, Lo float64 }

// Of returns x exactly.
func Of(x float64) Float { return Float{Hi: float64(x)} }

// Sum returns a + b exactly.
func Sum(a, b float64) Float {
	a, b = float64(a), float64(b)
	sum := a + b
	part := sum - a
	return Float{sum, (a - (sum - part)) + (b - part)}
}

// ordered is Sum where b is the smaller.
func ordered(a, b float64) Float {
	sum := a + b
	return Float{sum, b - (sum - a)}
}

// Neg returns −x.
func (x Float) Neg() Float { return Float{-x.Hi, -x.Lo} }

// Add returns x + y.
func (x Float) Add(y Float) Float {
	high, low := Sum(x.Hi, y.Hi), Sum(x.Lo, y.Lo)
	high = ordered(high.Hi, high.Lo+low.Hi)
	return ordered(high.Hi, high.Lo+low.Lo)
}

// Sub returns x − y.
func (x Float) Sub(y Float) Float { return x.Add(y.Neg()) }

// Mul returns x·y.
func (x Float) Mul(y Float) Float { return ordered(x.product(y)) }

func (x Float) product(y Float) (high, low float64) {
	high = float64(x.Hi * y.Hi)
	return high, math.FMA(x.Hi, y.Hi, -high) + (x.Hi*y.Lo + x.Lo*y.Hi)
}

// Div returns x/y.
func (x Float) Div(y Float) Float {
	first := x.Hi / y.Hi
	return ordered(first, x.Sub(y.Mul(Of(first))).Hi/y.Hi)
}

// Sqrt returns the root of x, which is not negative.
func (x Float) Sqrt() Float {
	if x.Hi == 0 {
		return Float{}
	}
	root := Of(math.Sqrt(x.Hi))
	return ordered(root.Hi, x.Sub(root.Mul(root)).Hi/(2*root.Hi))
}

// Dot returns Σ a[i]·b[i]. Its error is relative to the terms, as in float64.
func Dot(a, b []Float) Float {
	var sum Float
	for i, x := range a {
		high, low := x.product(b[i])
		next := Sum(sum.Hi, high)
		sum = ordered(next.Hi, next.Lo+(sum.Lo+low))
	}
	return sum
}

// Axpy adds alpha·x to dst.
func Axpy(dst []Float, alpha Float, x []Float) {
	for i, y := range dst {
		high, low := alpha.product(x[i])
		next := Sum(y.Hi, high)
		dst[i] = Sum(next.Hi, next.Lo+(y.Lo+low))
	}
}
