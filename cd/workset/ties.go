package workset

import (
	"math"
	"slices"

	"l0bnb/core/rounding"
)

// Tie is a column's part in the exact dependences of a complete set.
type Tie int8

// The ties.
const (
	Untied   Tie = iota
	Spanning     // independent of the other spanning columns, and needed to make up a spanned one
	Spanned      // within the grain of a combination of spanning columns
)

// FindTies marks the columns that depend on one another, among the slots of a set that has no shift. It
// looks once, and reports false and marks none where there are none, or too many to leave much else.
func (w *Set) FindTies(slots []int32) (found bool, err error) {
	const mostColumns = 2500
	if w.tiesSought || len(slots) > mostColumns || slices.ContainsFunc(w.columns, func(c Column) bool { return c.Shift > 0 }) {
		return false, nil
	}
	count, rows := float64(len(slots)), float64(w.Design.N)
	ties, work := map[int32]Tie{}, 1e7+count*count*(count+rows)
	spanner := NewSpanner(w, 0)
	defer spanner.release()
	_, ok, err := spanner.basisWith(slots, func(slot int32, circuit []int32) bool {
		for _, other := range circuit {
			ties[other] = Spanning
		}
		size := float64(len(circuit))
		ties[slot], work = Spanned, work-size*(size*size+50*rows)
		return work > 0 && len(ties) < len(slots)
	})
	if w.tiesSought = !w.Design.Crew.Stopped(); !ok || len(ties) == 0 {
		return false, err
	}
	for slot, tie := range ties {
		w.At(slot).Tie = tie
	}
	w.tied = true
	return true, nil
}

// GradientError bounds the error of xᵀ(y − Xβ) formed from the set's products, as a share of size. A shift
// takes each spanned column to be its combination, which moves a product by up to twice the grain.
func (w *Set) GradientError(nonzeros int) float64 {
	if w.tied {
		return rounding.Gradient(w.Design.N, nonzeros) + 3*rounding.Grain
	}
	return rounding.Gradient(w.Design.N, nonzeros)
}

// LikelyEigenvalue is what a spanner may be expected to prove of the columns that have no ridge. Beside a shift
// those are only the tied ones, and the least that it could prove would blur the bounds of all the others.
func (w *Set) LikelyEigenvalue() float64 {
	if w.tied {
		return 1e-3
	}
	return LeastUseful
}

// IsClosed reports that a slot's coefficient is held at zero.
func (w *Set) IsClosed(slot int32) bool { return w.At(slot).Lower == w.At(slot).Upper }

// closeIdle holds a group's idle columns at zero, where no coefficient of it meets a ridge or a bound. The
// group's other columns can then stand in for them at no cost, in every model that has the group.
func (w *Set) closeIdle(group []Column) {
	isBounded := func(c Column) bool { return !math.IsInf(c.Lower, -1) || !math.IsInf(c.Upper, 1) }
	if !w.Constraints.Unshrunken || slices.ContainsFunc(group, isBounded) {
		return
	}
	for i := range group {
		if c := &group[i]; c.Idle {
			c.Lower, c.Upper = 0, 0
		}
	}
}
