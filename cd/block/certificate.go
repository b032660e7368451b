package block

import (
	"math"

	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// certificate is a proved lower bound on every model of a node. It is the dual of cd/certificate.go, with the
// gains of a unit's columns summed. For any ρ, ½‖y − Xβ‖² ≥ ρᵀy − ½‖ρ‖² − Σ uj·βj with u = Xᵀρ, and
// ridge·βj² − uj·βj ≥ −q(uj). So with Q = Σ q(uj) over a unit, and any multiplier μ ≥ 0, a model that takes at
// most room free units T costs at least
//
//	ρᵀy − ½‖ρ‖² + Σ_in (λ0·weight − Q) − μ·room − Σ_T excess,    excess = Q − λ0·weight − μ.
//
// The bound takes every positive excess. ρ is y − Xβ, whose u is known to within slack·‖xj‖.
type certificate struct {
	bound, multiplier, slack float64
	excess                   []float64 // by block, for the free ones

	wide, ranked []float64
	nonzero      []int32
}

func (r *Relaxation) certify() {
	w, c, lambda0 := r.w, &r.proof, r.w.Problem.Lambda0
	r.refresh()
	size := math.Sqrt(w.Design.YY)
	c.wide, c.nonzero = append(c.wide[:0], w.DotY()...), c.nonzero[:0]
	for _, i := range r.index {
		c.nonzero, size = append(c.nonzero, r.slots[i]), size+math.Abs(r.beta[i])*w.At(r.slots[i]).Norm
	}
	w.Combine(c.wide, r.coef, c.nonzero)
	for i, slot := range r.slots { // these have the shift
		c.wide[slot] = r.u[i]
	}
	c.slack, c.ranked = w.GradientError(len(r.index))*size, c.ranked[:0]
	memory.Small(&c.excess, len(w.Blocks()))

	lost := 0.0
	for b, block := range w.Blocks() {
		gain := 0.0
		for slot := block.From; slot < block.To && r.Layout.States[b] != Out; slot++ {
			gain += w.ShiftedPenalty(slot).GainWithin(c.wide[slot], c.slack*w.At(slot).Norm)
		}
		switch gain *= 1 + rounding.Sum(int(block.To-block.From)); r.Layout.States[b] {
		case In:
			lost += gain
		case Free:
			c.excess[b] = gain - lambda0*block.Weight
			c.ranked = append(c.ranked, c.excess[b])
		case Out:
		}
	}
	// The best multiplier is the excess that ranks last within the room.
	if c.multiplier = 0; w.Problem.Capped() && r.Layout.Room > 0 {
		c.multiplier = lastInRoom(c.ranked, r.Layout.Room)
		lost += c.multiplier * float64(r.Layout.Room)
	}
	for _, b := range r.Layout.Free {
		c.excess[b] -= c.multiplier
		lost += max(0, c.excess[b])
	}
	// Half of slack·size covers the errors of the products, and half those of the sums.
	fit := (w.Design.YY-kernel.Dot(r.beta, r.dotY)+kernel.Dot(r.beta, r.u))/2 - c.slack*size
	if c.bound = fit + r.Layout.Price(lambda0) - lost*(1+rounding.Sum(len(w.Blocks()))); math.IsNaN(c.bound) {
		c.bound = math.Inf(-1)
	}
}

// certifyFit makes a certificate of a bound on the loss of all the node's models.
func (r *Relaxation) certifyFit(loss float64) {
	c, lambda0 := &r.proof, r.w.Problem.Lambda0
	c.bound, c.multiplier = loss+r.Layout.Price(lambda0), 0
	memory.Small(&c.excess, len(r.w.Blocks()))
	for _, b := range r.Layout.Free {
		c.excess[b] = -lambda0 * r.w.Blocks()[b].Weight
	}
}

// Price returns what the units that are fixed in cost, rounded down.
func (l *Layout) Price(lambda0 float64) float64 {
	return lambda0 * l.Weight * (1 - rounding.Sum(len(l.Paid)))
}

// Excesses yields each free unit with its gain less its price, for the last node's certificate.
func (r *Relaxation) Excesses(yield func(lead int32, excess float64) bool) {
	for _, b := range r.Layout.Free {
		if !yield(r.w.Blocks()[b].Lead, r.proof.excess[b]) {
			return
		}
	}
}
