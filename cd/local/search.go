// Package local finds good models among the columns of the working set. Nothing here is part of the proof.
package local

import (
	"l0bnb/cd"
	"l0bnb/cd/workset"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
)

// mostSwapWork limits one descent, in multiplications, so that large models leave time for the bound.
const mostSwapWork = 1 << 28

// Search runs on one goroutine.
type Search struct {
	w      *workset.Set
	fitter *cd.Fitter

	u, pivots, beta []float64 // by slot
	weights         []float64 // of each slot's regression on the model's columns
}

// NewSearch returns a search for models of w's problem.
func NewSearch(w *workset.Set, fitter *cd.Fitter) *Search { return &Search{w: w, fitter: fitter} }

// Improve descends from the model on cols: by ℓ0 coordinate descent, and then by adding, dropping
// or swapping one column at a time for as long as that helps.
func (s *Search) Improve(cols []int32) (*cd.Model, error) {
	model, err := s.fitAndDescend(cols)
	for work, improved := 0, true; err == nil && improved && !s.w.Design.Crew.Stopped(); {
		size := len(model.Cols)
		if work += (size + 8) * size * (size + s.w.Len()); work > mostSwapWork {
			break
		}
		before := model
		model, err = s.makeBestMove(model)
		improved = model != before
	}
	return model, err
}

// fitAndDescend leaves the fitter at the model that it returns.
func (s *Search) fitAndDescend(cols []int32) (*cd.Model, error) {
	model, err := s.fitter.Fit(cols)
	if err != nil {
		return nil, err
	}
	cols, changed := s.descendL0(model)
	if !changed || s.w.Design.Crew.Stopped() {
		return model, nil
	}
	next, err := s.fitter.Fit(cols)
	if lambda0 := s.w.Problem.Lambda0; err != nil || next.Objective(lambda0) < model.Objective(lambda0) {
		return next, err
	}
	_, err = s.fitter.Fit(model.Cols)
	return model, err
}

// gradientAt puts Xᵀr in s.u and the coefficients in s.beta.
func (s *Search) gradientAt(model *cd.Model) {
	s.u, s.beta = append(s.u[:0], s.w.DotY()...), memory.Small(&s.beta, s.w.Len())
	clear(s.beta)
	for k, col := range model.Cols {
		slot := s.w.Slot(col)
		s.beta[slot] = model.Coef[k]
		kernel.Axpy(s.u, -model.Coef[k], s.w.Row(slot)[:len(s.u)])
	}
}

// descendL0 gives each coefficient in turn its best value, zero included, with the others held.
func (s *Search) descendL0(model *cd.Model) (cols []int32, changed bool) {
	const sweeps = 3
	s.gradientAt(model)
	problem := s.w.Problem
	for step := range sweeps * len(s.u) {
		slot := step % len(s.u)
		if slot == 0 && s.w.Design.Crew.Stopped() {
			break
		}
		c, b := s.w.At(int32(slot)), s.beta[slot]
		if b == 0 && problem.Capped() { // the room would go to whichever came first
			continue
		}
		diagonal, penalty := c.Norm*c.Norm, problem.Penalty(c.Lower, c.Upper)
		pull, fixed := s.u[slot]+diagonal*b, penalty.Fixed()
		penalty.Ridge += diagonal / 2
		next := 0.0
		if c.Included || penalty.Gain(pull) > max(problem.Lambda0, s.fitter.Allowance()) {
			next = fixed.Prox(pull, diagonal)
		}
		changed = changed || (next == 0) != (b == 0)
		if next != b {
			kernel.Axpy(s.u, b-next, s.w.Row(int32(slot))[:len(s.u)])
			s.beta[slot] = next
		}
	}
	for slot, b := range s.beta {
		if b != 0 {
			cols = append(cols, s.w.At(int32(slot)).ID)
		}
	}
	return cols, changed
}
