package bnb

import (
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/core/fault"
)

const (
	leafBatch   = 32
	leastGrowth = 8
	mostGrowth  = 64
	mostStalls  = 32
)

func (s *search) leavesAreDue() bool { return len(s.leaves) >= leafBatch || s.open.len() == 0 }

// verifyLeaves checks the waiting leaves against all columns. One that fails is opened again, and
// the columns that it missed join the working set.
func (s *search) verifyLeaves() error {
	cutoff := s.cutoff()
	claims := make([]cd.Claim, len(s.leaves))
	for i, leaf := range s.leaves {
		claims[i] = cd.Claim{Point: leaf.Start, Needed: min(cutoff, leaf.Start.Bound)}
	}
	err := s.verify(claims)
	for i, leaf := range s.leaves {
		leaf.bound = max(leaf.bound, claims[i].Bound)
		if leaf.bound < cutoff && (!leaf.settled || claims[i].Bound < leaf.Start.Bound) {
			leaf.settled = false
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
	if err != nil || len(claims) == 0 {
		return err
	}

	epoch := s.set.Epoch()
	err = s.set.AddMissing(claims)
	if s.stalls += s.set.Epoch() - epoch; s.stalls > mostStalls {
		panic(fault.New(fault.OutOfMemory, "the nodes need more columns at once than the memory limit holds"))
	}
	return err
}

func (s *search) verify(claims []cd.Claim) error {
	for i := range claims {
		claims[i].Bound = math.Inf(-1)
	}
	size := s.set.BatchSize()
	if !s.opts.tuning.on(batching) {
		size = 1
	}
	// A column costs a product with each one in the set, and a further failure one with all p.
	keep := s.growth(max(leastGrowth, min(mostGrowth, int(4*math.Sqrt(float64(s.design.P/max(1, s.set.Len())))))))
	for batch := range slices.Chunk(claims, size) {
		if err := s.set.Verify(batch, keep); err != nil {
			return err
		}
	}
	return nil
}
