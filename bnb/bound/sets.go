package bound

import (
	"fmt"
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/block"
	"l0bnb/cd/precise"
)

// Where the goal ranks, a set that may beat the cutoff is settled: it is fitted and bounded on its own, and the
// goal keeps both values. A node's bound then only has to cover its other sets.

// Ranks reports that the goal accounts for single sets.
func (k *Kit) Ranks() bool { return k.Goal.Ranks() }

// Settle accounts for the set of the units that hold cols, if this search is to cover it.
func (k *Kit) Settle(cols []int32) error { return k.settle(cols, nil) }

func (k *Kit) settle(cols []int32, near *cd.Point) error {
	blocks := block.Holding(k.Set, cols)
	set := block.Label(k.Set, &cd.Model{}, blocks)
	if !k.covers(blocks, set) || k.Goal.List.HasSettled(set.Chosen) {
		return nil
	}
	model, err := k.sets.Fit(blocks, near, k.Bar())
	if err != nil {
		return err
	}
	least, err := k.sets.Fitter.LeastLoss()
	if near != nil && near.Fit != nil { // of a node that has this set
		least = max(least, near.Fit.LeastLoss)
	}
	if list := &k.Goal.List; err == nil && list.Least(least, model.Weight()) < list.Bar() {
		if score := list.Score(model.Loss, model.Weight()); score-list.Least(least, model.Weight()) > list.Tolerance(score)/4 {
			least, err = k.sharpen(blocks, model, least)
		}
	}
	if err != nil {
		return err
	}
	if k.Audit != nil {
		k.auditSet(model, least)
	}
	k.Goal.Settle(model, min(least, model.Loss))
	return nil
}

func (k *Kit) covers(blocks []int32, set *cd.Model) bool {
	return k.Goal.List.Admits(set.Size) && k.Goal.Span.Holds(set.Weight()) && len(block.Needed(k.Set, blocks)) == 0
}

// sharpen fits a set in 32 digits. It improves the model where it can, and returns the better bound on its loss.
func (k *Kit) sharpen(blocks []int32, model *cd.Model, least float64) (float64, error) {
	slots := k.Set.AppendIncluded(block.Slots(k.Set, blocks))
	if len(slots) > precise.MostColumns || k.Set.Design.Crew.Stopped() {
		return least, nil
	}
	if k.deviance != nil {
		sharp, err := k.deviance.Sharpen(model)
		return max(least, sharp), unlessStopped(err)
	}
	fit, ok, err := k.fitPrecisely(slots, model.Start(), false)
	if !ok {
		return least, unlessStopped(err)
	}
	if fit.Loss < model.Loss {
		sharp := k.modelOf(slots, fit)
		model.Cols, model.Coef, model.Loss, model.Blur = sharp.Cols, sharp.Coef, sharp.Loss, sharp.Blur
	}
	return max(least, fit.Bound), nil
}

func (k *Kit) auditSet(model *cd.Model, least float64) {
	sub := cd.Subproblem{Alive: []int32{}}
	for _, lead := range model.Chosen {
		sub = sub.With(lead, true)
	}
	k.Admit(Claim{Subproblem: sub, Bound: least + k.Set.Problem.Lambda0*model.Weight()*(1-1e-15)})
	k.settled.Store(fmt.Sprint(k.headsOf(model.Chosen)), true)
}

func (k *Kit) headsOf(cols []int32) (heads []int32) {
	u := k.Set.Constraints.Units
	for _, col := range cols {
		if !slices.Contains(u.Included, u.Head(col)) {
			heads = append(heads, u.Head(col))
		}
	}
	slices.Sort(heads)
	return slices.Compact(heads)
}

// exceptions tells the audit which sets a claim leaves out.
func (k *Kit) exceptions() func(cols []int32) bool {
	list, span := k.Goal.List, k.Goal.Span
	return func(cols []int32) bool {
		heads, weight := k.headsOf(cols), 0.0
		for _, head := range heads {
			weight += k.Set.WeightOf(head)
		}
		_, settled := k.settled.Load(fmt.Sprint(heads))
		// The rank of a group is known once the set has held it.
		return settled || !list.Admits(len(heads)) || (!span.Holds(weight) && k.Set.Constraints.ByCoefficients)
	}
}

// lastSet closes a node that has no set left for this search, or only that of the units that are in.
type lastSet struct{}

func (lastSet) bound(k *Kit, t *Trial) (float64, error) {
	if t.Leads > 0 {
		return declined, nil
	}
	node := &k.units
	node.Load(k.Set, t.Subproblem)
	seesAll := k.Set.Complete() || node.Room <= 0
	switch {
	case node.Room < 0 || node.Price(1) > k.Goal.Span.To || (seesAll && len(node.Paid)+len(node.Free) < k.Goal.List.Size):
		return math.Inf(1), nil
	case !seesAll || len(node.Free) > 0:
		return node.Price(k.Set.Problem.Lambda0), nil
	}
	t.Work += k.setWork(len(node.Paid))
	return math.Inf(1), k.settle(block.Leads(k.Set, node.Paid), t.Start)
}

// setWork estimates what it takes to settle a set of so many units.
func (k *Kit) setWork(size int) float64 {
	if d := k.Set.Design; d.Loss != nil {
		return 20_000 + float64(d.N*(40+size*(size+16)/4))
	}
	return 20_000
}

// oneMore is for a node whose relaxation is solved by the units that are in, while others are outside the working
// set. It settles their set, and leaves a point for the rest that the tree can verify. See cd.Point.WithOneMore.
type oneMore struct{}

func (oneMore) bound(k *Kit, t *Trial) (float64, error) {
	if t.Point == nil || t.Point.Proved || len(t.Candidates) > 0 {
		return declined, nil
	}
	rise := (k.Cutoff() - t.Point.Bound) * (1 + 1e-6)
	if !(rise <= t.Point.LeastPrice(k.Set)) {
		return declined, nil
	}
	for _, excess := range k.Relaxer.Excesses {
		if !(excess+rise <= 0) {
			return declined, nil
		}
	}
	k.units.Load(k.Set, t.Subproblem)
	if err := k.settle(block.Leads(k.Set, k.units.Paid), t.Point); err != nil {
		return declined, err
	}
	t.Start = t.Point.WithOneMore(rise)
	t.Estimate = max(t.Estimate, t.Start.Bound)
	return declined, nil
}
