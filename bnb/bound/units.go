package bound

import (
	"math"
	"slices"

	"l0bnb/cd/block"
	"l0bnb/cd/precise"
	"l0bnb/cd/subsets"
	"l0bnb/core/rounding"
)

// The ways here are those of precise.go, enumeration.go and fixing.go for sets of units. They rest on the
// certificate of cd/block: a set costs at least its bound, plus −excess for each free unit with a negative excess
// that the set has, plus excess for each with a positive one that it lacks.

// preciseUnits is the fit on all units that are not out, where rounding has spoilt the relaxation's bound.
type preciseUnits struct{}

func (preciseUnits) bound(k *Kit, t *Trial) (float64, error) {
	if t.Point == nil || !t.Point.Proved || !t.Point.Blurred {
		return declined, nil
	}
	node, d := &k.units, k.Set.Design
	node.Load(k.Set, t.Subproblem)
	slots := k.Set.AppendIncluded(block.Slots(k.Set, node.Paid, node.Free))
	// Among more columns the fit costs more than the branching that it would save.
	const mostColumns = precise.MostColumns / 4
	if len(slots) > min(mostColumns, 2*d.Rank+8) || d.Crew.Stopped() {
		return declined, nil
	}
	fit, ok, err := k.fitPrecisely(slots, t.Point, true)
	if !ok {
		return declined, err
	}
	t.Work += preciseWork(len(slots))
	return fit.Bound + node.Price(k.Set.Problem.Lambda0), nil
}

// unitEnumeration goes through a node's sets, where that costs no more than its chain of nodes has so far.
type unitEnumeration struct{}

func (unitEnumeration) bound(k *Kit, t *Trial) (float64, error) {
	node := &k.units
	node.Load(k.Set, t.Subproblem)
	if !k.Set.Complete() {
		if price := k.UnitPrice(len(node.Paid), k.Set.Choices(), node.Room); price <= t.Allowance {
			t.MissedSweep = price
		}
		return declined, nil
	}
	within := k.reachInUnits(t)
	price := k.UnitPrice(len(node.Paid), len(node.Free), within.depth)
	if within.depth > subsets.Deepest || !(price <= min(t.Allowance, mostUnitWork)) {
		return declined, nil
	}
	outcome, err := k.setEnumerator.Bound(node, within.depth, k)
	t.SweepWork, t.Obstacle = t.SweepWork+price, outcome.Obstacle
	return min(outcome.Bound, within.beyond), err
}

// reachInUnits returns that of the node that k.units holds, by its prices and by its certificate if it has one.
func (k *Kit) reachInUnits(t *Trial) reach {
	node, lambda0 := &k.units, k.Set.Problem.Lambda0
	within, rises := reach{min(node.Room, len(node.Free)), math.Inf(1)}, k.rises[:0]
	for _, b := range node.Free {
		rises = append(rises, lambda0*k.Set.Blocks()[b].Weight)
	}
	within.narrowByEach(node.Price(lambda0), rises, k.Cutoff())
	if rises = rises[:0]; t.Point != nil {
		for _, excess := range k.Relaxer.Excesses {
			rises = append(rises, max(0, -excess))
		}
		within.narrowByEach(t.Point.Bound, rises, k.Cutoff())
	}
	k.rises = rises
	return within
}

// mostUnitWork keeps one enumeration so short that the threads stay evenly busy.
const mostUnitWork = 1e9

// UnitPrice estimates the work of adding up to depth of some free units to those that are paid for.
func (k *Kit) UnitPrice(paid, free, depth int) float64 {
	width := float64(k.Set.Design.P) / float64(k.Set.Constraints.Units.Count)
	return block.Price(free, depth, width, float64(len(k.Set.Constraints.Include))+width*float64(paid))
}

// narrowByEach takes in that a set costs at least base, and a rise of its own for each further unit.
func (r *reach) narrowByEach(base float64, rises []float64, cutoff float64) {
	slices.Sort(rises)
	sum := 0.0
	for count, rise := range rises[:min(len(rises), r.depth)] {
		sum += rise
		if beyond := base + sum*(1-rounding.Sum(count)); beyond >= cutoff {
			*r = reach{count, beyond}
			return
		}
	}
}

// unitFixing takes out of a node the children that the certificate already bounds. The bound is below the cutoff
// here, so only a positive excess fixes a unit in, and only a negative one fixes it out. Each claim is on a part of the
// node that the certificate was made for, so earlier fixings do not weaken it.
type unitFixing struct{}

func (unitFixing) bound(k *Kit, t *Trial) (float64, error) {
	if t.Point == nil || !t.Point.Proved || math.IsInf(t.Point.Bound, 0) {
		return declined, nil
	}
	var alive, out []int32
	bound, outBound, room := t.Point.Bound, math.Inf(1), k.Set.Problem.Room-t.Paid()
	for lead, excess := range k.Relaxer.Excesses {
		switch {
		case bound+excess >= k.Cutoff() && room > 0:
			t.CutOff = min(t.CutOff, k.Admit(Claim{Subproblem: t.With(lead, false), Bound: bound + excess}))
			t.Subproblem, room = t.With(lead, true), room-1
		case bound-excess >= k.Cutoff():
			out, outBound = append(out, lead), min(outBound, bound-excess)
		default:
			alive = append(alive, lead)
		}
	}
	// A new list takes memory in every open node below this one.
	if len(out)*8 > len(alive) {
		t.CutOff = min(t.CutOff, k.Admit(Claim{Subproblem: t.Subproblem, AnyOf: out, Bound: outBound}))
		t.Alive = append([]int32{}, alive...)
	}
	return declined, nil
}
