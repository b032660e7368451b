package tree

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/bnb/goal"
	"l0bnb/bnb/snapshot"
)

// Keeper takes the state of a search now and then, and at its end.
type Keeper interface {
	Due() bool
	// Keep must be done with the state when it returns. Its ending is Running before the end.
	Keep(state *snapshot.Search, ending Ending)
}

func (s *search) keepIfDue() {
	if k := s.task.Keeper; k != nil && k.Due() {
		k.Keep(s.snapshot(), Running)
	}
}

// snapshot returns the whole state, and changes nothing. A leaf that awaits verifying is an open node in it, and so is
// a node that is lent.
func (s *search) snapshot() *snapshot.Search {
	state := s.snapshotOf(slices.Concat(s.leaves, s.lent(), s.open.nodes))
	if state.Tops = s.savedTops(); len(s.tops) > 0 {
		state.LowerBound = s.provedBound()
	}
	state.History = s.outcome.History
	return state
}

// snapshotOf returns the state of a search that has only some of the nodes.
func (s *search) snapshotOf(nodes []*node) *snapshot.Search {
	state := &snapshot.Search{
		Problem: s.task.Problem, Span: s.goal.Span, Best: s.goal.Best, Entries: s.goal.List.Entries, Outside: s.goal.List.Outside,
		Closed: s.closed, LowerBound: s.lowerBound, Open: make([]snapshot.Node, len(nodes)),
		Nodes: s.nodes, EarlierNodes: s.earlierNodes, Depth: int(s.depth),
		Replanted: s.upkeep.replanted, Unbounded: s.outcome.Unbounded,
		Effort: snapshot.Effort{
			Work: s.work, Relaxations: s.ledger.relaxations, Relaxing: s.ledger.relaxing, Missed: s.ledger.missed,
			LeastNodeWork: s.leastNodeWork, Forecast: s.forecast.total, ForecastDue: s.forecast.due, ReplantDue: s.upkeep.replantDue,
		},
	}
	for i, n := range nodes {
		state.Open[i] = n.saved()
	}
	return state
}

func (s *search) savedTops() (tops []snapshot.Node) {
	for i := range s.tops {
		tops = append(tops, s.tops[i].saved())
	}
	return tops
}

func (n *node) saved() snapshot.Node {
	return snapshot.Node{Subproblem: n.Subproblem, Bound: n.bound, Estimate: n.estimate, Depth: n.depth, Head: n.head, Account: n.account}
}

// restored is a node from another process.
func restored(saved *snapshot.Node) *node {
	n := &node{Subproblem: saved.Subproblem, bound: saved.Bound, estimate: saved.Bound, depth: saved.Depth, head: saved.Head, account: saved.Account, foreign: true}
	if saved.Estimate > n.estimate {
		n.estimate = saved.Estimate
	}
	return n
}

// restore gives a new search a state. It reads no data, and takes the models at their word.
func (s *search) restore(state *snapshot.Search) {
	if s.goal.Best = state.Best; s.goal.Ranks() {
		s.goal.Restore(state.Entries, state.Outside)
	}
	s.closed, s.lowerBound = state.Closed, state.LowerBound
	s.nodes, s.depth, s.work, s.leastNodeWork = state.Nodes, int32(state.Depth), state.Work, state.LeastNodeWork
	s.ledger = ledger{relaxations: state.Relaxations, relaxing: state.Relaxing, missed: state.Missed}
	s.forecast = forecast{due: state.ForecastDue, total: state.Forecast}
	s.upkeep = upkeep{refreshDue: s.nodes + s.nodes/2, replanted: state.Replanted, replantDue: state.ReplantDue}
	s.outcome.Unbounded, s.outcome.History = state.Unbounded, state.History
	for i := range state.Tops {
		s.tops = append(s.tops, *restored(&state.Tops[i]))
	}
	s.open.pushSaved(state.Open)
}

// pushSaved goes backward, since the queue hands out the latest of equal nodes first.
func (q *queue) pushSaved(nodes []snapshot.Node) {
	for i := range nodes {
		q.push(restored(&nodes[len(nodes)-1-i]))
	}
}

// resume takes the place of plantRoot for a task that has a state. The workspace must be prepared.
func (s *search) resume() error {
	state := *s.task.Resume
	s.space.Set.Problem = s.task.Problem
	if err := s.checkState(&state); err != nil {
		return err
	}
	s.restore(&state)
	s.unrestored = false
	if len(state.Open) == 0 {
		return s.space.refill()
	}
	if state.Nodes == 0 || len(state.Tops) == 0 { // it has not come past its root, which keeps its model and its bound
		s.open.clear()
		s.closed, s.tops, s.upkeep = math.Inf(1), nil, upkeep{}
		return s.plantRoot()
	}
	if state.Unbounded && !s.space.Limited {
		s.patience = min(s.patience, aMinute)
	}
	s.patience += s.work
	s.report()
	return nil
}

// checkState replaces a state's models by checked ones.
func (s *search) checkState(state *snapshot.Search) (err error) {
	if state.Problem != s.task.Problem {
		return Misfit("its tree is of another point")
	}
	if state.Best, err = s.checked(state.Best); err != nil {
		return err
	}
	state.Entries, err = s.checkedEntries(state.Entries)
	return cmp.Or(err, s.checkNodes(state.Open), s.checkNodes(state.Tops))
}

func (s *search) checkedEntries(entries []goal.Entry) (checked []goal.Entry, err error) {
	if len(entries) > s.goal.List.Length {
		return nil, Misfit("its list is too long")
	}
	checked = slices.Clone(entries)
	for i := 0; i < len(checked) && err == nil; i++ {
		if checked[i].Model, err = s.checked(checked[i].Model); err == nil && !s.goal.List.Admits(checked[i].Model.Size) {
			err = Misfit("its list has a set of another size")
		}
	}
	return checked, err
}
