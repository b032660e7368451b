package local

import (
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/core/memory"
)

// leastPivot is the share of its squared norm that a column must add to be worth a try.
const leastPivot = 1e-11

// move drops one column and adds another. Either may be none.
type move struct {
	drop, add int32
	saving    float64
}

const none = -1

func (m move) apply(cols []int32) []int32 {
	cols = slices.DeleteFunc(slices.Clone(cols), func(col int32) bool { return col == m.drop })
	if m.add != none {
		cols = append(cols, m.add)
	}
	return cols
}

// shortlist keeps the few best moves, since a bound on a coefficient can spoil the first.
type shortlist [4]move

func (l *shortlist) least() float64 { return l[len(l)-1].saving }

func (l *shortlist) offer(m move) {
	for at := range l {
		if m.saving > l[at].saving {
			l[at], m = m, l[at]
		}
	}
}

// makeBestMove returns a better model one move away, or else model, which must be the last one fitted.
func (s *Search) makeBestMove(model *cd.Model) (*cd.Model, error) {
	s.gradientAt(model)
	if err := s.regress(); err != nil {
		return nil, err
	}
	for _, m := range s.bestMoves(model) {
		next, err := s.fitter.Fit(m.apply(model.Cols))
		if lambda0 := s.w.Problem.Lambda0; err != nil || next.Objective(lambda0) < model.Objective(lambda0)-s.fitter.Allowance() {
			return next, err
		}
	}
	return model, nil
}

// bestMoves returns the moves that would save most if all other coefficients were refitted without bounds.
func (s *Search) bestMoves(model *cd.Model) []move {
	count, lambda0 := s.w.Len(), s.w.Problem.Lambda0
	loose, inverse := s.fitter.Curvature()
	var list shortlist
	offerAll := func(drop int32, cost, b, h float64, weights []float64) {
		for slot, u := range s.u {
			u, pivot := u+weights[slot]*b/h, s.pivots[slot]+weights[slot]*weights[slot]/h
			c := s.w.At(int32(slot))
			if u*u <= 2*pivot*(cost+list.least()) || s.beta[slot] != 0 || c.Included || pivot <= leastPivot*c.Norm*c.Norm {
				continue
			}
			penalty := s.w.Problem.Penalty(c.Lower, c.Upper)
			penalty.Ridge = pivot / 2
			list.offer(move{drop, c.ID, penalty.Gain(u) - cost})
		}
	}
	if model.Size < s.w.Problem.Room {
		offerAll(none, lambda0, 0, math.Inf(1), s.pivots)
	}
	for i, b := range model.Coef {
		slot := s.w.Slot(model.Cols[i])
		c, position := s.w.At(slot), slices.Index(loose, slot)
		if c.Included {
			continue
		}
		if position < 0 { // on a bound, where the others are taken as held
			h := 1 / (c.Norm*c.Norm + 2*s.w.Problem.Lambda2)
			cost := b*b/(2*h) + b*(s.u[slot]-2*s.w.Problem.Lambda2*b)
			list.offer(move{c.ID, none, lambda0 - cost})
			continue
		}
		h := inverse.Diagonal(position)
		list.offer(move{c.ID, none, lambda0 - b*b/(2*h)})
		offerAll(c.ID, b*b/(2*h), b, h, s.weights[position*count:][:count])
	}
	return slices.DeleteFunc(list[:], func(m move) bool { return m.saving <= s.fitter.Allowance() })
}

// regress finds every slot's weights on the model's columns, and the curvature that they leave it.
func (s *Search) regress() error {
	count := s.w.Len()
	loose, inverse := s.fitter.Curvature()
	for slot := range memory.Small(&s.pivots, count) {
		norm := s.w.At(int32(slot)).Norm
		s.pivots[slot] = norm*norm + 2*s.w.Problem.Lambda2
	}
	all, err := memory.Scratch(s.w.Design.Arena, &s.weights, len(loose)*count)
	if err != nil {
		return err
	}
	clear(all)
	for at, own := range loose {
		weights := all[at*count:][:count]
		s.w.Combine(weights, inverse.Column(at), loose)
		for slot, product := range s.w.Row(own) {
			s.pivots[slot] -= weights[slot] * product
		}
	}
	return nil
}
