package cd

import (
	"math"
	"slices"

	"l0bnb/core"
	"l0bnb/core/design"
	"l0bnb/core/kernel"
)

// nearShare is the share of its price that a column must gain to be worth watching.
const nearShare = 0.9

// dualBound is a lower bound on every model of a node. With r = y − Xβ for any β, and u = Xᵀr,
//
//	D = rᵀy − ½‖r‖² − Σ_in (q(uj) − λ0) − Σ_free max(q(uj) − price, 0) − (price − λ0)·room.
//
// It is weak duality for the perspective relaxation, and holds for any price ≥ λ0: the excess is
// the multiplier of the limit on the size. Without a limit, the price is λ0.
type dualBound struct{ value, price float64 }

// outsider is a free column of the working set, outside the active set, whose gain is near its price.
type outsider struct {
	slot         int32
	gain, cosine float64
}

// roundingOf bounds the error in y − Xβ, and in its product with a unit column, where
// size = ‖y‖ + Σ|βj|·‖xj‖.
func roundingOf(size float64) float64 { return 16 * design.Epsilon * size }

func (r *Relaxation) noise() float64 { return roundingOf(r.size) }

// deadZones returns the size below which the u of a unit column counts as zero, without which a
// column with no ridge and no box could never be bounded. The members of the inverse are independent,
// so the allowance covers what their u could hide. Any other column may be nearly dependent, and hide
// much: its zone stays at the rounding of the data itself.
func (r *Relaxation) deadZones() (member, other float64) {
	return r.noise(), min(r.noise(), roundingOf(100*math.Sqrt(r.w.Design.YY)))
}

// allowance bounds the rounding error of an objective or bound that is formed from inner products.
func (r *Relaxation) allowance() float64 { return 2 * r.noise() * r.size }

func gainBeyondNoise(penalty core.Penalty, u, noise float64) float64 {
	if size := math.Abs(u) - noise; size > 0 {
		return penalty.Gain(math.Copysign(size, u))
	}
	return 0
}

// activeTerms returns the bound without its free and constant terms, and puts the gains of the
// free entries in r.gains.
func (r *Relaxation) activeTerms() (bound dualBound) {
	// rᵀy − ½‖r‖² = ½‖y‖² − ½‖Xβ‖²
	bound.value = (r.w.Design.YY-kernel.Dot(r.beta, r.dotY)+kernel.Dot(r.beta, r.u))/2 - r.allowance()
	r.gains = r.gains[:0]
	member, other := r.deadZones()
	for i := range r.entries {
		e, zone := &r.entries[i], other
		if e.state == fixedOut {
			continue
		}
		if e.position >= 0 {
			zone = member
		}
		gain := gainBeyondNoise(e.penalty, r.u[i], zone*e.norm)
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

// boundAt returns the bound on the active set alone.
func (r *Relaxation) boundAt(price float64) dualBound { return r.withFreeTerms(r.activeTerms(), price) }

// boundOnWorkingSet returns the bound on the whole working set, and lists the outsiders.
func (r *Relaxation) boundOnWorkingSet() dualBound {
	bound, least := r.activeTerms(), nearShare*r.price
	r.outsiders = r.outsiders[:0]
	_, zone := r.deadZones()
	for _, slot := range r.wideGradient(r.w.Threshold(least)) {
		if r.states[slot] != free || r.entryOf[slot] > 0 {
			continue
		}
		u, norm := r.wide[slot], r.w.columns[slot].norm
		if gain := gainBeyondNoise(r.w.penalty(slot), u, zone*norm); gain > least {
			r.outsiders = append(r.outsiders, outsider{slot, gain, math.Abs(u) / norm})
			r.gains = append(r.gains, gain)
		}
	}
	price := r.w.Problem.Lambda0
	if r.w.Problem.Capped() && r.room() > 0 {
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
	at := len(r.ranked) - r.room()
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
	gram := &r.w.products
	if r.alive == nil || len(r.alive)*8 > len(r.wide) {
		copy(r.wide, r.w.dotY)
		kernel.Combine(r.wide, r.coef, gram.gram, gram.stride, slots)
		return kernel.Above(r.above, r.wide, limit)
	}
	for _, slot := range r.alive {
		if r.states[slot] == free && r.entryOf[slot] == 0 {
			u, row := r.w.dotY[slot], gram.row(slot)
			for k, nonzero := range slots {
				u += r.coef[k] * row[nonzero]
			}
			r.wide[slot] = u
		}
	}
	return r.alive
}

// gradientOf returns a free slot's u as of the last bound on the working set.
func (r *Relaxation) gradientOf(slot int) float64 {
	if i := r.entryOf[slot]; i > 0 {
		return r.u[i-1]
	}
	return r.wide[slot]
}
