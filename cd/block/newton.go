package block

import (
	"math"
	"slices"

	"l0bnb/core/cholesky"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

// mostLoose is the most columns at which a factorisation is so brief that it need not look for a stop.
const mostLoose = 800

// curvature is the factored Hessian of the relaxation, in the coefficients that no box or kink holds.
type curvature struct {
	cholesky.Matrix
	loose []int // columns of the active set
	// downhill is minus the gradient.
	downhill []float64
}

// findCurvature reports false where there is none to be had.
func (r *Relaxation) findCurvature() (c curvature, ok bool) {
	type part struct {
		from, to int // in loose
		usage
	}
	var parts []part
	for i := range r.members {
		m := &r.members[i]
		p := part{from: len(c.loose), usage: r.usage(m)}
		for j := m.from; j < m.to && p.z > 0 && !p.boxed; j++ {
			if b, penalty := r.beta[j], &r.penalties[j]; b > p.z*penalty.Lower && b < p.z*penalty.Upper {
				c.loose, c.downhill = append(c.loose, j), append(c.downhill, r.u[j]-2*penalty.Ridge*b/p.z)
			}
		}
		p.to = len(c.loose)
		parts = append(parts, p)
	}
	if len(c.loose) == 0 || len(c.loose) > mostLoose {
		return c, false
	}
	c.Order, c.Stride = len(c.loose), matrix.Stride(len(c.loose))
	var err error
	if c.Values, err = memory.Scratch(r.w.Design.Arena, &r.hessianBuffer, c.Order*c.Stride); err != nil {
		return c, false // Newton steps only save time
	}
	for _, p := range parts {
		for at := p.from; at < p.to; at++ {
			i, row := c.loose[at], c.Row(at)
			for other, j := range c.loose[:at+1] {
				row[other] = r.row(i)[j]
			}
			row[at] = row[at]*(1+1e-12) + 2*r.penalties[i].Ridge/p.z
			// While z follows the coefficients, the penalty has no curvature along them. A trace is left.
			for other := p.from; other <= at && p.z < 1; other++ {
				row[other] -= (1 - 1e-6) * 2 / p.z * r.radial(i) * r.radial(c.loose[other]) / p.ridge
			}
		}
	}
	return c, c.FactorSmall()
}

// radial returns a column's part of the direction in which its unit's indicator grows.
func (a *activeSet) radial(i int) float64 { return a.penalties[i].Ridge * a.beta[i] }

// newtonStep takes the longest of a few steps that lowers the value. A unit that would pass through zero stops there.
func (r *Relaxation) newtonStep() {
	const tries = 5
	c, ok := r.findCurvature()
	if !ok {
		return
	}
	c.Forward(c.downhill)
	c.Backward(c.downhill)
	r.refresh()
	from, direction := slices.Clone(r.beta), make([]float64, len(r.beta))
	for at, i := range c.loose {
		direction[i] = c.downhill[at]
	}
	crossings, first := make([]float64, len(r.members)), 1.0
	for k, m := range r.members {
		ridge, inward := 0.0, 0.0
		for i := m.from; i < m.to; i++ {
			ridge, inward = ridge+r.radial(i)*from[i], inward-r.radial(i)*direction[i]
		}
		if crossings[k] = math.Inf(1); !m.fixed && inward > 0 {
			crossings[k] = ridge / inward
		}
		first = min(first, crossings[k])
	}
	before, _ := r.value()
	for try, length := 1, 1.0; try <= tries; try++ {
		copy(r.beta, from)
		kernel.Axpy(r.beta, length, direction)
		for k, m := range r.members {
			if crossings[k] <= length {
				clear(r.beta[m.from:m.to])
			}
		}
		for i, penalty := range r.penalties {
			r.beta[i] = max(penalty.Lower, min(penalty.Upper, r.beta[i]))
		}
		r.refresh()
		if after, _ := r.value(); after < before {
			return
		}
		if length /= 3; try == tries-2 {
			length = min(length, first)
		}
	}
	copy(r.beta, from)
	r.refresh()
}
