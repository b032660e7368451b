package bnb

import (
	"math"
	"slices"

	"l0bnb/bnb/goal"
	"l0bnb/bnb/grid"
	"l0bnb/bnb/tree"
	"l0bnb/cd"
)

func (s *session) report(now tree.Moment) {
	if s.opts.Progress != nil {
		s.opts.Progress(s.progress(now))
	}
}

func (s *session) progress(m tree.Moment) Progress {
	now := Progress{
		Point: s.point, Points: s.points, Seconds: m.Seconds, Nodes: m.Nodes,
		Objective: m.Objective, LowerBound: s.onTheRows(min(m.LowerBound, m.Objective)), SecondsLeft: m.SecondsLeft,
	}
	if distance := now.Objective - now.LowerBound; !(distance <= s.resolution()) {
		if now.Gap = distance; s.choice.Rule == nil {
			now.Gap /= now.Objective
		}
	}
	return now
}

// resolution is the difference between objectives that counts as none.
func (s *session) resolution() float64 {
	if rule := s.choice.Rule; rule != nil {
		return rule.For(goal.Data{LossFactor: s.space.Design.LossFactor, Floor: s.space.Floor()}).Resolution()
	}
	return s.space.Floor()
}

// keep turns the outcome of a point into results.
func (s *session) keep(at grid.Point, outcome *tree.Outcome) error {
	if s.units != nil {
		if err := s.keepList(at, outcome); err != nil {
			return err
		}
	} else {
		result, err := s.state(at, outcome, outcome.Model)
		if err != nil {
			return err
		}
		s.conclude(result, outcome, outcome.LowerBound, s.space.Clock.Total())
		s.judge(outcome, result.Gap, result)
	}
	last := s.results[len(s.results)-1]
	if s.opts.Progress != nil {
		s.opts.Progress(last.History[len(last.History)-1])
	}
	s.point++
	return nil
}

// state puts a model into the user's units, with its objective taken from the data itself.
func (s *session) state(at grid.Point, outcome *tree.Outcome, model *cd.Model) (result *Result, err error) {
	d := s.space.Design
	result = &Result{
		Lambda0: at.Lambda0, Lambda2: at.Lambda2, BigM: at.BigM, K: at.K, Criterion: s.opts.Criterion,
		Family: s.opts.Family, TSS: d.Unscaled(d.YY), Observations: d.Weight, Rank: 1, AkaikeWeight: math.NaN(),
		Columns: d.P, HasIntercept: s.opts.Intercept, Nodes: outcome.Nodes, Depth: outcome.Depth,
	}
	if s.units != nil && !s.opts.choosesSets() {
		model = s.withoutZeros(model)
	}
	if result.Objective, err = s.fillModel(result, model); err != nil {
		return nil, err
	}
	s.noteModel(model)
	if s.restoreIntercept(result); s.choice.Rule != nil {
		result.CriterionPrice = s.choice.Rule.Price
	}
	cols := model.Cols
	if s.opts.choosesSets() {
		cols = s.fillSet(result, model)
	} else {
		result.Size, result.Coefficients = len(distinct(slices.Concat(result.Support, s.opts.Include))), len(result.Support)
	}
	s.fillPlainFits(result, model, cols)
	return result, nil
}

// conclude gives a result its bound, and the history that led to it.
func (s *session) conclude(result *Result, outcome *tree.Outcome, bound, seconds float64) {
	end := s.progress(tree.Moment{
		Seconds: seconds, Objective: result.Objective, LowerBound: bound, Nodes: outcome.Nodes, SecondsLeft: math.NaN(),
	})
	result.LowerBound, result.Gap, result.Seconds = end.LowerBound, end.Gap, end.Seconds
	// Earlier objectives were rounded up, and no bound may stand above the last.
	for _, m := range outcome.History {
		m.Objective, m.LowerBound = max(m.Objective, end.Objective), min(m.LowerBound, bound, end.Objective)
		result.History = append(result.History, s.progress(m))
	}
	result.History = append(result.History, end)
}

// judge gives results the one status of a search that left a gap, and adds them to the others.
func (s *session) judge(outcome *tree.Outcome, gap float64, results ...*Result) {
	status, note := s.verdict(outcome, gap)
	for _, result := range results {
		if result.Status, result.Note = status, note; status != Optimal && s.gaveUp(outcome) {
			s.givenUp = append(s.givenUp, result)
		}
		s.noteSeparation(result)
	}
	s.results = append(s.results, results...)
}
