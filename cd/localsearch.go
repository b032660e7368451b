package cd

import (
	"math"
	"slices"

	"l0bnb/core/kernel"
	"l0bnb/core/memory"
)

// mostSwapWork limits one descent, in multiplications, so that large models leave time for the bound.
const mostSwapWork = 1 << 28

// LocalSearch finds good models among the columns of the working set, on one goroutine.
type LocalSearch struct {
	w      *WorkingSet
	worker int
	fitter *Relaxation

	u, pivots, beta []float64 // by slot
	residual        []float64
	weights         []float64 // of each slot's regression on the model's columns
}

// NewLocalSearch returns a search for models of w's problem.
func NewLocalSearch(w *WorkingSet, worker int) *LocalSearch {
	return &LocalSearch{w: w, worker: worker, fitter: NewRelaxation(w)}
}

// Fit returns the best coefficients for the included columns and those of cols that are in the
// working set, as many of them as the room allows. A stop may leave it with a worse model.
func (s *LocalSearch) Fit(cols []int32) *Model {
	r := s.fitter
	r.Reset()
	r.load(s.enterColumns(cols))
	r.descend(target{})
	model := &Model{}
	for _, i := range r.index {
		// What is left of a coefficient that should be zero is not worth its λ0.
		if math.Abs(r.beta[i])*r.entries[i].norm <= 64*r.noise() {
			r.beta[i] = 0
		}
	}
	r.refresh()
	for _, i := range r.index {
		model.Loss += r.entries[i].envelope.Value(r.beta[i])
		if !s.w.columns[r.entries[i].slot].included {
			model.Size++
		}
	}
	model.Loss = max(0, model.Loss+r.leastSquares()) + r.allowance()
	model.Cols, model.Coef = r.nonzeros()
	if d := s.w.Design; r.allowance() > max(1e-12*d.YY, 1e-9*model.Loss) {
		// Large coefficients blur the inner products far more than they do the residual.
		residual := memory.Scratch(d.Arena, &s.residual, d.N)
		s.w.Residual(s.worker, residual, model.Cols, model.Coef)
		norm := math.Sqrt(kernel.Dot(residual, residual)) + r.noise()
		model.Loss = norm*norm/2 + s.w.Problem.Lambda2*kernel.Dot(model.Coef, model.Coef)
	}
	return model
}

// enterColumns gives the fitter the columns that Fit can take, and returns the node that fixes them in.
func (s *LocalSearch) enterColumns(cols []int32) Subproblem {
	usable := slices.DeleteFunc(slices.Clone(cols), func(col int32) bool {
		slot := s.w.slot(col)
		return slot < 0 || s.w.columns[slot].included
	})
	sub := Subproblem{Alive: []int32{}}
	for _, col := range slices.Backward(usable[:min(len(usable), s.w.Problem.Room)]) {
		if s.fitter.stoppedGrowing() {
			break
		}
		s.fitter.enter(s.w.slot(col))
		sub = sub.With(col, true)
	}
	return sub
}

// Improve descends from the model on cols: by ℓ0 coordinate descent, and then by adding, dropping
// or swapping one column at a time for as long as that helps.
func (s *LocalSearch) Improve(cols []int32) *Model {
	lambda0 := s.w.Problem.Lambda0
	model := s.Fit(cols)
	if cols, changed := s.descendL0(model); changed && !s.w.Design.Crew.Stopped() {
		if next := s.Fit(cols); next.Objective(lambda0) < model.Objective(lambda0) {
			model = next
		} else {
			s.Fit(model.Cols)
		}
	}
	for work, improved := 0, true; improved && !s.w.Design.Crew.Stopped(); {
		size := len(model.Cols)
		if work += (size + 8) * size * (size + s.w.Len()); work > mostSwapWork {
			break
		}
		improved = false
		for _, m := range s.bestMoves(model) {
			next := s.Fit(m.apply(model.Cols))
			if improved = next.Objective(lambda0) < model.Objective(lambda0)-s.fitter.allowance(); improved {
				model = next
				break
			}
		}
	}
	return model
}

// gradientAt puts Xᵀr in s.u and the coefficients in s.beta.
func (s *LocalSearch) gradientAt(model *Model) {
	s.u, s.beta = append(s.u[:0], s.w.dotY...), resize(s.beta, s.w.Len())
	clear(s.beta)
	for k, col := range model.Cols {
		slot := s.w.slot(col)
		s.beta[slot] = model.Coef[k]
		kernel.Axpy(s.u, -model.Coef[k], s.w.products.row(slot)[:len(s.u)])
	}
}

