package bnb

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/cd"
)

const strongCandidates = 8

// choose returns the column to branch on at the last node, or false if there is none.
func (d *dive) choose(candidates []cd.Candidate) (int32, bool) {
	if len(candidates) == 0 {
		return d.relaxation.Undecided()
	}
	score := bothChildrenRise
	switch d.search.opts.Branching {
	case MostFractional:
		score = func(c cd.Candidate) float64 { return -math.Abs(c.Z - 0.5) }
	case Strong:
		slices.SortStableFunc(candidates, func(a, b cd.Candidate) int { return cmp.Compare(score(b), score(a)) })
		candidates = candidates[:min(len(candidates), strongCandidates)]
		for i, c := range candidates {
			candidates[i].Out, candidates[i].In = d.relaxation.Try(c.Col, false), d.relaxation.Try(c.Col, true)
		}
	case Curvature:
	}
	return slices.MaxFunc(candidates, func(a, b cd.Candidate) int { return cmp.Compare(score(a), score(b)) }).Col, true
}

// bothChildrenRise is the product of the two rises, with a little weight on the out child alone for
// the problems in which fixing a column in changes nothing.
func bothChildrenRise(c cd.Candidate) float64 { return c.Out * (max(0, c.In) + 1e-3*c.Out) }
