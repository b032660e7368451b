package bnb

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/core/design"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
)

const precisionNote = "The search is complete, but rounding limits the bound, as it does when columns are nearly " +
	"collinear. Drop such columns, or raise lambda_2 or gap_tol."

func (s *search) report() {
	now := s.progress(s.incumbent.Objective(s.problem.Lambda0))
	s.history.add(now)
	if s.opts.Progress != nil {
		s.opts.Progress(now)
	}
}

func (s *search) progress(objective float64) Progress {
	now := Progress{
		Point: len(s.results), Points: s.points, Seconds: s.clock.seconds(), Nodes: s.nodes,
		Objective: objective, LowerBound: min(s.lowerBound, objective), SecondsLeft: math.NaN(),
	}
	if objective-now.LowerBound > s.floor() {
		now.Gap = (objective - now.LowerBound) / objective
	}
	return now
}

// history keeps the moments at which the model or the bound changed, thinned as they grow many.
type history []Progress

func (h *history) add(now Progress) {
	const most = 512
	if count := len(*h); count > 0 && (*h)[count-1].Objective == now.Objective && (*h)[count-1].LowerBound == now.LowerBound {
		return
	}
	if len(*h) == most {
		step := now.Seconds / (most / 2)
		*h = slices.CompactFunc(*h, func(a, b Progress) bool { return int(a.Seconds/step) == int(b.Seconds/step) })
	}
	*h = append(*h, now)
}

// result states the incumbent in the user's units, with its objective taken from the data itself.
func (s *search) result(at point) *Result {
	d, model := s.design, s.incumbent
	residual := memory.Make[float64](d.Arena, d.N)
	defer memory.Free(d.Arena, residual)
	if s.set == nil {
		copy(residual, d.Y)
	} else {
		s.set.Residual(0, residual, model.Cols, model.Coef)
	}
	squares := kernel.Dot(residual, residual)
	end := s.progress(squares/2 + at.lambda2*kernel.Dot(model.Coef, model.Coef) + at.lambda0*float64(model.Size))
	result := &Result{
		Objective: end.Objective, LowerBound: end.LowerBound, Gap: end.Gap,
		Lambda0: at.lambda0, Lambda2: at.lambda2, BigM: at.bigM, K: at.k,
		RSS: squares / d.YScale / d.YScale, TSS: d.YY / d.YScale / d.YScale, Observations: d.Weight,
		Columns: d.P, HasIntercept: s.opts.Intercept, Nodes: s.nodes, Depth: int(s.depth), Seconds: end.Seconds,
	}
	// Earlier objectives were rounded up, and no bound may stand above the last.
	for _, moment := range s.history {
		moment.Objective, moment.LowerBound = max(moment.Objective, end.Objective), min(moment.LowerBound, end.LowerBound)
		result.History = append(result.History, moment)
	}
	result.History = append(result.History, end)
	result.Status, result.Note = s.outcome(end.Gap)
	s.fillCoefficients(result)
	s.fillPlainFits(result)
	if s.opts.Progress != nil {
		s.opts.Progress(end)
	}
	return result
}

func (s *search) outcome(gap float64) (Status, string) {
	switch {
	case gap <= s.opts.GapTol:
		return Optimal, ""
	case s.clock.interrupted():
		return Interrupted, s.note
	case s.status != PrecisionLimit:
		return s.status, s.note
	case s.clock.expired():
		return TimeLimit, s.note
	}
	return PrecisionLimit, cmp.Or(s.note, precisionNote)
}

func (s *search) fillCoefficients(result *Result) {
	d := s.design
	cols, coef := design.InRisingOrder(s.incumbent.Cols, s.incumbent.Coef)
	result.Support, result.Coef = make([]int, len(cols)), make([]float64, len(cols))
	if s.opts.Intercept {
		result.Intercept = d.YMean
	}
	for i, beta := range coef {
		col := int(cols[i])
		lower, upper := s.constraints.Bounds(col)
		result.Support[i], result.Coef[i] = col, max(lower, min(upper, beta*d.Scale(col)/d.YScale))
		result.Intercept -= result.Coef[i] * d.Mean(col)
		result.AtBound = result.AtBound || math.Abs(beta) >= s.problem.BigM*(1-1e-9)
	}
}
