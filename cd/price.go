package cd

import (
	"math"

	"l0bnb/core/kernel"
)

// optimise solves the relaxation on the active set and returns its value. Under a limit on the size
// it looks for the price at which the indicators just fill the room, by safeguarded Newton steps.
func (r *Relaxation) optimise(aim target) float64 {
	if !r.w.Problem.Capped() || r.layout.Room == 0 {
		return r.descend(aim)
	}
	least := r.w.Problem.Lambda0
	if r.price == least {
		r.setPrice(max(least, r.priceFromGains()))
	}
	// The price that is sought lies between these. low is below least until a price has proved too low.
	low, high := -1.0, math.Inf(1)
	for step := 0; ; step++ {
		primal := r.descend(aim)
		excess, slope := r.excess()
		if excess > 0 {
			low = r.price
		} else {
			high = r.price
		}
		next := r.nextPrice(excess, slope, low, high)
		// The value is concave in the price, with derivative excess.
		peak := primal + excess*(next-r.price)
		if math.Abs(excess) < 1e-12 || math.Abs(next-r.price) <= 1e-14*r.price || step == 60 ||
			(aim.met(peak, primal) && slope < 0 && r.fractional()) ||
			r.w.Complete() && r.estimateAt(r.price).value >= aim.cutoff+aim.accuracy*(peak-primal) && aim.accuracy > 0 ||
			r.w.Design.Crew.Stopped() {
			return peak
		}
		r.setPrice(next)
	}
}

func (r *Relaxation) setPrice(price float64) {
	r.price = price
	for i := range r.entries {
		if e := &r.entries[i]; e.state == free {
			e.envelope = e.penalty.Relaxed(price)
		}
	}
	r.inverse.Version++
}

// priceFromGains returns a price that would fill the room if the residual stayed as it is.
func (r *Relaxation) priceFromGains() float64 {
	r.activeTerms()
	last, next := r.gainsAtRoom()
	return (last + next) / 2
}

// excess returns Σz − room and its derivative by the price.
func (r *Relaxation) excess() (excess, slope float64) {
	weights := resize(r.border, len(r.inverse.Members))
	clear(weights)
	for _, i := range r.index {
		e, b := &r.entries[i], r.beta[i]
		if e.state != free {
			continue
		}
		z, ray := e.envelope.Indicator(b), e.envelope.Side(b)
		excess += z
		if z == 0 || z == 1 {
			continue
		}
		if ray.Knee < ray.End { // the knee moves with √price
			slope -= z / (2 * r.price)
		}
		if e.position >= 0 { // the penalty's slope rises by 1/knee
			weights[e.position] = math.Copysign(1/ray.Knee, b)
		} else if !r.Newton {
			slope -= 1 / (ray.Knee * ray.Knee * e.diagonal)
		}
	}
	r.border, r.work = weights, resize(r.work, len(weights))
	r.inverse.Multiply(r.work, weights)
	return excess - float64(r.layout.Room), slope - kernel.Dot(weights, r.work)
}

func (r *Relaxation) nextPrice(excess, slope, low, high float64) float64 {
	least := r.w.Problem.Lambda0
	var next float64
	switch {
	case slope >= 0:
		next = r.priceFromGains()
	case r.price > 0: // Σz is closer to linear in 1/√price than in the price
		root := max(0.25, 1+excess/(2*r.price*slope))
		next = r.price / (root * root)
	default:
		next = -excess / slope
	}
	if next = max(next, least); next > low && next < high || next == r.price && slope < 0 {
		return next
	}
	if math.IsInf(high, 1) {
		return max(4*r.price, 1e-9*r.w.Design.YY)
	}
	return (max(low, least) + high) / 2
}
