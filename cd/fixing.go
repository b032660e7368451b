package cd

import "math"

// The last node's certificate also bounds its children. With q the charge of a free column, the child
// with it out no longer loses max(q − price, 0), and the child with it in loses q − price whatever its
// sign. A certificate that is not finite says nothing of either.

// Fixing is what the last node's certificate settles for its whole subtree.
type Fixing struct {
	// In lists columns without which a model costs at least the matching InBounds.
	In       []int32
	InBounds []float64
	// A model with any column of Out costs at least OutBound. Alive then lists the other free columns.
	Out, Alive []int32
	OutBound   float64
}

// Fix finds the free columns for which one child of the last node reaches cutoff. The node's point
// must be Proved. It reuses f's lists, apart from Alive.
func (r *Relaxation) Fix(f *Fixing, cutoff float64) {
	*f = Fixing{In: f.In[:0], InBounds: f.InBounds[:0], Out: f.Out[:0]}
	bound, price := r.proof.bound, r.proof.price
	if math.IsInf(bound, 0) {
		return
	}
	for i := range r.entries {
		e := &r.entries[i]
		// Only a column at its full price is fixed in, so that none of them is a candidate.
		if e.state != free || e.envelope.Indicator(r.beta[i]) < 1 || r.layout.Room-len(f.In) <= 1 {
			continue
		}
		charge := r.charge(e.slot, e.penalty, r.u[i], e.norm)
		if without := bound + (charge - price); without >= cutoff {
			f.In, f.InBounds = append(f.In, r.w.At(e.slot).ID), append(f.InBounds, without)
		}
	}
	if bound+price > cutoff {
		r.fixOut(f, cutoff)
	}
}

func (r *Relaxation) fixOut(f *Fixing, cutoff float64) {
	bound, price := r.proof.bound, r.proof.price
	limit := r.w.Threshold(bound + price - cutoff)
	kept, strongest := r.above[:0], 0.0
	for _, slot := range r.layout.AppendFree(r.above[:0]) {
		c, i, u := r.w.At(slot), r.entryOf[slot]-1, 0.0
		if len(r.proof.flat) == 0 || !r.proof.isFlat[slot] {
			u = math.Abs(r.gradientOf(slot)) + r.proof.slack*c.Norm
		}
		if u < limit && (i < 0 || r.beta[i] == 0) {
			f.Out, strongest = append(f.Out, c.ID), max(strongest, u)
		} else {
			kept = append(kept, c.ID)
		}
	}
	// A new list takes memory in every open node below this one.
	if len(f.Out)*8 <= len(kept) {
		f.Out = f.Out[:0]
		return
	}
	f.Alive, f.OutBound = append([]int32{}, kept...), bound+price-r.w.Loosest().Gain(strongest)
}

// LeastRise returns what each further column in the model adds to the last node's bound at the least.
// In plain least squares that is its whole price. Elsewhere fractional columns add nothing.
func (r *Relaxation) LeastRise() float64 {
	price := r.proof.price
	if r.w.Threshold(price) > 0 || math.IsInf(r.proof.bound, 0) {
		return 0
	}
	rise := price
	for _, slot := range r.layout.AppendFree(r.above[:0]) {
		if rise = min(rise, price-r.chargeOf(slot)); !(rise > 0) {
			return 0
		}
	}
	return rise
}

// Excesses yields each free column with its charge less its price, for the last node's certificate.
func (r *Relaxation) Excesses(yield func(col int32, excess float64) bool) {
	for _, slot := range r.layout.AppendFree(r.above[:0]) {
		if !yield(r.w.At(slot).ID, r.chargeOf(slot)-r.proof.price) {
			return
		}
	}
}
