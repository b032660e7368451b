package block

import (
	"math"

	"l0bnb/core"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

// activeSet is the few units that are nonzero or nearly so, with the shifted Gram matrix of their columns.
type activeSet struct {
	members  []member
	memberOf []int32 // by block: its member plus one, or zero

	// By column. u is Xᵀr.
	slots         []int32
	penalties     []core.Penalty
	beta, dotY, u []float64
	gram          []float64
	stride        int

	gramBuffer, hessianBuffer []float64
	coef, pulls               []float64
	index                     []int32
}

// member is a unit of the active set.
type member struct {
	block    int32
	from, to int // its columns
	fixed    bool
	// spread bounds the greatest eigenvalue of its columns' correlations.
	spread float64
}

func (a *activeSet) clear(blocks int) {
	a.members, a.slots, a.penalties, a.beta, a.dotY = a.members[:0], a.slots[:0], a.penalties[:0], a.beta[:0], a.dotY[:0]
	clear(memory.Small(&a.memberOf, blocks))
}

func (a *activeSet) row(i int) []float64 { return a.gram[i*a.stride:][:len(a.slots)] }

// activate adds blocks, with coefficients of zero.
func (r *Relaxation) activate(blocks []int32) (err error) {
	known := len(r.members)
	for _, b := range blocks {
		m := member{block: b, from: len(r.slots), fixed: r.Layout.States[b] == In}
		for slot := r.w.Blocks()[b].From; slot < r.w.Blocks()[b].To; slot++ {
			r.slots, r.penalties = append(r.slots, slot), append(r.penalties, r.w.ShiftedPenalty(slot))
			r.beta, r.dotY = append(r.beta, 0), append(r.dotY, r.w.DotY()[slot])
		}
		m.to = len(r.slots)
		r.members = append(r.members, m)
		r.memberOf[b] = int32(len(r.members))
	}
	r.stride = matrix.Stride(len(r.slots))
	if r.gram, err = memory.Scratch(r.w.Design.Arena, &r.gramBuffer, len(r.slots)*r.stride); err != nil {
		return err
	}
	for i, slot := range r.slots {
		row, products := r.row(i), r.w.Row(slot)
		for j, other := range r.slots {
			row[j] = products[other]
		}
		row[i] -= r.w.At(slot).Shift
	}
	for i := known; i < len(r.members); i++ {
		r.members[i].spread = r.gershgorin(&r.members[i])
	}
	r.refresh()
	return nil
}

func (a *activeSet) gershgorin(m *member) (most float64) {
	for i := m.from; i < m.to; i++ {
		sum := 0.0
		for j := m.from; j < m.to; j++ {
			sum += math.Abs(a.row(i)[j]) / math.Sqrt(a.row(i)[i]) / math.Sqrt(a.row(j)[j])
		}
		most = max(most, sum)
	}
	return most
}

// refresh computes u from β afresh. It leaves the nonzero columns in index, and −β in coef.
func (a *activeSet) refresh() {
	a.index, a.coef = a.index[:0], a.coef[:0]
	for i, b := range a.beta {
		if b != 0 {
			a.index, a.coef = append(a.index, int32(i)), append(a.coef, -b)
		}
	}
	a.u = append(a.u[:0], a.dotY...)
	kernel.Combine(a.u, a.coef, a.gram, a.stride, a.index)
}

// set moves one coefficient.
func (a *activeSet) set(i int, b float64) {
	if b != a.beta[i] && !math.IsNaN(b-b) {
		kernel.Axpy(a.u, a.beta[i]-b, a.row(i))
		a.beta[i] = b
	}
}

// usage is what a member's coefficients need and cost at a price.
type usage struct {
	// z is the best indicator, and ridge is Σ ridge·bj².
	z, ridge, cost float64
	// boxed reports that a box, and not the price, sets z.
	boxed bool
}

func (r *Relaxation) usage(m *member) (use usage) {
	least, used := 0.0, false
	for i := m.from; i < m.to; i++ {
		if b := r.beta[i]; b != 0 {
			use.ridge, least, used = use.ridge+r.penalties[i].Ridge*b*b, max(least, math.Abs(b)/r.penalties[i].End(b)), true
		}
	}
	price := r.priceOf(m.block)
	switch {
	case m.fixed || (used && price <= use.ridge):
		if use.z, use.cost = 1, use.ridge; !m.fixed {
			use.cost += price
		}
	case used:
		free := math.Sqrt(use.ridge / price)
		use.z, use.boxed = min(1, max(free, least, math.SmallestNonzeroFloat64)), least >= free && least < 1
		use.cost = use.ridge/use.z + price*use.z
	}
	return use
}

// fractional reports that some free unit is in use without paying its whole price.
func (r *Relaxation) fractional() bool {
	for i := range r.members {
		if isFraction(r.usage(&r.members[i]).z) {
			return true
		}
	}
	return false
}

func isFraction(z float64) bool { return z > 0 && z < 1-1e-9 }
