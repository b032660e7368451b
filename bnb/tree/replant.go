package tree

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/bnb/bound"
	"l0bnb/bnb/lever"
	"l0bnb/cd"
	"l0bnb/cd/coherence"
	"l0bnb/core/memory"
)

// The curvature bound closes a node only once the core's columns are decided, and costs far less than a
// relaxation. So where it applies, the search starts again with a tree that decides them first.

// considerCurvature builds the table and replants, if the work so far justifies it.
func (s *search) considerCurvature() error {
	w := s.space
	if !w.Tuning.On(lever.Coherence) || w.inBlocks() || s.upkeep.replanted || s.spent() < s.upkeep.replantDue {
		return nil
	}
	if !w.tableTried {
		if err := s.buildTable(); err != nil && !memory.IsShortage(err) {
			return err
		}
	}
	if w.shared.Coherence == nil {
		return nil
	}
	return s.replant()
}

// leastReach is the Reach at which a table closes about half the leaves of a core.
func (s *search) leastReach(core int) int {
	reach := s.kit().Reach(0)
	return reach - min(reach, core)/2
}

func (s *search) buildTable() error {
	w, d := s.space, s.space.Design
	if !w.Tuning.Eager {
		price := max(2*coherence.SetUpWork(d), coherence.PairWork(d)/4)
		tall := 4*d.P < d.Rank // the shift does better
		if tall || FewColumns(d.P, &w.Tuning) || s.spent() < price || s.leastReach(s.goal.Best.Size) > coherence.LikelyReach(d) {
			return nil
		}
	}
	core, err := s.findCore()
	if w.tableTried = !d.Crew.Stopped(); err != nil || len(core) > coherence.MostCore {
		return err
	}
	least := max(3, s.leastReach(len(core)))
	if w.Tuning.Eager {
		least = 1
	}
	w.shared.Coherence, err = coherence.Build(w.Set, core, least)
	// A stop is no verdict on the data.
	w.tableTried = !d.Crew.Stopped()
	return err
}

// findCore returns the columns that explain more than the best of many noise columns would, whatever
// the size of the model that is asked for.
func (s *search) findCore() ([]int32, error) {
	const passes = 3
	w, model := s.space, s.goal.Best
	if w.Tuning.Eager { // a poor core must do no harm
		return w.byStrength(model), nil
	}
	defer func() { w.Set.Problem = s.task.Problem }()
	w.Set.Problem.Room = coherence.MostCore
	for pass := 0; pass < passes; pass++ {
		w.Set.Problem.Lambda0 = model.Loss / float64(w.Design.Rank) * (2*math.Log(float64(w.Design.P)) + 4)
		next, err := s.kit().Improve(model.Cols)
		if err == nil && !w.Set.Complete() && pass < passes-1 && (pass == 0 || next.Size > model.Size) {
			err = w.Widen([]*cd.Model{next}, RootGrowth/4)
		}
		if model = next; err != nil {
			return nil, err
		}
	}
	return w.byStrength(model), nil
}

// byStrength returns a model's columns by falling coefficient, with all included ones that can be used.
func (w *Workspace) byStrength(model *cd.Model) []int32 {
	cols := slices.Clone(model.Cols)
	size := func(col int32) float64 {
		return math.Abs(model.Coef[slices.Index(model.Cols, col)]) * w.Design.Norm(int(col))
	}
	slices.SortStableFunc(cols, func(a, b int32) int { return cmp.Compare(size(b), size(a)) })
	for _, col := range w.Constraints.Include {
		if w.Set.Slot(col) >= 0 && !slices.Contains(cols, col) {
			cols = append(cols, col)
		}
	}
	return cols
}

// planting is one part of the tree over the core.
type planting struct {
	top    cd.Subproblem
	open   []*node
	closed float64
	// mostOpen is its share of the queue's memory. Beyond that, nodes stay whole.
	mostOpen int64
	// The leaves that were closed, and those that were not.
	wins, losses int
	work         float64
}

// replant puts the tree over the core in place of the present one, if it leaves few nodes open.
func (s *search) replant() error {
	const decidedAtOnce, nodeBytes = 5, 512
	w := s.space
	core := slices.DeleteFunc(slices.Clone(w.shared.Coherence.Core), func(col int32) bool {
		return slices.Contains(w.Constraints.Include, col)
	})
	s.upkeep.replantDue = 2 * s.spent()
	if s.leastReach(len(core)) > w.shared.Coherence.Reach || s.plantingWork(len(core)) > 4*s.spent() {
		return nil
	}
	top := min(len(core), decidedAtOnce, s.kit().Reach(0))
	parts := make([]planting, 1<<top)
	err := w.Design.Crew.Try(len(parts), func(worker, task int) error {
		part, kit := &parts[task], w.Kits[worker]
		part.closed, part.mostOpen, kit.Goal = math.Inf(1), w.QueueBytes/nodeBytes>>top, &s.goal
		for k, col := range core[:top] {
			part.top = part.top.With(col, task>>k&1 == 1)
		}
		_, err := part.grow(kit, &node{Subproblem: part.top, bound: s.lowerBound, depth: int32(top)}, core[top:])
		return err
	})
	all := planting{closed: math.Inf(1)}
	for _, part := range parts {
		all.open, all.closed = append(all.open, part.open...), min(all.closed, part.closed)
		all.wins, all.losses, s.work = all.wins+part.wins, all.losses+part.losses, s.work+part.work
	}
	if err == nil && (w.Tuning.Eager || (all.wins > all.losses && float64(len(all.open))*s.ledger.nodeWork() <= 4*s.spent())) {
		s.adopt(&all)
	}
	return err
}

func (s *search) plantingWork(core int) float64 {
	leaves, subsets := 1.0, 1.0
	for size := range min(core, s.kit().Reach(0)) {
		subsets *= float64(core-size) / float64(size+1)
		leaves += subsets
	}
	return leaves * (5000 + 8*float64(s.space.Design.P))
}

// grow decides the rest of the core below a node. It reports that nothing was closed there, and the node
// then stays open as a whole.
func (p *planting) grow(kit *bound.Kit, n *node, core []int32) (untouched bool, err error) {
	trial := bound.NewTrial(n.Subproblem, n.bound, n.bound)
	if err := kit.TryCurvature(&trial); err != nil || kit.Set.Design.Crew.Stopped() {
		return false, err
	}
	if n.bound, p.work = trial.Bound, p.work+trial.Work; n.bound >= kit.Cutoff() {
		p.closed, p.wins = min(p.closed, n.bound), p.wins+1
		return false, nil
	}
	before := len(p.open)
	if untouched = true; len(core) == 0 || trial.Reach == 0 || int64(before) > p.mostOpen {
		p.losses++
	} else {
		for _, in := range []bool{true, false} {
			whole, err := p.grow(kit, n.child(core[0], in), core[1:])
			if untouched = untouched && whole; err != nil {
				return false, err
			}
		}
	}
	if untouched {
		p.open = append(p.open[:before], n)
	}
	return untouched, nil
}

func (s *search) adopt(tree *planting) {
	s.leaves, s.loans, s.closed, s.upkeep.replanted = nil, nil, tree.closed, true
	s.open.clear()
	start, foreign := s.tops[0].Start, s.tops[0].foreign
	s.tops = nil
	for _, n := range tree.open {
		n.estimate, n.Start, n.head, n.foreign = n.bound, start, true, foreign
		s.tops = append(s.tops, *n)
		s.open.push(n)
	}
	s.ledger.missed, s.forecast = 0, forecast{}
	s.updateBound()
}
