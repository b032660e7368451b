package tree

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/bnb/bound"
	"l0bnb/cd"
)

// Branching is a rule for choosing the column to branch on.
type Branching int

// The rules, which package bnb describes.
const (
	Curvature Branching = iota
	MostFractional
	Strong
)

const strongCandidates = 8

// choose returns the column to branch on at the node that was last tried, or NoColumn.
func (d *dive) choose(t *bound.Trial) int32 {
	col := t.Obstacle
	if col == bound.NoColumn && len(t.Candidates) > 0 {
		col = d.bestOf(t.Candidates)
	}
	if d.goal.Ranks() {
		return d.kit.Split(t, col)
	}
	if col != bound.NoColumn {
		return col
	}
	if col, ok := d.kit.Relaxation.Undecided(); ok {
		return col
	}
	return d.anyFree(t)
}

// anyFree is for a node that only rounding keeps open. Its leaves can be fitted precisely, but a last
// digit is not worth going through many columns.
func (d *dive) anyFree(t *bound.Trial) int32 {
	const few, lastDigit = 64, 100 // columns, and times the floor
	free := d.kit.Relaxation.Layout().AppendFree(nil)
	if !t.Point.Proved || len(free) == 0 || (len(free) > few && d.goal.Cutoff()-t.Bound < lastDigit*d.goal.Floor) {
		return bound.NoColumn
	}
	return d.kit.Set.At(free[0]).ID
}

func (d *dive) bestOf(candidates []cd.Candidate) int32 {
	score := bothChildrenRise
	switch d.branching {
	case MostFractional:
		score = func(c cd.Candidate) float64 { return -math.Abs(c.Z - 0.5) }
	case Strong:
		slices.SortStableFunc(candidates, func(a, b cd.Candidate) int { return cmp.Compare(score(b), score(a)) })
		candidates = candidates[:min(len(candidates), strongCandidates)]
		for i, c := range candidates {
			candidates[i].Out, candidates[i].In = d.kit.Relaxation.Try(c.Col, false), d.kit.Relaxation.Try(c.Col, true)
		}
	case Curvature:
	}
	return slices.MaxFunc(candidates, func(a, b cd.Candidate) int { return cmp.Compare(score(a), score(b)) }).Col
}

// bothChildrenRise is the product of the two rises, with a little weight on the out child alone for
// the problems in which fixing a column in changes nothing.
func bothChildrenRise(c cd.Candidate) float64 { return c.Out * (max(0, c.In) + 1e-3*c.Out) }
