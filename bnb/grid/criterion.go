package grid

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/bnb/goal"
	"l0bnb/bnb/snapshot"
	"l0bnb/bnb/tree"
)

// A set beats a criterion's cutoff only if its loss is below a curve that is convex in its weight. Over a span of
// weights the curve lies below its chord, and the sets below a chord are those that cost less than some bar at the
// λ0 of its slope. So a few searches with a fixed λ0 prove the criterion, each for one span. How the weights are cut
// into spans, and which λ0 each gets, changes only the time: goal.Scale draws the line and reads the bound.

// criterionSearch is the state between those searches.
type criterionSearch struct {
	*Path
	task      tree.Task
	list      goal.List
	criterion *goal.Criterion
	last      *tree.Outcome

	open      []goal.Span
	leastLoss float64
	// covered bounds the scores in the spans that are done.
	covered float64

	// With a journal, state is the last that a tree has had, and done reports that covered takes that tree in.
	scribe         *scribe
	state          *snapshot.Search
	done, scouting bool
}

func (p *Path) searchByCriterion(record *snapshot.Record, list goal.List, task tree.Task) (*tree.Outcome, error) {
	c := &criterionSearch{Path: p, task: task, list: list, criterion: list.Criterion, covered: math.Inf(1)}
	if c.task.Resume, c.task.Keeper = nil, nil; task.Keeper != nil {
		c.scribe, c.task.Keeper = &scribe{Path: p, at: Point(task.At), spans: c.spans}, c
	}
	begin := c.begin
	if record != nil {
		begin = func() (tree.Ending, error) { return c.resume(record) }
	}
	ending, err := begin()
	for start := p.Space.Work(); err == nil && ending == tree.Exhausted && len(c.open) > 0; {
		if span, open := c.nextSpan(); open {
			c.task.Patience = task.Patience - (p.Space.Work() - start)
			err = c.searchSpan(span)
			ending = c.ending()
		}
	}
	if err != nil {
		return nil, err
	}
	c.last.Ending, c.last.LowerBound = ending, c.elsewhere()
	c.keepEnd()
	return c.last, nil
}

// begin finds a first list, and opens the span of all weights.
func (c *criterionSearch) begin() (ending tree.Ending, err error) {
	all := goal.Span{To: c.Space.CriterionData(c.task.Problem.Room).Heaviest, Elsewhere: math.Inf(1)}
	if !c.criterion.Whole {
		all.To *= 1 + 1e-9
	}
	err = c.scout(all)
	if c.open = []goal.Span{all}; err != nil || c.ending() != tree.OutOfNodes {
		return c.ending(), err
	}
	c.leastLoss, err = c.Space.LeastLoss()
	return tree.Exhausted, err
}

func (c *criterionSearch) ending() tree.Ending {
	if c.last == nil {
		return tree.Stopped
	}
	return c.last.Ending
}

func (c *criterionSearch) run(lambda0 float64, room int, span goal.Span, scout bool) error {
	task := c.task
	task.Problem.Lambda0, task.Problem.Room = lambda0, room
	if task.Ranking = (&tree.Ranking{List: c.list, Span: span, After: c.last, Scout: scout}); len(c.list.Entries) > 0 {
		task.Seed = c.list.Entries[0].Model.Chosen
	}
	c.scouting, c.task.Resume = scout, nil
	outcome, err := c.Space.Search(task)
	if err == nil {
		c.last, c.list = outcome, outcome.List
	}
	return err
}

// scout runs local search at the λ0 that the criterion has near the best set, for as long as that finds a better one.
func (c *criterionSearch) scout(all goal.Span) error {
	const mostRounds = 12
	loss, weight := c.Space.Design.YY/2, 0.0
	for round, before := 0, math.Inf(1); round < mostRounds; round++ {
		lambda0 := max(0, loss-c.criterion.Loss(c.criterion.Score(loss, weight), weight+1))
		if err := c.run(lambda0, c.task.Problem.Room, all, true); err != nil || c.ending() != tree.OutOfNodes {
			return err
		}
		best := c.list.Entries[0]
		if !(best.Score < before) || (round > 0 && best.Model.Loss > 0.98*loss) {
			break
		}
		loss, weight, before = best.Model.Loss, best.Model.Weight(), best.Score
	}
	return nil
}

// elsewhere bounds the scores of the sets that are not settled, in the spans that are done or open.
func (c *criterionSearch) elsewhere() float64 {
	least := c.covered
	for _, span := range c.open {
		least = min(least, c.leastByLoss(span))
	}
	return least
}

func (c *criterionSearch) leastByLoss(span goal.Span) float64 {
	span.LeastLoss = c.leastLoss
	return c.list.LeastIn(span, 0, 0)
}

