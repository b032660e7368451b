package grid

import (
	"l0bnb/bnb/snapshot"
	"l0bnb/bnb/tree"
)

// The record of a criterion is its present tree, and its spans as they were before that tree began.

func (c *criterionSearch) spans() *snapshot.Spans {
	return &snapshot.Spans{Open: c.open, Covered: c.covered, LeastLoss: c.leastLoss, Done: c.done}
}

func (c *criterionSearch) Due() bool { return c.scribe.Due() }

// Keep records no scout, which proves nothing.
func (c *criterionSearch) Keep(state *snapshot.Search, ending tree.Ending) {
	if c.state = state; !c.scouting {
		c.scribe.Keep(state, ending)
	}
}

// keepEnd records a criterion that has no span left. Of its last tree, only the list and the counts still matter.
func (c *criterionSearch) keepEnd() {
	if c.done = c.last.Ending == tree.Exhausted; c.done && c.state != nil {
		c.state.Open, c.state.Tops = nil, nil
		c.scribe.Keep(c.state, tree.Exhausted)
	}
}

// resume takes the place of begin, and goes on with the recorded tree.
func (c *criterionSearch) resume(record *snapshot.Record) (tree.Ending, error) {
	spans := record.Spans
	if spans == nil || (len(record.Entries) == 0 && len(spans.Open) > 0) {
		return tree.Stopped, tree.Misfit("it lacks the state of its criterion")
	}
	c.open, c.covered, c.leastLoss, c.done = spans.Open, spans.Covered, spans.LeastLoss, spans.Done
	c.task.Resume = &record.Search
	var err error
	if c.leastLoss == 0 && !c.done { // a stop may have cut that fit short
		c.leastLoss, err = c.Space.LeastLoss()
		record.Span.LeastLoss = c.leastLoss
	}
	if err == nil {
		err = c.cover(record.Problem.Lambda0, record.Problem.Room, record.Span)
	}
	return c.ending(), err
}
