// Package bound holds the ways to close a node, a file apiece. Each reads the working set, and may
// offer models to the goal. None sees the tree. Every value that any of them proves passes through
// Admit, and so under the audit.
package bound

import (
	"math"

	"l0bnb/bnb/lever"
	"l0bnb/cd"
	"l0bnb/core"
	"l0bnb/core/units"
)

// way is a way to bound a node.
type way interface {
	// bound returns a cost that no model of the node is below, or declined.
	bound(k *Kit, t *Trial) (float64, error)
}

var declined = math.Inf(-1)

// ways returns the ways that a dive tries on each node, cheapest first. u is nil unless the goal ranks,
// as it always does unless the loss is that of squares.
func ways(tuning *lever.Tuning, u *units.Units, squares bool) (list []way) {
	add := func(wanted bool, ways ...way) {
		if wanted {
			list = append(list, ways...)
		}
	}
	sets, columns := u != nil, squares && (u == nil || u.Plain())
	add(sets && u.Hierarchical(), hierarchy{})
	add(sets, lastSet{})
	add(columns, price{}, curvature{}, sweep{early: true})
	add(tuning.On(lever.Enumeration) && !squares, lastUnit{early: true})
	add(true, relaxation{})
	add(!sets, preciseFit{})
	add(sets && squares, preciseUnits{})
	add(sets, oneMore{})
	add(tuning.On(lever.Enumeration) && columns, enumeration{})
	add(tuning.On(lever.Enumeration) && squares && !columns, unitEnumeration{})
	add(tuning.On(lever.Enumeration) && !squares, lastUnit{})
	add(columns, sweep{})
	add(tuning.On(lever.Fixing) && !sets, &fixing{})
	add(tuning.On(lever.Fixing) && sets, unitFixing{}, lastSet{})
	return list
}

// Try tries the ways in turn, until the node's estimate reaches the cutoff or the node is cut into parts.
func (k *Kit) Try(t *Trial) error {
	t.Reach = k.Reach(t.Paid())
	for _, way := range k.ways {
		if err := k.try(way, t); err != nil || t.Estimate >= k.Goal.Cutoff() || t.Parts != nil || (t.swept && t.Leads > 0) {
			return err
		}
	}
	return nil
}

func (k *Kit) try(way way, t *Trial) error {
	claim := Claim{Subproblem: t.Subproblem}
	earlier := t.Point
	value, err := way.bound(k, t)
	if err != nil {
		return err
	}
	if claim.Bound = value; t.Point != earlier {
		claim.Dual = t.Point
	}
	t.Bound = max(t.Bound, k.Admit(claim))
	t.Estimate = max(t.Estimate, t.Bound)
	return nil
}

// Claim says that no model of a subproblem costs less than Bound.
type Claim struct {
	cd.Subproblem
	// AnyOf, if not nil, limits the claim to the models that have one of these columns.
	AnyOf []int32
	Bound float64
	// Dual is the point whose residual gives the bound, or nil where it comes from elsewhere.
	Dual *cd.Point

	// Admit fills these in for the audit. Except, if not nil, tells the sets that the claim leaves out.
	Problem core.Problem
	Except  func(cols []int32) bool
}

// Admit is the one place at which a bound enters the tree. A NaN is no bound.
func (k *Kit) Admit(c Claim) float64 {
	if !(c.Bound > 0) {
		return 0
	}
	if k.Audit != nil {
		if c.Leads > 0 && c.Leads < len(c.Alive) {
			c.AnyOf = c.Alive[len(c.Alive)-c.Leads:]
		}
		if c.Problem = k.Set.Problem; k.Ranks() {
			c.Except = k.exceptions()
		}
		k.Audit(c)
	}
	return c.Bound
}

// NoColumn stands for none.
const NoColumn = -1

// Trial is one node on its way through the bounds.
type Trial struct {
	// Fixing narrows the subproblem.
	cd.Subproblem
	// Bound is proved. Estimate may hold on the working set alone.
	Bound, Estimate float64
	// Polish asks for a local search from the relaxation's solution.
	Polish bool
	// Allowance is the work that a sweep may take.
	Allowance float64

	// Point is the relaxation's solution and Candidates its fractional columns, if it was solved.
	Point      *cd.Point
	Candidates []cd.Candidate
	// Obstacle is a column that kept a way from closing the node, or NoColumn.
	Obstacle int32
	// CutOff is the least bound of the parts that were taken out of the subproblem.
	CutOff float64
	// Parts, if not nil, are the nodes that take this one's place.
	Parts []cd.Subproblem
	// Reach is the most columns that a better model can add.
	Reach int
	// Work estimates the nanoseconds that all but a sweep took. Unlike those, it is the same in every run.
	Work, SweepWork float64
	// MissedSweep is the likely price of a sweep that would have been made, had the neighbours been known.
	MissedSweep float64

	swept bool
}

// NewTrial returns the trial of a node with the bounds that it has so far.
func NewTrial(sub cd.Subproblem, bound, estimate float64) Trial {
	return Trial{Subproblem: sub, Bound: bound, Estimate: estimate, Obstacle: NoColumn, CutOff: math.Inf(1)}
}
