package block

import (
	"math"
	"slices"

	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// Nothing here is part of the proof: any coefficients give a valid certificate.

// optimise solves the relaxation on the active set and returns its value. Under a limit on the size it looks
// for the multiplier at which the indicators just fill the room, by secant steps on the logarithms of both.
func (r *Relaxation) optimise(aim target) float64 {
	const mostSteps, longestStep = 40, 3
	room := float64(r.Layout.Room)
	if !r.w.Problem.Capped() || room <= 0 || len(r.members) <= r.Layout.Room {
		r.multiplier = 0
		return r.descend(aim)
	}
	// Steps are in the price of a unit of weight one, which stays above least.
	base := r.w.Problem.Lambda0
	least := max(base, rounding.Epsilon*rounding.Epsilon*r.w.Design.YY)
	if r.multiplier == 0 {
		r.multiplier = r.multiplierFromGains()
	}
	low, high, slope := math.Inf(-1), math.Inf(1), -1.0
	var lastAt, lastExcess float64
	for step := 0; ; step++ {
		primal, used := r.descend(aim), r.used()
		at, excess := math.Log(max(least, base+r.multiplier)), math.Log(max(used/room, 1e-3))
		if excess > 0 {
			low = at
		} else {
			high = at
		}
		if step > 0 {
			slope = min(-1e-9, (excess-lastExcess)/(at-lastAt))
		}
		next := at + max(-longestStep, min(longestStep, -excess/slope))
		if !(next > low && next < high) {
			next = (low + high) / 2
		}
		multiplier := max(0, max(least, math.Exp(next))-base)
		// The value is concave in the multiplier, with the derivative used − room.
		peak := primal + (used-room)*(multiplier-r.multiplier)
		if math.Abs(used-room) < 1e-9 || !(math.Abs(multiplier-r.multiplier) > 1e-12*(base+multiplier)) || step == mostSteps ||
			(step > 0 && math.Abs(excess) < 0.1 && aim.met(peak, primal) && r.fractional()) || r.exhausted() {
			return max(primal, peak)
		}
		r.multiplier, lastAt, lastExcess = multiplier, at, excess
	}
}

// used returns the sum of the free units' indicators.
func (r *Relaxation) used() (sum float64) {
	for i := range r.members {
		if m := &r.members[i]; !m.fixed {
			sum += r.usage(m).z
		}
	}
	return sum
}

// multiplierFromGains returns one that would about fill the room if the residual stayed as it is.
func (r *Relaxation) multiplierFromGains() float64 {
	var surpluses []float64
	for i := range r.members {
		if m := &r.members[i]; !m.fixed {
			surpluses = append(surpluses, r.gain(m)-r.w.Problem.Lambda0*r.w.Blocks()[m.block].Weight)
		}
	}
	return min(r.w.Design.YY, lastInRoom(surpluses, r.Layout.Room))
}

// lastInRoom returns the least of the room greatest values, or zero if that is more. It reorders them.
func lastInRoom(values []float64, room int) float64 {
	values = slices.DeleteFunc(values, func(value float64) bool { return !(value > 0) || math.IsInf(value, 1) })
	if len(values) < room || room <= 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)-room]
}

func (a *activeSet) gain(m *member) (sum float64) {
	for i := m.from; i < m.to; i++ {
		sum += a.penalties[i].Gain(a.u[i])
	}
	return sum
}

