// Package rounding holds every tolerance that the proof rests on. Any other constant in the solver
// is tuning: it chooses a method or an order of work, and a poor value costs only time.
//
// It touches no data. Errors are given for columns of unit norm, and scale with the norms.
package rounding

import (
	"math"

	"l0bnb/core/kernel"
)

const (
	// Epsilon is the spacing of float64 at 1. One operation errs by at most half of it, relatively.
	Epsilon = 0x1p-52
	// Epsilon32 is the same for float32.
	Epsilon32 = 0x1p-23
	// DoubleEpsilon bounds the relative error of one operation of package double.
	DoubleEpsilon = 0x1p-102
	// Elementary bounds the relative error of kernel.Exp and kernel.Logistic, and of Go's logarithms.
	Elementary = 8 * Epsilon
	// LeastNormal is the least float64 that has all its digits.
	LeastNormal = 0x1p-1022
)

// These three say what the problem is. The manual states them under "What a proof covers".
const (
	// LastBit is the range, as a share of its size, within which a centred column is constant.
	LastBit = 2 * Epsilon
	// Grain is the distance from the span of other columns, as a share of its norm, within which a
	// column is taken to lie in that span, as degrees Fahrenheit do beside degrees Celsius. It is
	// only ever measured on the data, since inner products cannot show so small a distance.
	Grain = 0x1p-43
	// Floor is the gap, as a share of ‖y‖², that counts as none. An exact fit has no relative gap.
	Floor = 1e-11
)

// standardising bounds the error of a standardised value: two subtractions, two products and a root.
// The error of a mean is orthogonal to all that is centred, so it enters products only squared.
const standardising = 2.5 * Epsilon

// Product bounds the error of an inner product of two standardised columns from kernel.Products.
func Product(rows int) float64 { return 2*standardising + float64(kernel.ProductDepth(rows))*Epsilon/2 }

// Dot bounds the error of an inner product with a standardised column, summed in any order.
func Dot(rows int) float64 { return 2*standardising + float64(rows+1)*Epsilon/2 }

// Norm bounds the relative error of a squared norm from the survey, whose sum of squares may be 64 times
// the centred one.
func Norm(rows int) float64 { return 128 * Dot(rows) }

// Residual bounds the error of y − Xβ formed from the data with so many nonzeros, as a share of
// size = ‖y‖ + Σ|βj|·‖xj‖.
func Residual(nonzeros int) float64 { return standardising + float64(nonzeros+1)*Epsilon/2 }

// Sum bounds the relative error of a sum of so many terms of one sign, and of a few operations on it.
func Sum(terms int) float64 { return float64(terms+8) * Epsilon / 2 }

// Gradient bounds the error of xᵀ(y − Xβ) formed from inner products, as a share of size.
func Gradient(rows, nonzeros int) float64 { return Product(rows) + float64(nonzeros+2)*Epsilon/2 }

// Elimination returns the share of its diagonal to take off a Gram matrix of some order, so that a
// Cholesky factorisation in float64 understates every quadratic form. The factorisation is exact for
// a matrix whose entries are off by (order+4)·ε/2 beside their own error, and such errors move
// vᵀGv by at most order·Σ Gjj·vj² times that.
func Elimination(rows, order int) float64 {
	return float64(order) * (Product(rows) + float64(order+4)*Epsilon)
}

// WeightedElimination is Elimination for products that have a weight on each row and are summed in any order. It also
// covers solving with the factor.
func WeightedElimination(rows, order int) float64 {
	return 4 * float64(order) * (Dot(rows) + float64(order+4)*Epsilon)
}

// PreciseSum bounds the error of a sum of so many products in package double, as a share of the sum of their sizes. It
// covers standardising the factors in that arithmetic.
func PreciseSum(terms int) float64 { return float64(terms+16) * DoubleEpsilon }

// PreciseElimination is WeightedElimination in package double.
func PreciseElimination(rows, order int) float64 {
	return float64(order) * (PreciseSum(rows) + 4*PreciseSum(order))
}

// Summary is how far package summary is taken to move the columns, as a share of their norms. Unlike the others it is
// not the worst case, which grows with the numbers of rows and columns, but several times what its tests meet.
const Summary = 32 * Epsilon

// Minor covers the rounding of a determinant of order 3 whose entries are at most 1 in size.
const Minor = 64 * Epsilon

// Sketch bounds the error in the cosine of two vectors that were scaled to the norm scale and rounded
// to integers. That moves a unit vector by at most h = √rows / 2·scale, and a product by 2h + h².
func Sketch(rows int, scale float64) float64 {
	h := math.Sqrt(float64(rows)) / (2 * scale)
	return 2*h + h*h + 4*Dot(rows)
}

// Reach covers the rounding of a cosine that gradient screening keeps in float32, and of the sums behind it.
const Reach = 1e-6

// Sine covers the error of 1 − cos² for vectors short enough to sketch, which a root would magnify.
const Sine = 1e-10

// Statement bounds how far a model's fitted values move, as a share of size, when its coefficients
// are rounded to float64 and then put into the user's units.
const Statement = 2 * Epsilon

// Link bounds the error of a linear predictor that is formed from so many columns, the offset and the intercept, as
// a share of the sum of its terms' sizes. For a count, its logarithm is among those terms.
func Link(nonzeros int) float64 { return Residual(nonzeros+10) + Elementary }

// Miss bounds the relative error of a row's residual and curvature under another loss than squared error, and
// Deviance that of the whole loss. For a count, eᵈ − 1 and eᵈ − 1 − d cancel by factors of up to 9 and 140.
const Miss = 16 * Elementary

// Deviance is described with Miss.
func Deviance(rows int) float64 {
	return 192*Elementary + Sum(kernel.ProductSpan+rows/kernel.ProductSpan)
}
