package shift

import (
	"slices"

	"l0bnb/cd/inverse"
	"l0bnb/core/kernel"
	"l0bnb/core/parallel"
)

// blockSize is how many steps of the ascent share one pass over the inverse.
const blockSize = 24

// bestShifts does coordinate ascent on Σ log Dj + barrier·log det(C − D), with a falling barrier.
func (s *shifter) bestShifts() ([]float64, error) {
	h, err := s.invert()
	if h == nil {
		return nil, err
	}
	shifts, columns := make([]float64, s.Order), make([]float64, blockSize*s.Order)
	for _, barrier := range []float64{6, 3, 1.5, 0.8, 0.4, 0.2, 0.1, 0.05} {
		for first := 0; first < s.Order; first += blockSize {
			block := updates{columns: columns, order: s.Order}
			for j := first; j < min(first+blockSize, s.Order); j++ {
				if s.isTied(j) {
					continue
				}
				column := block.next(h, j)
				step := max(min(0.5, (1-barrier*column[j]*shifts[j])/(1+barrier))/column[j], -shifts[j])
				if divisor := 1 - step*column[j]; divisor > 0 {
					shifts[j] += step
					block.keep(step / divisor)
				}
			}
			if err := block.apply(h, s.w.Design.Crew); err != nil {
				return nil, err
			}
		}
	}
	return shifts, nil
}

// invert returns the inverse of the correlations, or nil where they are close to singular.
func (s *shifter) invert() (*inverse.Matrix, error) {
	h := &inverse.Matrix{Values: s.Values, Stride: s.Stride}
	border, solved := make([]float64, s.Order), make([]float64, s.Order)
	for slot := range s.Order {
		if s.w.Design.Crew.Stopped() {
			return nil, parallel.ErrStopped
		}
		h.Multiply(solved[:slot], s.w.Correlations(border[:slot], s.slots[slot], s.slots[:slot]))
		pivot := 1 - kernel.Dot(border[:slot], solved[:slot])
		if !(pivot > 1e-9) {
			return nil, nil
		}
		h.Add(slot, solved[:slot], pivot)
	}
	return h, nil
}

// updates are the terms weight·c·cᵀ that the inverse has yet to take in.
type updates struct {
	columns []float64 // each c
	order   int
	weights []float64
	index   []int32 // 0, 1, 2, …
}

// next returns a column of the inverse as it is with the updates so far.
func (u *updates) next(h *inverse.Matrix, at int) []float64 {
	column := u.columns[len(u.weights)*u.order:][:u.order]
	copy(column, h.Column(at))
	u.addRow(column, at, slices.Clone(u.weights))
	return column
}

// keep adds the update whose c is the last column returned.
func (u *updates) keep(weight float64) {
	u.weights, u.index = append(u.weights, weight), append(u.index, int32(len(u.index)))
}

func (u *updates) addRow(dst []float64, row int, coef []float64) {
	for k, weight := range u.weights {
		coef[k] = weight * u.columns[k*u.order+row]
	}
	kernel.Combine(dst, coef, u.columns, u.order, u.index)
}

func (u *updates) apply(h *inverse.Matrix, crew *parallel.Crew) error {
	return crew.Split(u.order, 128, func(_, from, to int) {
		var coef [blockSize]float64
		for row := from; row < to; row++ {
			u.addRow(h.Values[row*h.Stride:][:row+1], row, coef[:])
		}
	})
}
