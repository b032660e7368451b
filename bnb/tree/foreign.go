package tree

import (
	"math"
	"slices"

	"l0bnb/bnb/snapshot"
	"l0bnb/cd"
	"l0bnb/cd/block"
	"l0bnb/cd/subsets"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// Models and nodes from another process have met another working set. The functions here fit them to this one.

// Misfit is the error of a state that no search of this problem can have left.
type Misfit string

func (m Misfit) Error() string { return string(m) }

// checked returns a model whose size, weight and loss are this process's own.
func (s *search) checked(foreign *cd.Model) (*cd.Model, error) {
	set, model := s.space.Set, *foreign
	paying := make([]int32, 0, len(model.Cols))
	for i, col := range model.Cols {
		// The ends of a box differ in their last bits from one machine to another.
		if box := set.Penalty(int(col)); box.Closed() || math.Abs(model.Coef[i]) > box.End(model.Coef[i])*(1+1e-9) {
			return nil, Misfit("a model has a coefficient that is not allowed")
		}
		if !slices.Contains(set.Constraints.Include, col) {
			paying = append(paying, col)
		}
	}
	if model.Size = len(paying); model.Chosen != nil && s.goal.Ranks() {
		var err error
		// A result needs the ranks of its groups, so no stop may come before this.
		if s.space.Clock.regardless(func() { err = set.Add(model.Chosen) }); err != nil {
			return nil, err
		}
		blocks := block.Holding(set, model.Chosen)
		if len(block.Needed(set, blocks)) > 0 || slices.ContainsFunc(paying, func(col int32) bool { return !slices.Contains(blocks, set.BlockOf(col)) }) {
			return nil, Misfit("a set lacks a unit that it needs")
		}
		block.Label(set, &model, blocks)
	} else {
		model.Chosen = nil
	}
	if model.Size > s.mostSize() || len(slices.Compact(slices.Sorted(slices.Values(model.Cols)))) < len(model.Cols) {
		return nil, Misfit("a model has too many columns")
	}
	return &model, s.measure(&model)
}

// mostSize is the room, but a criterion's list has sets from trees with more of it.
func (s *search) mostSize() int {
	switch {
	case s.goal.List.Criterion == nil:
		return s.task.Problem.Room
	case s.task.At.K < 0:
		return math.MaxInt
	}
	return s.task.At.K - len(s.space.Constraints.Units.Included)
}

// measure works a model's loss out from the data. The one that it has stays if the two agree within rounding, since it
// may come from a more precise fit, and so that the cutoff is the same as it was. An interrupt skips that, and the
// result still takes its objective from the data.
func (s *search) measure(model *cd.Model) error {
	w, d := s.space, s.space.Design
	if w.Clock.Interrupted() {
		return nil
	}
	space, err := memory.Scratch(d.Arena, &w.residual, 2*d.N)
	if err != nil {
		return err
	}
	size := math.Sqrt(d.YY)
	for i, col := range model.Cols {
		size += math.Abs(model.Coef[i]) * d.Norm(int(col))
	}
	var norm float64
	if residual := space[:d.N]; d.Loss == nil {
		w.Set.Residual(0, residual, model.Cols, model.Coef)
		norm = math.Sqrt(kernel.LongDot(residual, residual))
	} else {
		norm = math.Sqrt(2 * w.Set.Misfit(0, residual, space[d.N:], model.Cols, model.Coef, model.Shift))
	}
	ridge, blur := w.Set.Problem.Lambda2*kernel.Dot(model.Coef, model.Coef), 4*rounding.Residual(len(model.Cols))*size
	loss := func(norm float64) float64 { return norm*norm/2 + ridge }
	least, most := loss(max(0, norm-blur)), loss(norm+blur)
	if slack := 2 * rounding.Norm(d.N); !(model.Loss >= least*(1-slack)-w.Floor()/16) {
		model.Loss = most * (1 + slack)
	}
	if !(model.Loss < math.Inf(1)) {
		return Misfit("a model has no finite loss")
	}
	return nil
}

// checkNodes goes through each decision and each list once, however many nodes share it.
func (s *search) checkNodes(nodes []snapshot.Node) error {
	set, decided, listed := s.space.Set, map[*cd.Decision]bool{}, map[*int32]int{}
	for i := range nodes {
		n := &nodes[i]
		usable := n.Leads == 0 || n.Alive != nil
		for d := n.Decisions; d != nil && !decided[d]; d = d.Earlier {
			decided[d], usable = true, usable && set.Usable(d.Col)
		}
		if len(n.Alive) > 0 && listed[&n.Alive[0]] < len(n.Alive) {
			usable = usable && !slices.ContainsFunc(n.Alive[listed[&n.Alive[0]]:], func(col int32) bool { return !set.Usable(col) })
			listed[&n.Alive[0]] = len(n.Alive)
		}
		if !usable {
			return Misfit("a node has a column that no model can use")
		}
	}
	return nil
}

// naturalise makes foreign nodes fit for the solvers, but for their decisions, which loadDecisions brings in.
func (s *search) naturalise(nodes []*node) error {
	set := s.space.Set
	var cols []int32
	for _, n := range nodes {
		if !n.foreign {
			continue
		}
		if n.Start == nil {
			n.Start = s.goal.Best.Start()
		}
		if !set.Complete() {
			// Its bound then holds only for the models that it had, and those that it gains are covered elsewhere.
			n.Alive, n.Leads = nil, 0
			cols = append(cols, s.missing(n.Start.Cols)...)
		}
	}
	if len(cols) == 0 {
		return nil
	}
	slices.Sort(cols)
	return s.addIfRoom(slices.Compact(cols))
}

func (s *search) missing(cols []int32) []int32 {
	return slices.DeleteFunc(slices.Clone(cols), func(col int32) bool { return s.space.Set.Slot(col) >= 0 })
}

// addIfRoom is for columns that only save time.
func (s *search) addIfRoom(cols []int32) error {
	if err := s.space.Set.Add(cols[:min(len(cols), s.space.Set.Vacancies())]); !memory.IsShortage(err) {
		return err
	}
	return nil
}

// inPlaceOf returns the nodes that a dive takes for a naturalised one. A part of a sweep names its leads as the last of
// its columns, which a sweep finds by their slots. Where those are in another order, each lead gets an ordinary node.
func (s *search) inPlaceOf(n *node) []*node {
	set := s.space.Set
	if n.foreign = false; n.Leads == 0 {
		return []*node{n}
	}
	inOrder := slices.IsSortedFunc(n.Alive, func(a, b int32) int { return int(set.Slot(a) - set.Slot(b)) })
	if inOrder && s.space.shared.Neighbours != nil && s.kit().Reach(n.Paid()) <= subsets.Deepest {
		return []*node{n}
	}
	if n.Leads >= len(n.Alive) {
		n.Leads = 0
		return []*node{n}
	}
	var nodes []*node
	for at := len(n.Alive) - n.Leads; at < len(n.Alive); at++ {
		lead := n.With(n.Alive[at], true)
		lead.Alive, lead.Leads = n.Alive[:at], 0
		nodes = append(nodes, n.part(lead))
	}
	return nodes
}
