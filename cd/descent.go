package cd

import (
	"math"

	"l0bnb/core/kernel"
)

const (
	// Coordinate descent finds most of the support for less than it costs to build the inverse.
	coldSweeps = 6
	maxRounds  = 200
	mostStalls = 6      // rounds in which the value falls by no more than rounding
	maxSweeps  = 20_000 // without Newton steps
	// A Newton step that leaves this share of the gradient shows that updates have worn the inverse out.
	wornShare    = 1e-3
	mostRebuilds = 4
)

// descend minimises the relaxation on the active set at the current price, and returns its value.
// Coordinate descent decides which coefficients leave a kink, and a Newton step solves for the rest.
// An integral solution is taken to full precision, since nothing is left to branch on.
func (r *Relaxation) descend(aim target) (primal float64) {
	rounds := maxSweeps
	if r.Newton {
		rounds = maxRounds
		for range coldSweeps {
			if len(r.inverse.Members) > 0 || !r.sweep() || r.stopped() {
				break
			}
		}
	}
	lastError, rebuilds := math.Inf(1), 0
	lowest, lastFall := math.Inf(1), 0
	for round := range rounds {
		version, before := r.inverse.Version, 0.0
		if r.Newton {
			before = r.newtonStep()
		}
		r.refresh()
		primal = r.primalValue()
		dual := r.estimateAt(r.price).value
		if aim.met(primal, dual) && (dual >= aim.cutoff || r.fractional()) ||
			r.stopped() {
			return primal
		}
		if primal < lowest-r.allowance() {
			lowest, lastFall = primal, round
		} else if r.Newton && round > lastFall+mostStalls {
			return primal
		}
		after := r.gradientError()
		if after > wornShare*before && after > 1e3*r.noise() && rebuilds < mostRebuilds {
			r.dropInverse()
			rebuilds++
			continue
		}
		switch {
		case r.sweep():
			lastError = math.Inf(1)
		case after <= r.noise()/2 || (after >= lastError/2 && version == r.inverse.Version):
			return primal
		default:
			lastError = after
		}
	}
	r.refresh()
	return r.primalValue()
}

// stopped looks for a stop only where the active set is large. A small descent ends soon anyway.
func (r *Relaxation) stopped() bool { return len(r.entries) > 128 && r.w.Design.Crew.Stopped() }

// sweep makes one pass of coordinate descent over the entries that Newton steps do not move.
func (r *Relaxation) sweep() (moved bool) {
	noise := r.noise()
	for i := range r.entries {
		e := &r.entries[i]
		if e.position >= 0 || r.aliased(e) || (r.beta[i] == 0 && math.Abs(r.u[i]) <= e.envelope.Side(r.u[i]).Slope) {
			continue
		}
		next := e.envelope.Prox(r.u[i]+e.diagonal*r.beta[i], e.diagonal)
		if step := next - r.beta[i]; math.Abs(step)*(e.diagonal+2*e.envelope.Ridge) > noise*e.norm/2 {
			kernel.Axpy(r.u, -step, r.row(i))
			r.beta[i], moved = next, true
		}
	}
	return moved
}

// gradientError returns how far the members of the inverse are from their optimum.
func (r *Relaxation) gradientError() (worst float64) {
	for _, i := range r.inverse.Members {
		if size, norm := math.Abs(r.downhill(i)), r.entries[i].norm; size > worst*norm {
			worst = size / norm
		}
	}
	return worst
}

// primalValue returns the relaxation's objective, as a Lagrangian where the size is limited.
func (r *Relaxation) primalValue() float64 {
	value := r.leastSquares() + r.constantCost(r.price)
	for _, i := range r.index {
		value += r.entries[i].envelope.Value(r.beta[i])
	}
	return value
}

// leastSquares returns ½‖y − Xβ‖².
func (r *Relaxation) leastSquares() float64 {
	return (r.w.Design.YY - kernel.Dot(r.beta, r.dotY) - kernel.Dot(r.beta, r.u)) / 2
}

// constantCost returns the λ0 of the columns fixed in, less the multiplier's share of the room.
func (r *Relaxation) constantCost(price float64) float64 {
	lambda0 := r.w.Problem.Lambda0
	return lambda0*float64(r.layout.Paid) - (price-lambda0)*float64(r.layout.Room)
}
