package cd

import (
	"math"

	"l0bnb/core/cholesky"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
)

// SolveFixed fits the included columns and slots, with no price and no limit on the size. The point's Bound is
// on the loss of every model within those columns.
func (r *Relaxation) SolveFixed(slots []int32, start *Point) (*Point, error) {
	r.layout.fix(r.w, slots)
	if err := r.begin(start); err != nil {
		return nil, err
	}
	primal := r.descend(target{})
	return r.point(primal, r.estimateOnWorkingSet(), 0)
}

// Worth estimates what the loss of the last fit would rise by without the slots in [from, to).
func (r *Relaxation) Worth(from, to int32) float64 {
	var positions []int
	beta, held := r.work[:0], 0.0
	for _, entry := range r.entryOf[from:to] {
		if i := entry - 1; i >= 0 && r.entries[i].position >= 0 {
			positions, beta = append(positions, r.entries[i].position), append(beta, r.beta[i])
		} else if i >= 0 {
			held += r.entries[i].diagonal * r.beta[i] * r.beta[i]
		}
	}
	r.work = beta
	block := cholesky.Matrix{Values: memory.Small(&r.border, len(beta)*len(beta)), Order: len(beta), Stride: len(beta)}
	for i, a := range positions {
		for j, b := range positions[:i+1] {
			block.Row(i)[j] = r.inverse.At(a, b)
		}
	}
	if !block.FactorSmall() {
		return held / 2
	}
	block.Forward(beta)
	return (held + kernel.Dot(beta, beta)) / 2
}

// FitSlots returns the best coefficients for the included columns and slots, whatever the room.
func (f *Fitter) FitSlots(slots []int32) (*Model, error) {
	r := f.r
	r.Reset()
	r.layout.fix(r.w, slots)
	if err := r.begin(nil); err != nil {
		return nil, err
	}
	return f.finish()
}

// LeastLoss returns a bound on the loss of any coefficients for the columns of the last fit.
func (f *Fitter) LeastLoss() (float64, error) {
	r := f.r
	err := r.certify(r.estimateOnWorkingSet(), 0)
	if !(r.proof.bound > 0) || math.IsInf(r.proof.bound, 1) {
		return 0, err
	}
	return r.proof.bound, err
}
