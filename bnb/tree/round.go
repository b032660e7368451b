package tree

import (
	"math"
	"slices"
)

// The shape of a round follows from the size of the tree so far, and never from the thread count.
const (
	mostDives    = 32
	shortestDive = 12
	longestDive  = 96
	diveShare    = 32 // a dive is this many times shorter than the search so far
)

// A tree that is still wide after this many nodes may never close. From then on dives stay within a
// share of the gap from the least estimate, where work raises the bound.
const (
	wideTree     = 10_000
	horizonShare = 0.3
)

// exploreRound dives from the leading open nodes in parallel, and merges what they find in order.
func (s *search) exploreRound() error {
	if s.space.shared.NodeWork = max(s.leastNodeWork, s.ledger.nodeWork()); s.space.Tuning.Eager {
		s.space.shared.NodeWork = math.Inf(1)
	}
	dives := s.planRound()
	tops := make([]*node, len(dives))
	for i := range dives {
		tops[i] = dives[i].stack[0]
	}
	err := s.loadDecisions(tops)
	if err == nil {
		for i, top := range tops {
			if top.foreign {
				dives[i].stack = s.inPlaceOf(top)
			}
		}
		err = s.space.Design.Crew.Try(len(dives), func(worker, task int) error { return dives[task].run(s.space.Kits[worker]) })
	}
	for i := range dives {
		s.merge(&dives[i].findings)
		s.open.push(dives[i].stack...)
		s.open.push(dives[i].beyond...)
	}
	s.nodes = min(s.nodes, s.space.NodeLimit)
	return err
}

func (s *search) planRound() (dives []dive) {
	length, horizon := min(longestDive, max(shortestDive, s.nodes/diveShare)), math.Inf(1)
	switch {
	case s.open.full:
	case s.space.BreadthFirst:
		length = 1
	case s.nodes > wideTree && s.open.len() > 8*mostDives:
		lowest := s.open.nodes[0].estimate
		horizon = lowest + horizonShare*(s.goal.Cutoff()-lowest)
	}
	for left := s.space.NodeLimit - s.nodes; left > 0 && s.open.len() > 0 && len(dives) < mostDives; {
		n := s.open.pop()
		if n.bound >= s.goal.Cutoff() {
			s.close(n)
			continue
		}
		dives = append(dives, dive{
			findings: s.fresh(), branching: s.space.Branching, stack: []*node{n},
			length: min(length, left), horizon: horizon, polish: len(dives)%8 == 0, goesOn: s.task.Keeper != nil || s.helps,
		})
		left -= length
	}
	return dives
}

// loadDecisions brings in the columns that nodes have fixed, if an epoch dropped them or another process fixed them.
func (s *search) loadDecisions(nodes []*node) error {
	foreign := slices.ContainsFunc(nodes, func(n *node) bool { return n.foreign })
	if s.space.Set.Epoch() == 0 && !foreign {
		return nil
	}
	if err := s.naturalise(nodes); err != nil {
		return err
	}
	var cols []int32
	for _, n := range nodes {
		for d := n.Decisions; d != nil; d = d.Earlier {
			cols = append(cols, d.Col)
		}
	}
	return s.space.Set.Add(cols)
}
