// Package shift moves curvature from XᵀX into the ridge. For a diagonal D with XᵀX − D positive
// semidefinite, ½βᵀ(XᵀX − D)β + Σ(λ2 + Dj/2)·βj² is the same objective, and the greater ridge has a
// tighter perspective. It sets the Shift of a complete working set's columns, and has the set mark its ties.
//
// Columns that are held at zero play no part. Tied ones, which depend on one another, get no shift. Each β
// then has a twin on the independent columns with the same Xβ and the same βᵀDβ, so XᵀX − D is semidefinite
// if its part on those columns is.
package shift

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"l0bnb/cd/workset"
	"l0bnb/core/cholesky"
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

// apply leaves the set as it is where columns are nearly but not exactly dependent.
func apply(w *workset.Set, find func(*shifter) ([]float64, error)) error {
	slots := independentSlots(w)
	if len(slots) == 0 || len(slots) > w.Design.Rank {
		return nil
	}
	if done, err := applyTo(w, slots, find); done || err != nil {
		return err
	}
	found, err := w.FindTies(slots)
	if found {
		_, err = applyTo(w, independentSlots(w), find)
	}
	return err
}

func independentSlots(w *workset.Set) []int32 {
	return slices.DeleteFunc(w.Slots(), func(slot int32) bool { return w.At(slot).Tie == workset.Spanned || w.IsClosed(slot) })
}

func applyTo(w *workset.Set, slots []int32, find func(*shifter) ([]float64, error)) (done bool, err error) {
	s := &shifter{w: w, slots: slots, Matrix: cholesky.Matrix{Order: len(slots), Stride: matrix.Stride(len(slots))}}
	if s.Values, err = memory.Make[float64](w.Design.Arena, s.Order*s.Stride); err != nil {
		return false, err
	}
	defer memory.Free(w.Design.Arena, s.Values)
	shifts, err := find(s)
	for try := 0; try < 3 && shifts != nil && err == nil && !done; try++ {
		if done, err = s.factor(shifts); !done {
			floats.Scale(0.6, shifts)
		}
	}
	for i := 0; i < len(shifts) && done; i++ {
		c := w.At(slots[i])
		c.Shift = shifts[i] * c.Norm * c.Norm
	}
	return done, err
}

func (s *shifter) isTied(i int) bool { return s.w.At(s.slots[i]).Tie != workset.Untied }

func (s *shifter) clearTied(v []float64) []float64 {
	for i := range v {
		if s.isTied(i) {
			v[i] = 0
		}
	}
	return v
}

// factor proves C − D positive definite: its Cholesky factorisation succeeds with the diagonal lowered
// by more than the errors of C and of the factorisation can make up.
func (s *shifter) factor(shifts []float64) (bool, error) {
	lowering := rounding.Elimination(s.w.Design.N, s.Order)
	err := s.w.Design.Crew.Split(s.Order, 64, func(_, from, to int) {
		for i := from; i < to; i++ {
			s.w.Correlations(s.Row(i), s.slots[i], s.slots[:i])[i] = 1 - shifts[i] - lowering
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
		floats.Scale(1/floats.Norm(s.clearTied(v), 2), v)
		s.Forward(v)
		s.Backward(v)
	}
	return s.clearTied(slices.Repeat([]float64{share / floats.Norm(s.clearTied(v), 2)}, s.Order)), nil
}
