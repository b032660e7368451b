package bnb

import (
	"math"

	"l0bnb/bnb/grid"
	"l0bnb/bnb/tree"
)

func (s *session) report(now tree.Moment) {
	if s.opts.Progress != nil {
		s.opts.Progress(s.progress(now))
	}
}

func (s *session) progress(m tree.Moment) Progress {
	now := Progress{
		Point: len(s.results), Points: s.points, Seconds: m.Seconds, Nodes: m.Nodes,
		Objective: m.Objective, LowerBound: min(m.LowerBound, m.Objective), SecondsLeft: m.SecondsLeft,
	}
	if distance := now.Objective - now.LowerBound; !(distance <= s.space.Floor()) {
		now.Gap = distance / now.Objective
	}
	return now
}

// keep states an outcome in the user's units, with its objective taken from the data itself.
func (s *session) keep(at grid.Point, outcome *tree.Outcome) error {
	d := s.space.Design
	result := &Result{
		Lambda0: at.Lambda0, Lambda2: at.Lambda2, BigM: at.BigM, K: at.K,
		TSS: d.YY / d.YScale / d.YScale, Observations: d.Weight,
		Columns: d.P, HasIntercept: s.opts.Intercept, Nodes: outcome.Nodes, Depth: outcome.Depth,
	}
	objective, err := s.fillModel(result, outcome.Model)
	if err != nil {
		return err
	}
	s.fillPlainFits(result, outcome.Model)
	last := tree.Moment{
		Seconds: s.space.Clock.Seconds(), Objective: objective, LowerBound: outcome.LowerBound,
		Nodes: outcome.Nodes, SecondsLeft: math.NaN(),
	}
	end := s.progress(last)
	result.Objective, result.LowerBound, result.Gap, result.Seconds = end.Objective, end.LowerBound, end.Gap, end.Seconds
	// Earlier objectives were rounded up, and no bound may stand above the last.
	for _, m := range outcome.History {
		m.Objective, m.LowerBound = max(m.Objective, end.Objective), min(m.LowerBound, end.LowerBound)
		result.History = append(result.History, s.progress(m))
	}
	result.History = append(result.History, end)
	result.Status, result.Note = s.verdict(outcome, end.Gap)
	if result.Status != Optimal && s.gaveUp(outcome) {
		s.givenUp = append(s.givenUp, result)
	}
	s.report(last)
	s.results = append(s.results, result)
	return nil
}
