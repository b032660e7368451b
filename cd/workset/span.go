package workset

import (
	"math"
	"slices"

	"l0bnb/core/cholesky"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// LeastUseful is the least eigenvalue of the correlations at which inner products are worth using.
const LeastUseful = 1e-10

const mostToSharpen = 400 // columns

// Spanner proves how far columns are from being dependent, on one goroutine.
type Spanner struct {
	w      *Set
	worker int
	buffer []float64
	basis  []int32
	// independent marks the slots of an earlier call that had no dependent column. So have its subsets.
	independent []bool
}

// NewSpanner returns a spanner for the columns of w.
func NewSpanner(w *Set, worker int) *Spanner { return &Spanner{w: w, worker: worker} }

func (s *Spanner) release() { memory.Free(s.w.Design.Arena, s.buffer) }

// Forget makes later answers independent of earlier calls. It is due after any change to the set.
func (s *Spanner) Forget() { s.independent = s.independent[:0] }

// LeastEigenvalue returns a lower bound on the eigenvalues of the shifted correlations of a basis of
// slots, in whose span the others lie to within the grain. It returns zero where it can prove none.
func (s *Spanner) LeastEigenvalue(slots []int32) (float64, error) {
	if len(s.independent) > 0 && !slices.ContainsFunc(slots, func(slot int32) bool { return !s.independent[slot] }) {
		return LeastUseful, nil
	}
	basis, ok, err := s.Basis(slots)
	if !ok {
		return 0, err
	}
	if hoped := s.w.LikelyEigenvalue(); hoped > LeastUseful && s.exceeds(basis, hoped) {
		return hoped, nil
	}
	if len(basis) == len(slots) {
		clear(memory.Small(&s.independent, s.w.Len()))
		for _, slot := range slots {
			s.independent[slot] = true
		}
	}
	return LeastUseful, nil
}

// exceeds proves that the shifted correlations of the last basis have no eigenvalue below least, as Basis does.
func (s *Spanner) exceeds(basis []int32, least float64) bool {
	count := len(basis)
	if count > mostToSharpen {
		return false
	}
	factor := cholesky.Matrix{Values: s.buffer, Order: count, Stride: count}
	for i, slot := range basis {
		c := s.w.At(slot)
		s.w.Correlations(factor.Row(i), slot, basis[:i])[i] = 1 - c.Shift/(c.Norm*c.Norm) - least - rounding.Elimination(s.w.Design.N, count)
	}
	return factor.FactorSmall()
}

// Basis returns those of slots that do not lie in the span of earlier ones, good until the next call.
// It factors their correlations with LeastUseful and all rounding taken off the diagonal. A column whose
// pivot is not positive must prove dependent on the data, or else Basis reports false.
func (s *Spanner) Basis(slots []int32) (basis []int32, ok bool, err error) {
	return s.basisWith(slots, func(int32, []int32) bool { return true })
}

// basisWith is Basis, and asks before each test of the data whether to go on.
func (s *Spanner) basisWith(slots []int32, mayTest func(slot int32, circuit []int32) bool) (basis []int32, ok bool, err error) {
	w, most := s.w, min(len(slots), s.w.Design.Rank+1)
	factor := cholesky.Matrix{Stride: matrix.Stride(most)}
	if factor.Values, err = memory.Scratch(w.Design.Arena, &s.buffer, most*factor.Stride); err != nil {
		return nil, false, err
	}
	lowering := LeastUseful + rounding.Elimination(w.Design.N, most)
	s.basis = s.basis[:0]
	for _, slot := range slots {
		count := len(s.basis)
		if count == most || (count > 128 && w.Design.Crew.Stopped()) {
			return nil, false, nil
		}
		c, row := w.At(slot), factor.Row(count)
		weights := w.Correlations(row[:count], slot, s.basis)
		factor.Forward(weights)
		if pivot := 1 - c.Shift/(c.Norm*c.Norm) - lowering - kernel.Dot(weights, weights); pivot > 0 {
			row[count], s.basis = math.Sqrt(pivot), append(s.basis, slot)
			continue
		}
		factor.Backward(weights)
		circuit := weighty(s.basis, weights)
		if !mayTest(slot, circuit) {
			return nil, false, nil
		}
		if dependent, err := w.depends(s.worker, slot, circuit); !dependent {
			return nil, false, err
		}
	}
	return s.basis, true, nil
}

// Correlations writes the cosines between one slot and others to dst, and returns it.
func (w *Set) Correlations(dst []float64, slot int32, others []int32) []float64 {
	row, norm := w.Row(slot), w.At(slot).Norm
	for i, other := range others {
		dst[i] = row[other] / (norm * w.columns[other].Norm)
	}
	return dst
}

// Regress returns the least-squares coefficients on independent slots of a vector that has the given
// inner products with them, or nil if rounding makes them dependent.
func (w *Set) Regress(slots []int32, products []float64) []float64 {
	factor := cholesky.Matrix{Values: make([]float64, len(slots)*len(slots)), Stride: len(slots)}
	for i, slot := range slots {
		row := w.Correlations(factor.Row(i), slot, slots[:i+1])
		factor.Forward(row[:i])
		if row[i] = math.Sqrt(row[i] - kernel.Dot(row[:i], row)); !(row[i] > 0) {
			return nil
		}
	}
	return w.solve(factor, slots, products)
}

// solve finishes Regress from the factor of the slots' correlations.
func (w *Set) solve(factor cholesky.Matrix, slots []int32, products []float64) []float64 {
	coef := slices.Clone(products)
	for i, slot := range slots {
		coef[i] /= w.At(slot).Norm
	}
	factor.Forward(coef)
	factor.Backward(coef)
	for i, slot := range slots {
		coef[i] /= w.At(slot).Norm
	}
	return coef
}
