// Package shift moves curvature from XᵀX into the ridge. For a diagonal D with XᵀX − D positive
// semidefinite, ½βᵀ(XᵀX − D)β + Σ(λ2 + Dj/2)·βj² is the same objective, and the greater ridge has a
// tighter perspective. It sets the Shift of a complete working set's columns, and nothing else.
package shift

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"l0bnb/cd/workset"
	"l0bnb/core/cholesky"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
	"l0bnb/core/rounding"
)

// shifter works on the correlations C, so its shifts are shares of a column's squared norm.
type shifter struct {
	w     *workset.Set
	slots []int32
	cholesky.Matrix
}

// Evenly shifts every column by most of the least eigenvalue, for the cost of two factorisations.
func Evenly(w *workset.Set) error { return apply(w, (*shifter).evenShifts) }

// Best finds much greater shifts where some columns are more collinear than others, for about twenty
// times the cost.
func Best(w *workset.Set) error { return apply(w, (*shifter).bestShifts) }

// apply leaves the set as it is where the columns are dependent.
func apply(w *workset.Set, find func(*shifter) ([]float64, error)) (err error) {
	count := w.Len()
	if count == 0 || count > w.Design.Rank {
		return nil
	}
	s := &shifter{w: w, Matrix: cholesky.Matrix{Order: count, Stride: matrix.Stride(count)}}
	if s.Values, err = memory.Make[float64](w.Design.Arena, count*s.Stride); err != nil {
		return err
	}
	defer memory.Free(w.Design.Arena, s.Values)
	for slot := range int32(count) {
		s.slots = append(s.slots, slot)
	}
	shifts, err := find(s)
	for try := 0; try < 3 && shifts != nil && err == nil; try++ {
		var definite bool
		if definite, err = s.factor(shifts); definite {
			for slot, share := range shifts {
				c := w.At(int32(slot))
				c.Shift = share * c.Norm * c.Norm
			}
			break
		}
		floats.Scale(0.6, shifts)
	}
	return err
}

// factor proves C − D positive definite: its Cholesky factorisation succeeds with the diagonal lowered
// by more than the errors of C and of the factorisation can make up.
func (s *shifter) factor(shifts []float64) (bool, error) {
	lowering := rounding.Elimination(s.w.Design.N, s.Order)
	err := s.w.Design.Crew.Split(s.Order, 64, func(_, from, to int) {
		for i := from; i < to; i++ {
			s.w.Correlations(s.Row(i), int32(i), s.slots[:i])[i] = 1 - shifts[i] - lowering
		}
	})
	if err != nil {
		return false, err
	}
	return s.Factor(s.w.Design.Crew)
}

// evenShifts estimates the least eigenvalue by inverse iteration, which comes to it from above.
func (s *shifter) evenShifts() ([]float64, error) {
	const steps, share = 16, 0.85
	v := make([]float64, s.Order)
	if definite, err := s.factor(v); !definite {
		return nil, err
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range v {
		v[i] = rng.NormFloat64()
	}
	for range steps {
		if s.w.Design.Crew.Stopped() {
			return nil, parallel.ErrStopped
		}
		floats.Scale(1/floats.Norm(v, 2), v)
		s.Forward(v)
		s.Backward(v)
	}
	return slices.Repeat([]float64{share / math.Sqrt(kernel.Dot(v, v))}, s.Order), nil
}
