package summary

import (
	"math"
	"slices"

	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/rounding"
)

// Amplification bounds the length of a fit's coefficients on columns of unit norm, as a multiple of ‖y‖, for the X of a
// Problem. It goes through the columns in order, and passes over those that are unwanted, and those that lie in the span of
// earlier ones to within a summary's own error. It returns +∞ after a stop.
func Amplification(x matrix.Matrix, wanted func(col int) bool, stopped func() bool) float64 {
	n, p := x.Dims()
	var basis [][]float64
	t, scratch := newTriangle(p), make([]float64, matrix.Stride(n))
	for col := range p {
		v := slices.Clone(matrix.ReadColumn(x, scratch, 0, n, col))
		norm, row := math.Sqrt(kernel.Dot(v, v)), t.Row(len(basis))
		if stopped() {
			return math.Inf(1)
		}
		if norm == 0 || !wanted(col) {
			continue
		}
		kernel.Standardise(v, v, 0, 0, 1/norm, nil)
		for i, q := range basis {
			row[i] = kernel.Dot(q, v)
			kernel.Axpy(v, -row[i], q)
		}
		if left := math.Sqrt(kernel.Dot(v, v)); left > 2*rounding.Summary {
			kernel.Standardise(v, v, 0, 0, 1/left, nil)
			row[len(basis)], basis = left, append(basis, v)
		}
	}
	// The other eigenvalues of the correlations add up to less than their order, so their inverses to at least that less 2.
	t.order = len(basis)
	return math.Sqrt(max(1, t.inverseTrace()-float64(t.order-2)))
}

// LeastResidual is a share of ‖y‖ that no fit to a Problem's y leaves less than.
func (s *Summary) LeastResidual(y []float64) float64 {
	return math.Abs(y[s.order-1]) / math.Sqrt(max(kernel.Dot(y, y), rounding.LeastNormal))
}
