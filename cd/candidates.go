package cd

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/core/kernel"
)

// Candidate is a column that the last node can branch on.
type Candidate struct {
	Col int32
	// Z is its relaxed indicator. Out and In estimate how far each child's bound would rise.
	Z, Out, In float64
}

// isFractional reports that an entry is in use without paying its full price. One that pays no
// price whatever its size counts, too.
func (r *Relaxation) isFractional(i int32) bool {
	const tolerance = 1e-9
	e, a := &r.entries[i], math.Abs(r.beta[i])
	return e.state == free && a*e.norm > 1e3*r.noise() && a < (1-tolerance)*e.envelope.Side(r.beta[i]).Knee
}

func (r *Relaxation) fractional() bool { return slices.ContainsFunc(r.index, r.isFractional) }

// Candidates returns the fractional columns of the last node. The list is good until the next call.
func (r *Relaxation) Candidates() []Candidate {
	r.candidates = r.candidates[:0]
	for _, i := range r.index {
		if r.isFractional(i) {
			r.candidates = append(r.candidates, r.estimate(int(i)))
		}
	}
	return r.candidates
}

// estimate supposes that the other coefficients adjust freely, each on its present piece.
func (r *Relaxation) estimate(i int) Candidate {
	e, b := &r.entries[i], r.beta[i]
	stiffness, slope := r.stiffness(e), math.Copysign(e.envelope.Side(b).Slope, b)
	fixed := e.penalty.Fixed()
	moved := fixed.Prox(stiffness*b+slope, stiffness)
	return Candidate{
		Col: r.w.At(e.slot).ID, Z: e.envelope.Indicator(b), Out: stiffness * b * b / 2,
		In: stiffness*(moved-b)*(moved-b)/2 + fixed.Value(moved) + r.price - slope*moved,
	}
}

// stiffness returns the objective's curvature in one coefficient when the others adjust.
func (r *Relaxation) stiffness(e *entry) float64 {
	if e.position < 0 {
		return e.diagonal
	}
	return max(aliasedPivot*e.diagonal, 1/r.inverse.Diagonal(e.position))
}

// Undecided returns a free column that weakens the last node's bound although none is fractional,
// or false if there is none.
func (r *Relaxation) Undecided() (int32, bool) {
	for i := range r.entries {
		e := &r.entries[i]
		if e.state == free && (r.beta[i] != 0 || gainBeyondNoise(e.penalty, r.u[i], r.noise()*e.norm) > r.price) {
			return r.w.At(e.slot).ID, true
		}
	}
	return 0, false
}

// Rounded returns the columns of a model near the last node's solution, without the included ones.
func (r *Relaxation) Rounded() []int32 {
	type choice struct {
		col      int32
		z, worth float64
	}
	var choices []choice
	for _, i := range r.index {
		e, b := &r.entries[i], r.beta[i]
		c := choice{r.w.At(e.slot).ID, e.envelope.Indicator(b), r.stiffness(e) * b * b / 2}
		if !r.w.At(e.slot).Included && (c.z >= 0.5 || c.worth > r.w.Problem.Lambda0) {
			choices = append(choices, c)
		}
	}
	slices.SortStableFunc(choices, func(a, b choice) int {
		return cmp.Or(cmp.Compare(b.z, a.z), cmp.Compare(b.worth, a.worth))
	})
	cols := make([]int32, min(len(choices), r.w.Problem.Room))
	for k := range cols {
		cols[k] = choices[k].col
	}
	return cols
}

// Try estimates how far a child's bound would rise, by coordinate descent on the last node's active
// set. It leaves the node as it was.
func (r *Relaxation) Try(col int32, in bool) float64 {
	const sweeps = 8
	at := int(r.entryOf[r.w.Slot(col)] - 1)
	r.work, r.border = append(r.work[:0], r.beta...), append(r.border[:0], r.u...)
	beta, u := r.work, r.border
	rise, penalty := r.price, r.entries[at].penalty
	if !in {
		rise, penalty.Lower, penalty.Upper = 0, 0, 0
	}
	fixed := penalty.Fixed()
	for step := range sweeps * len(beta) {
		i := (at + step) % len(beta)
		e, envelope := &r.entries[i], &r.entries[i].envelope
		before := envelope.Value(beta[i])
		if i == at {
			if envelope = &fixed; step > 0 {
				before = fixed.Value(beta[i])
			}
		}
		next := envelope.Prox(u[i]+e.diagonal*beta[i], e.diagonal)
		change := next - beta[i]
		rise += change*(change*e.diagonal/2-u[i]) + envelope.Value(next) - before
		if change != 0 {
			kernel.Axpy(u, -change, r.row(i))
			beta[i] = next
		}
	}
	return rise
}
