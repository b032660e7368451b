package tree

import (
	"math"
	"slices"

	"l0bnb/bnb/bound"
	"l0bnb/bnb/lever"
	"l0bnb/cd"
	"l0bnb/core/fault"
)

const (
	leafBatch   = 32
	leastGrowth = 8
	mostGrowth  = 64
	mostStalls  = 32
)

func (s *search) verifyDueLeaves() error {
	if len(s.leaves) < leafBatch && s.open.len() > 0 {
		return nil
	}
	return s.verifyLeaves()
}

// verifyLeaves checks the waiting leaves against all columns. One that fails is opened again, and
// the columns that it missed join the working set.
func (s *search) verifyLeaves() error {
	cutoff := s.goal.Cutoff()
	claims := make([]cd.Claim, len(s.leaves))
	for i, leaf := range s.leaves {
		claims[i] = cd.Claim{Point: leaf.Start, Needed: min(cutoff, leaf.Start.Bound)}
	}
	err, stuck := s.verify(claims), false
	for i, leaf := range s.leaves {
		leaf.raise(s.kit(), claims[i].Bound)
		spent := leaf.settled && claims[i].Bound >= leaf.Start.Bound
		if leaf.bound < cutoff && (!spent || s.goal.Ranks()) {
			leaf.settled, stuck = false, stuck || spent
			s.open.push(leaf)
			continue
		}
		s.close(leaf)
		s.upkeep.stalls = 0
	}
	s.leaves = s.leaves[:0]
	if err != nil || len(claims) == 0 {
		return err
	}
	if stuck {
		return s.needEveryUnit()
	}

	epoch := s.space.Set.Epoch()
	err = s.space.Verifier.AddMissing(claims)
	if s.upkeep.stalls += s.space.Set.Epoch() - epoch; s.upkeep.stalls > mostStalls {
		return fault.New(fault.OutOfMemory, "the nodes need more columns at once than the memory limit holds")
	}
	return err
}

// raise gives a node the verified bound of its Start, which is its own point or an ancestor's.
func (n *node) raise(k *bound.Kit, verified float64) {
	n.bound = max(n.bound, k.Admit(bound.Claim{Subproblem: n.Subproblem, Bound: verified, Dual: n.Start}))
}

func (s *search) verify(claims []cd.Claim) error {
	for i := range claims {
		claims[i].Bound = math.Inf(-1)
	}
	size := s.space.Verifier.BatchSize()
	if !s.space.Tuning.On(lever.Batching) {
		size = 1
	}
	// A column costs a product with each one in the set, and a further failure one with all p.
	keep := s.space.growth(max(leastGrowth, min(mostGrowth, int(4*math.Sqrt(float64(s.space.Design.P/max(1, s.space.Set.Len())))))))
	for batch := range slices.Chunk(claims, size) {
		if err := s.space.Verifier.Verify(batch, keep); err != nil {
			return err
		}
	}
	return nil
}