// descendL0 gives each coefficient in turn its best value, zero included, with the others held.
func (s *LocalSearch) descendL0(model *Model) (cols []int32, changed bool) {
	const sweeps = 3
	s.gradientAt(model)
	problem := s.w.Problem
	for step := range sweeps * len(s.u) {
		slot := step % len(s.u)
		if slot == 0 && s.w.Design.Crew.Stopped() {
			break
		}
		c, b := &s.w.columns[slot], s.beta[slot]
		if b == 0 && problem.Capped() { // the room would go to whichever came first
			continue
		}
		diagonal, penalty := c.norm*c.norm, problem.Penalty(c.lower, c.upper)
		pull, fixed := s.u[slot]+diagonal*b, penalty.Fixed()
		penalty.Ridge += diagonal / 2
		next := 0.0
		if c.included || penalty.Gain(pull) > max(problem.Lambda0, s.fitter.allowance()) {
			next = fixed.Prox(pull, diagonal)
		}
		changed = changed || (next == 0) != (b == 0)
		if next != b {
			kernel.Axpy(s.u, b-next, s.w.products.row(int32(slot))[:len(s.u)])
			s.beta[slot] = next
		}
	}
	for slot, b := range s.beta {
		if b != 0 {
			cols = append(cols, s.w.columns[slot].id)
		}
	}
	return cols, changed
}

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

// bestMoves returns the moves that would save most if all other coefficients were refitted without
// bounds. The model must be the last one fitted.
func (s *LocalSearch) bestMoves(model *Model) []move {
	r, count := s.fitter, s.w.Len()
	lambda0 := s.w.Problem.Lambda0
	s.gradientAt(model)
	s.regress()
	var list shortlist
	offerAll := func(drop int32, cost, b, h float64, weights []float64) {
		for slot, u := range s.u {
			u, pivot := u+weights[slot]*b/h, s.pivots[slot]+weights[slot]*weights[slot]/h
			c := &s.w.columns[slot]
			if u*u <= 2*pivot*(cost+list.least()) || s.beta[slot] != 0 || c.included || pivot <= aliasedPivot*c.norm*c.norm {
				continue
			}
			penalty := s.w.Problem.Penalty(c.lower, c.upper)
			penalty.Ridge = pivot / 2
			list.offer(move{drop, c.id, penalty.Gain(u) - cost})
		}
	}
	if model.Size < s.w.Problem.Room {
		offerAll(none, lambda0, 0, math.Inf(1), s.pivots)
	}
	for _, i := range r.index {
		e, b := &r.entries[i], r.beta[i]
		c := &s.w.columns[e.slot]
		if c.included {
			continue
		}
		if e.position < 0 { // on a bound, where the others are taken as held
			h := 1 / (c.norm*c.norm + 2*s.w.Problem.Lambda2)
			cost := b*b/(2*h) + b*(s.u[e.slot]-2*s.w.Problem.Lambda2*b)
			list.offer(move{c.id, none, lambda0 - cost})
			continue
		}
		h := r.inverse.diagonal(e.position)
		list.offer(move{c.id, none, lambda0 - b*b/(2*h)})
		offerAll(c.id, b*b/(2*h), b, h, s.weights[e.position*count:][:count])
	}
	return slices.DeleteFunc(list[:], func(m move) bool { return m.saving <= r.allowance() })
}

// regress finds every slot's weights on the model's columns, and the curvature that they leave it.
func (s *LocalSearch) regress() {
	r, gram, count := s.fitter, &s.w.products, s.w.Len()
	slots := make([]int32, len(r.inverse.members))
	for at, i := range r.inverse.members {
		slots[at] = r.entries[i].slot
	}
	s.pivots = resize(s.pivots, count)
	for slot, c := range s.w.columns {
		s.pivots[slot] = c.norm*c.norm + 2*s.w.Problem.Lambda2
	}
	clear(memory.Scratch(s.w.Design.Arena, &s.weights, len(slots)*count))
	for at, own := range slots {
		weights := s.weights[at*count:][:count]
		kernel.Combine(weights, r.inverse.column(at), gram.gram, gram.stride, slots)
		for slot, product := range gram.row(own)[:count] {
			s.pivots[slot] -= weights[slot] * product
		}
	}
}