// descend minimises the relaxation at the current multiplier, and returns its value. Steps on one unit at a
// time decide which units are used. Once they have cost as much as a Newton step would, one follows.
func (r *Relaxation) descend(aim target) (primal float64) {
	const mostNewtonSteps, mostStalls = 12, 2
	period, noise := 2+len(r.slots)/16, 64*rounding.Epsilon*r.w.Design.YY
	before, stalls := math.Inf(1), 0
	for sweep := 1; sweep <= mostNewtonSteps*period && stalls <= mostStalls; sweep++ {
		for i := range r.members {
			r.step(&r.members[i])
		}
		count := float64(len(r.slots))
		r.work, r.effort = r.work+count*(100+count/4), r.effort+1/float64(period)
		if sweep%period == 0 {
			r.newtonStep()
			r.work += count * count * (6 + count/24)
		}
		var gap float64
		if primal, gap = r.value(); aim.met(primal, primal-2*gap) || gap <= noise || (len(r.slots) > 64 && r.exhausted()) {
			break
		}
		if sweep%period == 0 {
			if !(primal < before-noise) {
				stalls++
			}
			before = primal
		}
	}
	return primal
}

// value returns the Lagrangian and its duality gap on the active set.
func (r *Relaxation) value() (primal, gap float64) {
	along := kernel.Dot(r.beta, r.u)
	primal = (r.w.Design.YY-kernel.Dot(r.beta, r.dotY)-along)/2 + r.w.Problem.Lambda0*r.Layout.Weight
	if r.multiplier > 0 {
		primal -= r.multiplier * float64(r.Layout.Room)
	}
	for i := range r.members {
		m := &r.members[i]
		cost, conjugate := r.usage(m).cost, r.gain(m)
		if !m.fixed {
			conjugate = max(0, conjugate-r.priceOf(m.block))
		}
		primal, gap = primal+cost, gap+cost+conjugate
	}
	return primal, gap - along
}

// step gives a member its best coefficients, under a curvature that is diagonal and at least the true one.
func (r *Relaxation) step(m *member) {
	price := r.priceOf(m.block)
	if m.fixed || price == 0 || m.to-m.from == 1 {
		for i := m.from; i < m.to; i++ {
			envelope, curvature := r.penalties[i].Fixed(), r.row(i)[i]
			if !m.fixed {
				envelope = r.penalties[i].Relaxed(price)
			}
			r.set(i, envelope.Prox(r.u[i]+curvature*r.beta[i], curvature))
		}
		return
	}
	pulls := memory.Small(&r.pulls, m.to-m.from)
	for i := m.from; i < m.to; i++ {
		pulls[i-m.from] = r.u[i] + m.spread*r.row(i)[i]*r.beta[i]
	}
	z := r.bestIndicator(m, price)
	for i := m.from; i < m.to; i++ {
		b := 0.0
		if z > 0 {
			b = z * r.perIndicator(m, i, z)
		}
		r.set(i, b)
	}
}

// perIndicator returns b/z for a column's best b at the indicator z.
func (a *activeSet) perIndicator(m *member, i int, z float64) float64 {
	penalty, pull := &a.penalties[i], a.pulls[i-m.from]
	if pull == 0 {
		return 0
	}
	return max(penalty.Lower, min(penalty.Upper, pull/(z*m.spread*a.row(i)[i]+2*penalty.Ridge)))
}

// bestIndicator finds the z at which a member's gain falls to its price. 1/√gain is about linear in z.
func (a *activeSet) bestIndicator(m *member, price float64) float64 {
	miss := func(z float64) float64 {
		gain := 0.0
		for i := m.from; i < m.to; i++ {
			c := a.perIndicator(m, i, z)
			gain += c * (a.pulls[i-m.from] - (z*m.spread*a.row(i)[i]+a.penalties[i].Ridge)*c)
		}
		return math.Sqrt(price/max(0, gain)) - 1
	}
	low, high, z := 0.0, 1.0, 0.0
	atLow := miss(low)
	if !(atLow < 0) {
		return low
	}
	atHigh := miss(high)
	if atHigh <= 0 {
		return high
	}
	for step := range 24 {
		if z = low - atLow*(high-low)/(atHigh-atLow); !(z > low && z < high) || step%4 == 3 {
			z = (low + high) / 2
		}
		switch at := miss(z); {
		case math.Abs(at) < 1e-7:
			return z
		case at < 0:
			low, atLow = z, at
		default:
			high, atHigh = z, at
		}
	}
	return z
}
