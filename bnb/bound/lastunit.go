package bound

import (
	"math"

	"l0bnb/cd/block"
	"l0bnb/cd/glm"
	"l0bnb/core/rounding"
)

// lastUnit is the enumeration of a deviance, for a node that has room for one more unit or can pay for no more. It
// fixes out the units that one Newton step bounds (cd/glm/onemore.go), and settles the others' sets if they are few.
type lastUnit struct {
	// early is before the relaxation, when only the room is known.
	early bool
}

func (way lastUnit) bound(k *Kit, t *Trial) (float64, error) {
	if way.early != (k.Set.Problem.Room-t.Paid() == 1) {
		return declined, nil
	}
	node, lambda0 := &k.units, k.Set.Problem.Lambda0
	node.Load(k.Set, t.Subproblem)
	fixed := len(k.Set.Constraints.Include) + len(block.Slots(k.Set, node.Paid))
	if !k.Set.Complete() {
		if price := glm.OneMoreWork(k.Set, fixed, k.Set.Design.P); way.early && price <= t.Allowance {
			t.MissedSweep = price
		}
		return declined, nil
	}
	within, fitWork := k.reachInUnits(t), k.setWork(fixed+1)
	price := fitWork + glm.OneMoreWork(k.Set, fixed, len(node.Free)*k.Set.Design.P/k.Set.Constraints.Units.Count)
	if within.depth != 1 || (price > t.Allowance && t.Allowance > 0) {
		return declined, nil
	}
	model, err := k.sets.Fit(node.Paid, t.Start, math.Inf(1))
	if err != nil {
		return declined, err
	}
	losses, err := k.deviance.LeastWithEach(node.Free)
	if err != nil {
		return declined, err
	}
	alive, out, outBound := []int32{}, []int32{}, within.beyond
	for i, b := range node.Free {
		unit := &k.Set.Blocks()[b]
		if least := (losses[i] + node.Price(lambda0) + lambda0*unit.Weight) * (1 - rounding.Sum(0)); least >= k.Cutoff() {
			out, outBound = append(out, unit.Lead), min(outBound, least)
		} else {
			alive = append(alive, unit.Lead)
		}
	}
	if t.Work += price; float64(len(alive))*fitWork > max(t.Allowance, 4*price) {
		if way.early && len(out) > 0 { // later, the relaxation's certificate would be of other units
			t.CutOff = min(t.CutOff, k.Admit(Claim{Subproblem: t.Subproblem, AnyOf: out, Bound: outBound}))
			t.Alive = alive
		}
		return declined, nil
	}
	leads := block.Leads(k.Set, node.Paid)
	err = k.settle(leads, model.Start())
	for i := 0; i < len(alive) && err == nil; i++ {
		err = k.settle(append(leads, alive[i]), model.Start())
	}
	t.Work += float64(len(alive)) * fitWork
	return outBound, err
}
