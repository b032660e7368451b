package bnb

import (
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/core/fault"
)

const (
	leafBatch  = 48
	leafGrowth = 24
	mostStalls = 32
)

func (s *search) leavesAreDue() bool { return len(s.leaves) >= leafBatch || s.open.len() == 0 }

// verifyLeaves checks the waiting leaves against all columns. One that fails is opened again, and
// if grow is set the columns that it missed join the working set.
func (s *search) verifyLeaves(grow bool) error {
	cutoff := s.cutoff()
	claims := make([]cd.Claim, len(s.leaves))
	for i, leaf := range s.leaves {
		claims[i] = cd.Claim{Point: leaf.Start, Needed: min(cutoff, leaf.Start.Bound)}
		if !grow {
			claims[i].Needed = leaf.bound
		}
	}
	err := s.verify(claims, s.growth(leafGrowth))
	for i, leaf := range s.leaves {
		leaf.bound = max(leaf.bound, claims[i].Bound)
		if leaf.bound < cutoff && (!leaf.settled || claims[i].Bound < leaf.Start.Bound) {
			leaf.settled, leaf.estimate = false, leaf.bound
			s.open.push(leaf)
			continue
		}
		closed := closure{leaf.Subproblem, leaf.bound, nil}
		if leaf.bound == claims[i].Bound {
			closed.dual = leaf.Start
		}
		s.close(&s.findings, closed)
		s.stalls = 0
	}
	s.leaves = s.leaves[:0]
	if err != nil || !grow {
		return err
	}

	epoch := s.set.Epoch()
	err = s.set.AddMissing(claims)
	if s.stalls += s.set.Epoch() - epoch; s.stalls > mostStalls {
		panic(fault.New(fault.OutOfMemory, "the nodes need more columns at once than the memory limit holds"))
	}
	return err
}

func (s *search) verify(claims []cd.Claim, keep int) error {
	for i := range claims {
		claims[i].Bound = math.Inf(-1)
	}
	size := s.set.BatchSize()
	if !s.opts.tuning.on(batching) {
		size = 1
	}
	for batch := range slices.Chunk(claims, size) {
		if err := s.set.Verify(batch, keep); err != nil {
			return err
		}
	}
	return nil
}

// verifyOpenNodes raises the bounds that hold the tree's bound down toward their estimates.
func (s *search) verifyOpenNodes() {
	_, goal := least(s.open.nodes)
	goal = min(goal, s.closed, s.cutoff())
	var claims []cd.Claim
	claimOf := map[*cd.Point]int{} // siblings share their parent's point
	for _, n := range s.open.nodes {
		if _, seen := claimOf[n.Start]; !seen && n.bound < goal && n.estimate > n.bound {
			claimOf[n.Start] = len(claims)
			claims = append(claims, cd.Claim{Point: n.Start, Needed: n.bound})
		}
	}
	_ = s.verify(claims, 0) // after a stop, the claims that were not reached prove nothing
	for _, n := range s.open.nodes {
		if i, ok := claimOf[n.Start]; ok {
			n.bound = max(n.bound, claims[i].Bound)
		}
	}
}

// settleBound makes the bound as good as the search so far allows.
func (s *search) settleBound() {
	if len(s.leaves) > 0 {
		_ = s.verifyLeaves(false) // after a stop, the leaves are open again
	}
	s.verifyOpenNodes()
	s.updateBound()
}

func (s *search) updateBound() {
	open, _ := least(s.open.nodes)
	waiting, _ := least(s.leaves)
	if bound := min(open, waiting, s.closed); !math.IsInf(bound, 1) {
		s.lowerBound = max(s.lowerBound, bound)
	}
}
