package bnb

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/bnb/goal"
	"l0bnb/bnb/grid"
	"l0bnb/bnb/tree"
	"l0bnb/cd"
)

// rankedResult is a result with what is proved of its own set.
type rankedResult struct {
	*Result
	least float64
}

// mostHistories keeps a long list small. Of the later ranks, only the last has more than the end in its history.
const mostHistories = 100

// keepList states each set of an outcome's list. The i-th best set is one of those from the i-th on, or is not listed.
func (s *session) keepList(at grid.Point, outcome *tree.Outcome) error {
	entries := outcome.List.Entries
	if len(entries) == 0 {
		entries = []goal.Entry{{Model: s.anySet(at, outcome.Model), Least: math.Inf(1)}}
	}
	list, err := s.stateEach(at, outcome, entries)
	if err != nil {
		return err
	}
	// The data may order near ties otherwise than the search did.
	slices.SortStableFunc(list, func(a, b rankedResult) int { return cmp.Compare(a.Objective, b.Objective) })
	bound, gap, weights, seconds := min(outcome.LowerBound, outcome.List.Outside), 0.0, 0.0, s.space.Clock.Total()
	if len(list) < len(entries) || (!outcome.List.Full() && outcome.Ending != tree.Exhausted) {
		gap = math.Inf(1) // there may be more sets
	}
	for _, unstated := range entries[len(list):] {
		bound = min(bound, unstated.Least)
	}
	brief := *outcome
	brief.History = nil
	for i, r := range slices.Backward(list) {
		bound = min(bound, r.least, r.Objective)
		if i < mostHistories || i == len(list)-1 {
			s.conclude(r.Result, outcome, bound, seconds)
		} else {
			s.conclude(r.Result, &brief, bound, seconds)
		}
		r.Rank, r.Distance, gap = i+1, max(0, r.Objective-list[0].Objective), max(gap, r.Gap)
		weights += math.Exp(-r.Distance / 2)
	}
	results := make([]*Result, len(list))
	for i, r := range list {
		if results[i] = r.Result; s.opts.Criterion != NoCriterion {
			r.AkaikeWeight = math.Exp(-r.Distance/2) / weights
		}
	}
	s.judge(outcome, gap, results...)
	return nil
}

// stateEach reads the data for each set, so an interrupt cuts a long list short.
func (s *session) stateEach(at grid.Point, outcome *tree.Outcome, entries []goal.Entry) (list []rankedResult, err error) {
	const grace = 0.2 // seconds
	clock := s.space.Clock
	for start := clock.Seconds(); len(list) < len(entries); {
		if len(list) > 0 && clock.Seconds() > start+grace && clock.Interrupted() {
			break
		}
		e := entries[len(list)]
		result, err := s.state(at, outcome, e.Model)
		if err != nil {
			return nil, err
		}
		list = append(list, rankedResult{result, e.Least})
	}
	return list, nil
}

// anySet is for a search that was stopped before it had listed a set. It adds to the best model, with coefficients
// of zero, the units that hierarchy or an exact size asks for.
func (s *session) anySet(at grid.Point, best *cd.Model) *cd.Model {
	u, model := s.units, *best
	model.Chosen, model.Paying = append([]int32{}, best.Chosen...), 0
	taken := map[int32]bool{}
	for _, col := range slices.Concat(best.Chosen, u.Included) {
		taken[u.Head(col)] = true
	}
	take := func(heads []int32, room int) {
		heads = slices.DeleteFunc(heads, func(head int32) bool { return taken[head] || len(s.usableColumns([]int32{head})) == 0 })
		for i := 0; i < len(heads) && len(model.Chosen)+len(heads)-i <= room; i++ {
			model.Chosen, taken[heads[i]] = append(model.Chosen, heads[i]), true
		}
	}
	take(slices.Clone(u.Required), math.MaxInt)
	room := at.K - len(u.Included)
	for col := int32(0); s.choice.Exact && len(model.Chosen) < room && int(col) < s.space.Design.P; col++ {
		if heads := append(u.Ancestors(col), col); u.Head(col) == col && !slices.ContainsFunc(heads, s.isExcluded) &&
			len(s.usableColumns([]int32{col})) > 0 {
			take(heads, room)
		}
	}
	if set := s.space.Set; set != nil {
		_ = set.Add(model.Chosen) // for the ranks of its groups, without which they count all their columns
	}
	for _, lead := range model.Chosen {
		if s.opts.Criterion == NoCriterion {
			model.Paying += u.Factor(lead)
		} else {
			model.Paying += u.Factor(lead) * float64(s.coefficients([]int32{lead}))
		}
	}
	model.Size = len(model.Chosen)
	return &model
}

func (s *session) isExcluded(col int32) bool { return s.space.Constraints.Exclude[col] }

// usableColumns returns those of the units that hold cols. Before the survey, all count as usable.
func (s *session) usableColumns(cols []int32) []int32 {
	return slices.DeleteFunc(s.units.Whole(cols), func(col int32) bool { return s.space.Set != nil && !s.space.Set.Usable(col) })
}

func (s *session) coefficients(leads []int32) int {
	if s.space.Set == nil {
		return len(s.units.Whole(leads))
	}
	return s.space.Set.Coefficients(leads)
}

// fillSet widens a result from its nonzeros to its whole set, and scores it by the criterion if there is one.
func (s *session) fillSet(result *Result, model *cd.Model) (cols []int32) {
	cols = s.usableColumns(slices.Concat(model.Chosen, s.units.Included))
	support, coef := make([]int, len(cols)), make([]float64, len(cols))
	for i, col := range cols {
		if at, nonzero := slices.BinarySearch(result.Support, int(col)); nonzero {
			coef[i] = result.Coef[at]
		}
		support[i] = int(col)
	}
	result.Support, result.Coef = support, coef
	seen := map[int]bool{}
	for i := 0; i < len(cols) && s.opts.ColumnGroups != nil; i++ {
		if label := s.opts.ColumnGroups[cols[i]]; !seen[label] {
			seen[label], result.SelectedGroups = true, append(result.SelectedGroups, label)
		}
	}
	included := s.coefficients(s.units.Included)
	result.Size, result.Coefficients = len(s.units.Included)+model.Size, included+s.coefficients(model.Chosen)
	if rule := s.choice.Rule; rule != nil {
		d := s.space.Design
		data := goal.Data{YScale: d.YScale, LossFactor: d.LossFactor, Floor: s.space.Floor(), Columns: d.P, Included: included, Heaviest: model.Weight()}
		result.Objective = rule.For(data).Score(result.Objective, model.Weight())
	}
	return cols
}
