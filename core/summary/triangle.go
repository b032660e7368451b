package summary

import (
	"math"

	"l0bnb/core/cholesky"
	"l0bnb/core/kernel"
)

// triangle is R. Its Row(j) is column j of R, down to the diagonal.
type triangle struct {
	cholesky.Matrix
	order int
}

func newTriangle(order int) triangle {
	return triangle{cholesky.Matrix{Values: make([]float64, order*order), Order: order, Stride: order}, order}
}

// absorb makes R that of its own rows and some more, which are stored by column and are overwritten. Householder's
// reflections move each column by a few ε of its norm, however nearly the columns depend on one another.
func (t triangle) absorb(rows []float64, stride, height int) {
	// Less than this is nothing beside any norm that Problem accepts, and its square root would lack digits.
	const negligible = 1e-280
	dots := make([]float64, t.order)
	for j := range t.order {
		v, later := rows[j*stride:][:height], dots[j:]
		clear(later)
		if kernel.Products(later, 1, rows[j*stride:], len(later), v, 1, stride, height); later[0] < negligible {
			continue
		}
		// The reflection along (head, v) takes (R[j,j], v) to (−norm, 0). Row j is then negated.
		diagonal := &t.Row(j)[j]
		norm := math.Sqrt(*diagonal**diagonal + later[0])
		head := *diagonal + norm
		*diagonal = norm
		for k := j + 1; k < t.order; k++ {
			entry := &t.Row(k)[j]
			along := (*entry + dots[k]/head) / norm
			*entry = along*head - *entry
			kernel.Axpy(rows[k*stride:][:height], -along, v)
		}
	}
}

// addProducts adds the inner products of some rows to a triangle that holds such products.
func (t triangle) addProducts(rows []float64, stride, height int) {
	const tile = 12
	for top := 0; top < t.order; top += tile {
		end := min(t.order, top+tile)
		kernel.Products(t.Values[top*t.order:], t.order, rows[top*stride:], end-top, rows, end, stride, height)
	}
}

// factorProducts turns inner products into R, at a small share of the cost of reflections. Their errors of a few ε
// change a squared norm by that share over the least eigenvalue of the correlations. So it gives up, and reports false,
// unless the trace of their inverse shows that no column comes near the span of the others.
func (t triangle) factorProducts() bool {
	const leastSquares, mostTrace, tracePerColumn = 1e-250, 2000, 4
	norms := make([]float64, t.order)
	for i := range t.order {
		row := t.Row(i)
		if row[i] != 0 && row[i] < leastSquares {
			return false
		}
		norms[i] = math.Sqrt(row[i])
		for j := range i {
			if row[j] != 0 {
				row[j] /= norms[i] * norms[j]
			}
		}
		row[i] = 1
	}
	if !t.FactorSmall() || !(t.inverseTrace() <= mostTrace+tracePerColumn*float64(t.order)) {
		return false
	}
	for i, norm := range norms {
		kernel.Standardise(t.Row(i), t.Row(i), 0, 0, norm, nil)
	}
	return true
}

func (t triangle) inverseTrace() (trace float64) {
	unit := make([]float64, t.order)
	for j := range t.order {
		rest := cholesky.Matrix{Values: t.Values[j*t.Stride+j:], Order: t.order - j, Stride: t.Stride}
		clear(unit)
		unit[j] = 1
		rest.Forward(unit[j:])
		trace += kernel.Dot(unit[j:], unit[j:])
	}
	return trace
}
