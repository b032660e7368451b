package cd

import (
	"math"

	"gonum.org/v1/gonum/mat"

	"l0bnb/core/design"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
)

// ShiftDiagonal moves curvature from XᵀX into the ridge. For a diagonal D with XᵀX − D positive
// semidefinite, ½βᵀ(XᵀX − D)β + Σ(λ2 + Dj/2)·βj² is the same objective, and the greater ridge has
// a tighter perspective. The set must be complete. Dependent columns leave nothing to move.
func (w *WorkingSet) ShiftDiagonal() {
	count := w.Len()
	if count == 0 || count > w.Design.Rank {
		return
	}
	shifts := make([]float64, count) // for columns of unit norm
	var factor mat.Cholesky
	var inverse mat.SymDense
	if !factor.Factorize(w.correlations(shifts, 1e-10)) || factor.InverseTo(&inverse) != nil {
		return
	}
	stride := matrix.Stride(count)
	h := inverseOf(&inverse, stride)
	// Coordinate ascent on Σ log Dj + barrier·log det(XᵀX − D), with a falling barrier.
	for _, barrier := range []float64{8, 4, 2, 1, 1, 0.5, 0.5, 0.25, 0.25, 0.125, 0.125, 0.06} {
		for j := range count {
			step := min(0.5, (1-barrier*h.diagonal(j)*shifts[j])/(1+barrier)) / h.diagonal(j)
			kernel.RankOne(h.values, stride, step/(1-step*h.diagonal(j)), h.column(j))
			shifts[j] += step
		}
		if w.Design.Crew.Stopped() {
			return
		}
	}
	// A Cholesky factorisation that succeeds with this margin proves the matrix positive definite.
	if !factor.Factorize(w.correlations(shifts, 4*float64(count*count+8)*design.Epsilon)) {
		return
	}
	for slot, shift := range shifts {
		c := &w.columns[slot]
		c.shift = math.Max(0, shift) * c.norm * c.norm
	}
}

// correlations returns the Gram matrix of unit columns, less shifts and margin on its diagonal.
func (w *WorkingSet) correlations(shifts []float64, margin float64) *mat.SymDense {
	result := mat.NewSymDense(w.Len(), nil)
	for i, c := range w.columns {
		for j, product := range w.products.row(int32(i))[:i] {
			result.SetSym(i, j, product/(c.norm*w.columns[j].norm))
		}
		result.SetSym(i, i, 1-math.Max(0, shifts[i])-margin)
	}
	return result
}

func inverseOf(dense *mat.SymDense, stride int) *inverse {
	count := dense.SymmetricDim()
	h := &inverse{values: make([]float64, count*stride), stride: stride, members: make([]int, count)}
	for i := range count {
		for j := range i + 1 {
			h.values[i*stride+j] = dense.At(i, j)
		}
	}
	return h
}
