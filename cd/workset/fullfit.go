package workset

import (
	"slices"

	"l0bnb/core/cholesky"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
	"l0bnb/core/rounding"
)

// clearPivot is the least diagonal of the correlations' factor at which no column is near the others' span.
const clearPivot = 1e-3

// RegressY returns the least-squares coefficients of y on all slots, or nil unless they are clearly
// independent. It is several times faster than a Basis and Regress.
func (w *Set) RegressY(crew *parallel.Crew) (coef []float64, err error) {
	factor := cholesky.Matrix{Order: w.Len(), Stride: matrix.Stride(w.Len())}
	if factor.Values, err = memory.Make[float64](w.Design.Arena, factor.Order*factor.Stride); err != nil {
		return nil, err
	}
	defer memory.Free(w.Design.Arena, factor.Values)
	slots := w.Slots()
	for i, slot := range slots {
		w.Correlations(factor.Row(i), slot, slots[:i+1])
	}
	definite, err := factor.Factor(crew)
	if !definite || slices.ContainsFunc(slots, func(i int32) bool { return factor.Row(int(i))[i] < clearPivot }) {
		return nil, err
	}
	return w.solve(factor, slots, w.dotY), nil
}

// LeastLoss bounds the loss of every model within the set, from one factorisation with the diagonal lowered by
// rounding.Elimination. It reports false where a pivot is not positive.
func (w *Set) LeastLoss() (loss float64, ok bool, err error) {
	slots, d := slices.DeleteFunc(w.Slots(), w.IsClosed), w.Design
	count := len(slots)
	factor := cholesky.Matrix{Order: count, Stride: matrix.Stride(count)}
	if factor.Values, err = memory.Make[float64](d.Arena, count*factor.Stride); err != nil {
		return 0, false, err
	}
	defer memory.Free(d.Arena, factor.Values)
	keep := 1 - rounding.Elimination(d.N, count+1)
	along := make([]float64, count)
	for i, slot := range slots {
		row, products := factor.Row(i), w.Row(slot)
		for j, other := range slots[:i+1] {
			row[j] = products[other]
		}
		row[i], along[i] = keep*row[i], w.dotY[slot]
	}
	if ok, err = factor.Factor(d.Crew); !ok {
		return 0, false, err
	}
	factor.Forward(along)
	return max(0, keep*d.YY-kernel.Dot(along, along)) / 2, true, nil
}

// Slots lists every slot.
func (w *Set) Slots() []int32 {
	slots := make([]int32, w.Len())
	for slot := range slots {
		slots[slot] = int32(slot)
	}
	return slots
}
