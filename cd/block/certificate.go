package block

import (
	"math"

	"l0bnb/core/kernel"
)

// certificate is the Dual of squared error. For any ρ, ½‖y − Xβ‖² ≥ ρᵀy − ½‖ρ‖² − Σ uj·βj with u = Xᵀρ. Here ρ is
// y − Xβ, whose u is known to within slack·‖xj‖.
type certificate struct {
	Dual
	slack float64

	wide    []float64
	nonzero []int32
}

func (r *Relaxation) certify() {
	w, c := r.w, &r.proof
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
	c.slack = w.GradientError(len(r.index)) * size
	// Half of slack·size covers the errors of the products, and half those of the sums.
	fit := (w.Design.YY-kernel.Dot(r.beta, r.dotY)+kernel.Dot(r.beta, r.u))/2 - c.slack*size
	c.Complete(w, &r.Layout, fit, func(b int32) (gain float64) {
		for slot := w.Blocks()[b].From; slot < w.Blocks()[b].To; slot++ {
			gain += w.ShiftedPenalty(slot).GainWithin(c.wide[slot], c.slack*w.At(slot).Norm)
		}
		return gain
	})
}

// Excesses yields each free unit with its gain less its price, for the last node's certificate.
func (r *Relaxation) Excesses(yield func(lead int32, excess float64) bool) {
	r.proof.Excesses(r.w, &r.Layout, yield)
}