// curve returns the loss that a set of some weight must be below.
func (c *criterionSearch) curve(weight float64) float64 {
	return min(c.criterion.Loss(c.list.Cutoff(), weight), max(c.Space.Design.YY, c.criterion.LeastLoss))
}

// nextSpan takes the open span nearest to the best set. It cuts it, or closes it by the least loss, or else returns it.
func (c *criterionSearch) nextSpan() (span goal.Span, open bool) {
	centre := c.list.Entries[0].Model.Weight()
	distance := func(s goal.Span) float64 { return max(0, s.From-centre, centre-s.To) }
	slices.SortStableFunc(c.open, func(a, b goal.Span) int { return cmp.Compare(distance(a), distance(b)) })
	span, c.open = c.open[0], c.open[1:]
	if least := c.leastByLoss(span); least >= c.list.Cutoff() {
		c.covered = min(c.covered, least)
		return span, false
	}
	beatable := func(weight float64) bool { return c.list.Least(c.leastLoss, weight) < c.list.Cutoff() }
	if beatable(span.From) && !beatable(span.To) && c.cutAfter(span, c.lastWhere(span.From, span.To, beatable)) {
		return span, false
	}
	if c.criterion.Deviance {
		return span, !c.cutForDeviance(span, centre)
	}
	if c.cutAfter(span, centre) {
		return span, false
	}
	// A chord must stay close to the curve where good sets are, which is near the best one.
	near, far := span.From, span.To
	if span.To <= centre {
		near, far = far, near
	}
	fall := func(from, to float64) float64 { return math.Abs(math.Log(c.curve(from) / c.curve(to))) }
	most := max(1e-3, min(1, math.Sqrt(2*c.criterion.Price/c.criterion.N)+3*fall(centre, near)))
	if !(fall(near, far) > most) {
		return span, true
	}
	end := c.lastWhere(near, far, func(weight float64) bool { return fall(near, weight) <= most })
	if far < near && c.criterion.Whole {
		end--
	}
	return span, !c.cutAfter(span, end)
}

// cutForDeviance leaves a span whole where its curve is a line. EBIC's bends, so spans widen away from the best set.
func (c *criterionSearch) cutForDeviance(span goal.Span, centre float64) bool {
	switch {
	case !c.criterion.Extended:
		return false
	case span.To <= centre:
		return c.cutAfter(span, span.To-2*(centre-span.To+1))
	case span.From <= centre:
		return c.cutAfter(span, centre)
	}
	return c.cutAfter(span, 2*span.From-centre)
}

// lastWhere goes from one weight, at which a test holds, toward another. It returns the last whole weight at which it
// holds, or else a weight just beyond those.
func (c *criterionSearch) lastWhere(from, to float64, holds func(float64) bool) float64 {
	for range 200 {
		middle := (from + to) / 2
		if c.criterion.Whole {
			middle = math.Floor(middle)
		}
		switch {
		case middle == from || middle == to:
		case holds(middle):
			from = middle
		default:
			to = middle
		}
	}
	if c.criterion.Whole {
		return from
	}
	return to
}

// cutAfter opens the two parts of a span, unless one of them would be all of it.
func (c *criterionSearch) cutAfter(span goal.Span, weight float64) bool {
	next := weight
	if c.criterion.Whole {
		next++
	}
	const sliver = 1e-13
	if weight < span.From || next > span.To || min(next-span.From, span.To-weight) <= sliver*weight {
		return false
	}
	c.open = append(c.open, goal.Span{From: span.From, To: weight}, goal.Span{From: next, To: span.To})
	return true
}

func (c *criterionSearch) searchSpan(span goal.Span) error {
	units, room := c.Space.Constraints.Units, c.task.Problem.Room
	if most := span.To / units.LeastFactor * (1 + 1e-9); most < float64(min(room, c.Space.Set.Choices())) {
		room = int(most)
	}
	// The limit on the size is all that one size of plain columns needs.
	lambda0, end := 0.0, span.To
	if span.From == span.To && !units.Plain() {
		end++
	}
	if c.criterion.Deviance {
		lambda0 = c.criterion.Chord(span.From, max(span.To, span.From+1))
	} else if end > span.From {
		lambda0 = max(0, (c.curve(span.From)-c.curve(end))/(end-span.From))
	}
	span.LeastLoss, span.Elsewhere = c.leastLoss, c.elsewhere()
	return c.cover(lambda0, room, span)
}

func (c *criterionSearch) cover(lambda0 float64, room int, span goal.Span) error {
	err := c.run(lambda0, room, span, false)
	if err == nil && !c.done {
		c.covered = min(c.covered, c.list.LeastIn(span, c.last.LowerBound, lambda0))
	}
	return err
}
