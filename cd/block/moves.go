package block

import (
	"cmp"
	"slices"

	"l0bnb/cd"
	"l0bnb/core/kernel"
)

// Wanted says which moves to return: the Most that cost least, of those below Bar.
type Wanted struct {
	Cost func(loss, weight float64, size int) float64
	Bar  float64
	Most int
}

// change is some blocks that come or go together, as hierarchy has it.
type change struct {
	blocks, slots []int32
	weight        float64
	// For an addition: what the set leaves of its columns' inner products, and of those with y.
	products, u []float64
}

// Move is a set, in rising order, with its estimated cost.
type Move struct {
	Blocks []int32
	Cost   float64
}

type move struct {
	removed, added *change
	cost           float64
}

// Moves returns the sets that are one addition, removal or, if asked for, swap away from a model's, best first. It
// judges them as if no coefficient had a bound.
func (s *Search) Moves(model *cd.Model, swaps bool, wanted Wanted) (sets []Move, err error) {
	chosen := Holding(s.w, model.Chosen)
	if err := s.project(s.w, s.Fitter, model, chosen); err != nil {
		return nil, err
	}
	var moves []move
	keepBest := func() {
		slices.SortStableFunc(moves, func(a, b move) int { return cmp.Compare(a.cost, b.cost) })
		if len(moves) >= wanted.Most {
			moves, wanted.Bar = moves[:wanted.Most], moves[wanted.Most-1].cost
		}
	}
	none := &change{}
	additions := append(s.additions(chosen), none)
	for _, removed := range append(s.removals(chosen), none) {
		rise := s.restore(removed.slots)
		partners := additions
		if !swaps && removed != none {
			partners = []*change{none}
		}
		for _, added := range partners {
			size := len(chosen) - len(removed.blocks) + len(added.blocks)
			if added == removed || size > s.w.Problem.Room || s.needsAny(added.blocks, removed.blocks) {
				continue
			}
			loss := max(0, model.Loss+rise-s.gain(added))
			if cost := wanted.Cost(loss, model.Weight()-removed.weight+added.weight, size); cost < wanted.Bar {
				moves = append(moves, move{removed, added, cost})
			}
		}
		if keepBest(); len(additions) > 512 && s.w.Design.Crew.Stopped() {
			break
		}
	}
	for _, m := range moves {
		kept := slices.DeleteFunc(slices.Clone(chosen), func(b int32) bool { return slices.Contains(m.removed.blocks, b) })
		sets = append(sets, Move{slices.Sorted(slices.Values(append(kept, m.added.blocks...))), m.cost})
	}
	return sets, nil
}

func (s *Search) needsAny(blocks, others []int32) bool {
	for _, b := range blocks {
		for _, ancestor := range s.w.Blocks()[b].Ancestors {
			if slices.Contains(others, ancestor) {
				return true
			}
		}
	}
	return false
}

func (s *Search) newChange(blocks []int32) *change {
	c := &change{blocks: blocks, slots: Slots(s.w, blocks)}
	for _, b := range blocks {
		c.weight += s.w.Blocks()[b].Weight
	}
	return c
}

// additions returns each other unit, with those that it needs.
func (s *Search) additions(chosen []int32) (changes []*change) {
	absent := func(b int32) bool {
		_, has := slices.BinarySearch(chosen, b)
		return !has && !s.w.Blocks()[b].Included
	}
	for _, b := range s.products.Known() {
		if !absent(b) {
			continue
		}
		blocks := []int32{b}
		for _, ancestor := range s.w.Blocks()[b].Ancestors {
			if absent(ancestor) {
				blocks = append(blocks, ancestor)
			}
		}
		c := s.newChange(blocks)
		for i, slot := range c.slots {
			c.u = append(c.u, s.products.DotY()[slot]-kernel.Dot(s.along(slot), s.y))
			for _, other := range c.slots[:i+1] {
				c.products = append(c.products, s.product(slot, other)-kernel.Dot(s.along(slot), s.along(other)))
			}
		}
		changes = append(changes, c)
	}
	return changes
}

// removals returns each unit that can go, with those that need it.
func (s *Search) removals(chosen []int32) (changes []*change) {
	required := Needed(s.w, nil)
	for at, b := range chosen {
		if slices.Contains(required, b) {
			continue
		}
		blocks := []int32{b}
		for i, other := range chosen {
			if i != at && slices.Contains(s.w.Blocks()[other].Ancestors, b) {
				blocks = append(blocks, other)
			}
		}
		changes = append(changes, s.newChange(blocks))
	}
	return changes
}
