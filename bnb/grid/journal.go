package grid

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"l0bnb/bnb/snapshot"
	"l0bnb/bnb/tree"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// With a journal, each point goes on from its record. A path that picks its points first goes through those that are
// recorded, since local search may pick others on another machine or after another history.

// scribe keeps the states of one point's trees in the journal.
type scribe struct {
	*Path
	at Point
	// spans returns the rest of a criterion's state.
	spans func() *snapshot.Spans
}

func (s *scribe) Due() bool { return s.Journal.Due() }

func (s *scribe) Keep(state *snapshot.Search, ending tree.Ending) {
	record, closed := &snapshot.Record{Search: *state}, ending == tree.Exhausted || ending == tree.TooLarge
	page := snapshot.Page{At: snapshot.Point(s.at), Seconds: s.Space.Clock.Total(), Closed: closed}
	if s.spans != nil {
		record.Spans = s.spans()
		page.Closed = record.Spans.Done
	}
	s.Journal.Levers = s.Space.Levers()
	s.Journal.Note(page, record, !closed)
}

// search has the tree solve one point, from its record if it has one.
func (p *Path) search(at Point, task tree.Task) (*tree.Outcome, error) {
	w := p.Space
	if task.Problem, task.At = p.Problem(at), snapshot.Point(at); p.Journal == nil {
		return p.searchFrom(nil, at, task)
	}
	record, seconds, err := p.Journal.Recall(task.At)
	if err == nil && record != nil {
		// Without the survey, even a brief run would lose what is known.
		w.Clock.Unhurried(func() { err = w.Prepare() })
	}
	if errors.Is(err, parallel.ErrStopped) {
		return p.searchFrom(nil, at, task)
	}
	if err != nil && (w.Set == nil || !memory.IsShortage(err)) { // the search meets a shortage again
		return nil, err
	}
	if task.Keeper = (&scribe{Path: p, at: at}); record != nil {
		defer func(limit int) { w.NodeLimit = limit }(w.NodeLimit)
		task.Resume, w.Clock.Earlier = &record.Search, seconds
		w.NodeLimit += min(record.EarlierNodes+record.Nodes, math.MaxInt-w.NodeLimit)
	}
	outcome, err := p.searchFrom(record, at, task)
	if misfit, ok := errors.AsType[tree.Misfit](err); ok && record != nil {
		err = p.Journal.Refusal(misfit)
	}
	return outcome, err
}

// recorded returns the points of a ridge that earlier runs have picked, by falling λ0, and whether there are no more to pick.
func (p *Path) recorded(lambda2 float64) (points []Point, ended bool) {
	if p.Journal == nil {
		return nil, false
	}
	for _, page := range p.Journal.Pages {
		if page.At.Lambda2 == lambda2 {
			points = append(points, Point(page.At))
		}
	}
	slices.SortStableFunc(points, func(a, b Point) int { return cmp.Compare(b.Lambda0, a.Lambda0) })
	return points, slices.Contains(p.Journal.Ended, lambda2)
}

// asRecorded returns the recorded point that differs from one by rounding alone, or else that one.
func (p *Path) asRecorded(at Point) Point {
	near := func(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-9*min(a, b) }
	points, _ := p.recorded(at.Lambda2)
	if i := slices.IndexFunc(points, func(old Point) bool { return near(old.Lambda0, at.Lambda0) && near(old.BigM, at.BigM) }); i >= 0 {
		return points[i]
	}
	return at
}
