package tree

import (
	"errors"
	"math"
	"slices"

	"l0bnb/bnb/goal"
	"l0bnb/bnb/lever"
	"l0bnb/cd"
	"l0bnb/cd/block"
	"l0bnb/core"
	"l0bnb/core/fault"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// Ranking is the part of a task that asks for the best sets of units.
type Ranking struct {
	// List holds the sets that are known so far.
	List goal.List
	Span goal.Span
	// After is an earlier search for the same list, whose nodes and history go on. It may be nil.
	After *Outcome
	// Scout ends the search before its root, once local search has done what it can.
	Scout bool
}

func (s *search) takeUp(r *Ranking) {
	g := &s.goal
	g.List, g.Span, g.Ceiling = r.List, r.Span, s.space.Design.YY
	if g.Ceiling == 0 {
		g.Ceiling = 1
	}
	if g.Aim(); r.After != nil {
		s.earlierNodes, s.outcome.History = r.After.Nodes, r.After.History
	} else {
		s.space.explored = map[*cd.Model]int{}
	}
}

// inBlocks reports that units are not all single columns at one price under squared error, which most levers rely on.
func (w *Workspace) inBlocks() bool {
	return w.Design.Loss != nil || (w.Constraints.Units != nil && !w.Constraints.Units.Plain())
}

// structured reports that a node's sets are not all subsets of its columns, or not all at one price.
func (w *Workspace) structured() bool {
	return w.inBlocks() || (w.Constraints.Units != nil && w.Constraints.Units.Hierarchical())
}

// fillList offers the list the neighbours of its sets, until those of each have been seen. The sooner the list is
// good, the lower is the cutoff.
func (s *search) fillList() error {
	const mostSets = 256
	w, list := s.space, &s.goal.List
	if !s.goal.Ranks() || !w.Tuning.On(lever.LocalSearch) {
		return nil
	}
	err := s.reachSize()
	for round := 0; err == nil && (round < mostSets || !list.Full()) && !w.Design.Crew.Stopped(); round++ {
		at := slices.IndexFunc(list.Entries, func(e goal.Entry) bool { return w.explored[e.Model] != w.Set.Len()+1 })
		if at < 0 {
			break
		}
		model := list.Entries[at].Model
		if err = w.Set.Add(model.Chosen); err == nil {
			w.explored[model] = w.Set.Len() + 1
			err = s.kit().OfferNeighbours(model, block.Wanted{Cost: s.score, Bar: list.Bar(), Most: min(2*list.Length+2, 4*mostSets)})
		}
	}
	return err
}

func (s *search) score(loss, weight float64, size int) float64 {
	if !s.goal.List.Admits(size) {
		return math.Inf(1)
	}
	return s.goal.List.Score(loss, weight)
}

// reachSize pads the best model with any units, where the list is empty because it asks for more than that has.
func (s *search) reachSize() error {
	if len(s.goal.List.Entries) > 0 {
		return nil
	}
	return s.kit().Consider(slices.Concat(s.goal.Best.Chosen, s.space.Set.IDs()))
}

// needEveryUnit is for a node whose other sets can only be told apart one by one.
func (s *search) needEveryUnit() error {
	if !s.space.Set.CanComplete() {
		return fault.New(fault.OutOfMemory, "ranking these models needs the inner products of all %d columns", s.space.Design.P)
	}
	return s.space.Set.Fill()
}

// prepareUnitsWithoutBound is prepareWithoutBound where the structure may keep the tree small.
func (s *search) prepareUnitsWithoutBound(p int) (relax bool, err error) {
	w := s.space
	if w.Insistent && !w.Set.CanComplete() {
		return false, needsAllProducts(p)
	}
	if !w.Set.CanComplete() || (!w.Insistent && p > mostToRelax) {
		s.patience = 0
		return false, nil
	}
	err = s.takeEveryColumn()
	return err == nil, err
}

// LeastLoss bounds the loss of every model by that of the fit on all columns, or by zero where that is no use.
func (w *Workspace) LeastLoss() (float64, error) {
	const mostDependent = 1000
	count := w.Design.P - len(w.Constraints.Exclude)
	if w.Set == nil || !w.Set.CanComplete() || (count >= w.Design.Rank && count > min(mostDependent, 2*w.Design.Rank)) {
		return 0, nil
	}
	loss, ok, err := 0.0, false, w.Set.Fill()
	if err == nil && w.Design.Loss == nil {
		loss, ok, err = w.Set.LeastLoss()
	}
	if err == nil && !ok && count <= mostDependent {
		w.Set.Problem = core.Unconstrained(0)
		fitter := w.Kits[0].SetFitter()
		if _, err = fitter.Fit(block.Holding(w.Set, w.Set.IDs()), nil, math.Inf(1)); err == nil {
			loss, err = fitter.LeastLoss()
		}
	}
	if errors.Is(err, parallel.ErrStopped) || memory.IsShortage(err) { // the searches will meet it too
		return 0, nil
	}
	return loss, err
}

// CriterionData describes the problem for a criterion, given the most units that a model may add. Until the
// working set holds them, it counts no included coefficient.
func (w *Workspace) CriterionData(room int) goal.Data {
	d := w.Design
	data := goal.Data{YScale: d.YScale, LossFactor: d.LossFactor, Floor: w.Floor(), Columns: d.P, Heaviest: w.Constraints.Units.Heaviest(room)}
	if w.Set != nil && w.Set.Len() > 0 {
		data.Included = w.Set.Coefficients(w.Constraints.Units.Included)
	}
	if !w.Constraints.Units.Priced() {
		data.Heaviest = min(data.Heaviest, float64(d.P-data.Included))
	}
	return data
}
