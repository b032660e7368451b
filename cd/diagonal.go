package cd

import (
	"math"

	"l0bnb/core/design"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

// ShiftDiagonal moves curvature from XᵀX into the ridge. For a diagonal D with XᵀX − D positive
// semidefinite, ½βᵀ(XᵀX − D)β + Σ(λ2 + Dj/2)·βj² is the same objective, and the greater ridge has
// a tighter perspective. The set must be complete. Dependent columns leave nothing to move.
func (w *WorkingSet) ShiftDiagonal() {
	count := w.Len()
	if count == 0 || count > w.Design.Rank {
		return
	}
	h := &inverse{stride: matrix.Stride(count)}
	h.values = memory.Make[float64](w.Design.Arena, count*h.stride)
	defer memory.Free(w.Design.Arena, h.values)
	shifts := w.findShifts(h)
	if shifts == nil || !w.staysDefinite(shifts, h.values, h.stride) {
		return
	}
	for slot, shift := range shifts {
		c := &w.columns[slot]
		c.shift = shift * c.norm * c.norm
	}
}

// correlations writes the start of one row of the Gram matrix of unit columns.
func (w *WorkingSet) correlations(dst []float64, slot int) []float64 {
	for j, product := range w.products.row(int32(slot))[:len(dst)] {
		dst[j] = product / (w.columns[slot].norm * w.columns[j].norm)
	}
	return dst
}

// findShifts does coordinate ascent on Σ log Dj + barrier·log det(C − D) for the correlations C,
// with a falling barrier. It returns nil if C is singular, or after a stop.
func (w *WorkingSet) findShifts(h *inverse) []float64 {
	count := w.Len()
	border, solved := make([]float64, count), make([]float64, count)
	for slot := range count {
		h.multiply(solved[:slot], w.correlations(border[:slot], slot))
		pivot := 1 - kernel.Dot(border[:slot], solved[:slot])
		if !(pivot > 1e-9) || w.Design.Crew.Stopped() {
			return nil
		}
		h.add(slot, solved[:slot], pivot)
	}
	shifts := make([]float64, count)
	for _, barrier := range []float64{6, 3, 1.5, 0.8, 0.4, 0.2, 0.1, 0.05} {
		for j := range count {
			if w.Design.Crew.Stopped() {
				return nil
			}
			step := min(0.5, (1-barrier*h.diagonal(j)*shifts[j])/(1+barrier)) / h.diagonal(j)
			if step = max(step, -shifts[j]); h.bend(j, -step, nil) {
				shifts[j] += step
			}
		}
	}
	return shifts
}

// staysDefinite proves C − D positive definite: its Cholesky factorisation succeeds with the diagonal
// lowered by more than rounding can make up. It goes row by row so that it can be stopped.
func (w *WorkingSet) staysDefinite(shifts, factor []float64, stride int) bool {
	margin := 4 * float64(len(shifts)*len(shifts)+8) * design.Epsilon
	for i, shift := range shifts {
		row := w.correlations(factor[i*stride:][:i], i)
		for j := range row {
			row[j] = (row[j] - kernel.Dot(row[:j], factor[j*stride:][:j])) / factor[j*stride+j]
		}
		pivot := 1 - shift - margin - kernel.Dot(row, row)
		if !(pivot > 0) || w.Design.Crew.Stopped() {
			return false
		}
		factor[i*stride+i] = math.Sqrt(pivot)
	}
	return true
}
