package hostile

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// keep lowers a diagonal by a million times its rounding.
const keep = 1 - 1e-9

// roughFit bounds the loss of a stack of columns from below, by a Cholesky factorisation in float64. It only
// spares exact fits: a fault in it could hide a rival, and never make one up.
type roughFit struct {
	gram, factor [][]float64
	lambda2      float64
	chosen       []int
	along        []float64
}

func (o *Oracle) newRoughFit(lambda2 float64) *roughFit {
	p := len(o.Cols)
	f := &roughFit{gram: make([][]float64, p+1), lambda2: lambda2, chosen: make([]int, p), along: make([]float64, p)}
	for i, a := range o.columns {
		for _, b := range o.columns {
			f.gram[i] = append(f.gram[i], floats.Dot(a.approx, b.approx))
		}
		f.factor = append(f.factor, make([]float64, i+1))
	}
	return f
}

// empty returns the bound with no columns.
func (f *roughFit) empty() float64 {
	y := len(f.chosen)
	return keep * f.gram[y][y] / 2
}

// add puts col on top of the first size columns, whose bound is loss, and returns the new bound.
func (f *roughFit) add(size, col int, loss float64) float64 {
	return f.addPulled(size, col, f.gram[col][len(f.chosen)], loss)
}

// within bounds the loss of columns in their boxes. Any force that pushes a coefficient back from an end of its box
// gives a Lagrangian, and coordinate descent finds good ones.
func (f *roughFit) within(cols []int, lower, upper []float64) float64 {
	const sweeps = 30
	y, beta, forces := len(f.chosen), make([]float64, len(cols)), make([]float64, len(cols))
	for step := range sweeps * len(cols) {
		a := step % len(cols)
		i := cols[a]
		curve, u := f.gram[i][i]+2*f.lambda2, f.gram[i][y]+f.gram[i][i]*beta[a]
		for b, j := range cols {
			u -= f.gram[i][j] * beta[b]
		}
		if free := u / curve; !math.IsNaN(free - free) {
			beta[a] = max(lower[i], min(upper[i], free))
			forces[a] = (free - beta[a]) * curve
		}
	}
	work := floats.Dot(forces, beta) // each force is zero, or has the sign of the end that β is at
	loss := f.empty() - work/keep
	for a, col := range cols {
		loss = f.addPulled(a, col, f.gram[col][y]-forces[a], loss)
	}
	return loss
}

// addPulled is add for a column whose product with y is taken to be u.
func (f *roughFit) addPulled(size, col int, u, loss float64) float64 {
	products := f.gram[col]
	row, pivot := f.factor[size], keep*(products[col]+2*f.lambda2)
	for a, other := range f.chosen[:size] {
		row[a] = (products[other] - floats.Dot(row[:a], f.factor[a][:a])) / f.factor[a][a]
		pivot, u = pivot-row[a]*row[a], u-row[a]*f.along[a]
	}
	if products[col] == 0 {
		pivot = 1
	}
	f.chosen[size], row[size], f.along[size] = col, math.Sqrt(pivot), u/math.Sqrt(pivot)
	if loss -= f.along[size] * f.along[size] / 2; loss > 0 {
		return loss
	}
	return 0
}
