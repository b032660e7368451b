package cd

import "math"

// Fix settles the free columns for which one child of the last node is already known to reach
// cutoff. At the node's own residual, the child with a column in has the bound
// D + max(price − q, 0), and the child with it out D + max(q − price, 0). Fix returns what is left of
// the subproblem, and the least bound of the children that it cut off. The point must be Proved.
func (r *Relaxation) Fix(sub Subproblem, point *Point, cutoff float64) (Subproblem, float64) {
	need, least := cutoff-point.Bound, math.Inf(1)
	noise := r.noise()
	for i := range r.entries {
		e := &r.entries[i]
		// Only a column at its full price is fixed in, so that none of them is a candidate.
		if e.state != free || e.envelope.Indicator(r.beta[i]) < 1 {
			continue
		}
		if rise := gainBeyondNoise(e.penalty, r.u[i], noise*e.norm) - point.price; rise >= need && r.room() > 1 {
			sub, least = sub.With(r.w.columns[e.slot].id, true), min(least, point.Bound+rise)
			r.paid++
		}
	}
	if need >= point.price {
		return sub, least
	}

	limit := r.w.Threshold(point.price - need)
	kept, dropped, strongest := r.above[:0], 0, 0.0
	for slot, state := range r.states {
		if state != free {
			continue
		}
		u, i := math.Abs(r.gradientOf(slot)), r.entryOf[slot]-1
		if u < limit && (i < 0 || r.beta[i] == 0) {
			dropped, strongest = dropped+1, max(strongest, u)
		} else {
			kept = append(kept, int32(slot))
		}
	}
	// A new list takes memory in every open node below this one.
	if dropped*8 <= len(kept) {
		return sub, least
	}
	sub.Alive = append([]int32{}, kept...)
	gain := r.w.Problem.Penalty(-r.w.widest, r.w.widest).Gain(strongest)
	return sub, min(least, point.Bound+point.price-gain)
}
