package cd

import (
	"math"
	"slices"

	"l0bnb/core"
	"l0bnb/core/kernel"
	"l0bnb/core/rounding"
)

// nearShare is the share of its price that a column must gain to be worth watching.
const nearShare = 0.9

// dualBound is the value of the dual in certificate.go at a price. The functions here take a u that
// is within rounding of zero as zero, so their values only steer the descent and prove nothing.
type dualBound struct{ value, price float64 }

// outsider is a free column of the working set, outside the active set, whose gain is near its price.
type outsider struct {
	slot         int32
	gain, cosine float64
}

// noise is the usual error in the u of a unit column.
func (r *Relaxation) noise() float64 { return 16 * rounding.Epsilon * r.size }

// allowance is the usual error of an objective that is formed from inner products.
func (r *Relaxation) allowance() float64 { return 2 * r.noise() * r.size }

// fitTerm returns rᵀy − ½‖r‖², which is ½‖y‖² − ½‖Xβ‖².
func (r *Relaxation) fitTerm() float64 {
	return (r.w.Design.YY - kernel.Dot(r.beta, r.dotY) + kernel.Dot(r.beta, r.u)) / 2
}

func gainBeyondNoise(penalty core.Penalty, u, noise float64) float64 {
	if size := math.Abs(u) - noise; size > 0 {
		return penalty.Gain(math.Copysign(size, u))
	}
	return 0
}

// activeTerms returns the bound without its free and constant terms, and puts the gains of the
// free entries in r.gains.
func (r *Relaxation) activeTerms() (bound dualBound) {
	bound.value = r.fitTerm() - r.allowance()
	r.gains = r.gains[:0]
	noise := r.noise()
	for i := range r.entries {
		e := &r.entries[i]
		if e.state == fixedOut {
			continue
		}
		gain := gainBeyondNoise(e.penalty, r.u[i], noise*e.norm)
		if e.state == fixedIn {
			bound.value -= gain
		} else {
			r.gains = append(r.gains, gain)
		}
	}
	return bound
}

// withFreeTerms completes a bound from r.gains.
func (r *Relaxation) withFreeTerms(bound dualBound, price float64) dualBound {
	bound.value, bound.price = bound.value+r.constantCost(price), price
	for _, gain := range r.gains {
		if gain > price {
			bound.value -= gain - price
		}
	}
	if math.IsNaN(bound.value) {
		bound.value = math.Inf(-1)
	}
	return bound
}

// estimateAt returns the bound on the active set alone.
func (r *Relaxation) estimateAt(price float64) dualBound {
	return r.withFreeTerms(r.activeTerms(), price)
}

// estimateOnWorkingSet returns the bound on the whole working set, and lists the outsiders.
func (r *Relaxation) estimateOnWorkingSet() dualBound {
	bound, least := r.activeTerms(), nearShare*r.price
	r.outsiders = r.outsiders[:0]
	noise := r.noise()
	r.watched = r.wideGradient(r.w.Threshold(least) - r.gradientBound()*r.w.Design.MaxNorm)
	for _, slot := range r.watched {
		if r.layout.states[slot] != free || r.entryOf[slot] > 0 {
			continue
		}
		u, norm := r.wide[slot], r.w.At(slot).Norm
		if gain := gainBeyondNoise(r.w.ShiftedPenalty(slot), u, noise*norm); gain > least {
			r.outsiders = append(r.outsiders, outsider{slot, gain, math.Abs(u) / norm})
			r.gains = append(r.gains, gain)
		}
	}
	price := r.w.Problem.Lambda0
	if r.w.Problem.Capped() && r.layout.Room > 0 {
		// The best price is the gain that ranks last within the room. No gain below least is listed.
		last, _ := r.gainsAtRoom()
		price = max(price, least, last)
	}
	return r.withFreeTerms(bound, price)
}

// gainsAtRoom returns the last of r.gains that the room would hold, and the first that it would not.
func (r *Relaxation) gainsAtRoom() (last, next float64) {
	r.ranked = r.ranked[:0]
	for _, gain := range r.gains {
		if gain > 0 && !math.IsInf(gain, 1) {
			r.ranked = append(r.ranked, gain)
		}
	}
	at := len(r.ranked) - r.layout.Room
	if at < 0 {
		return 0, 0
	}
	slices.Sort(r.ranked)
	if at == 0 {
		return r.ranked[0], 0
	}
	return r.ranked[at], r.ranked[at-1]
}

// wideGradient puts Xᵀr in r.wide for every free slot outside the active set. It returns a list of
// slots that has all of those where it is above limit in size.
func (r *Relaxation) wideGradient(limit float64) []int32 {
	slots := r.above[:len(r.index)]
	for k, i := range r.index {
		slots[k] = r.entries[i].slot
	}
	if !r.layout.narrowed || len(r.layout.alive)*8 > len(r.wide) {
		copy(r.wide, r.w.DotY())
		r.w.Combine(r.wide, r.coef, slots)
		return kernel.Above(r.above, r.wide, limit)
	}
	for _, slot := range r.layout.alive {
		if r.layout.states[slot] == free && r.entryOf[slot] == 0 {
			u, row := r.w.DotY()[slot], r.w.Row(slot)
			for k, nonzero := range slots {
				u += r.coef[k] * row[nonzero]
			}
			r.wide[slot] = u
		}
	}
	return r.layout.alive
}

// gradientOf returns a slot's u as of the last bound on the working set.
func (r *Relaxation) gradientOf(slot int32) float64 {
	if i := r.entryOf[slot]; i > 0 {
		return r.u[i-1]
	}
	return r.wide[slot]
}
