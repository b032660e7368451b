package cd

import (
	"math"
	"slices"

	"l0bnb/cd/workset"
	"l0bnb/core"
	"l0bnb/core/rounding"
)

// certificate is a proved lower bound on every model of a node. For any vector ρ, with u = Xᵀρ,
//
//	D = ρᵀy − ½‖ρ‖² − Σ_in (q(uj) − λ0) − Σ_free max(q(uj) − price, 0) − (price − λ0)·room.
//
// It is weak duality for the perspective relaxation, and holds for any price ≥ λ0: the excess is
// the multiplier of the limit on the size. Without a limit, the price is λ0. With a shift, X stands
// for any matrix that has the shifted Gram matrix.
//
// The first choice of ρ is r = y − Xβ. Each u is then known to within slack·‖xj‖, and q is convex,
// so each column is charged the greater q of the two ends.
//
// For a column with no ridge and no box that charge is infinite. The second choice is ρ = r − v,
// where v is the projection of r on such flat columns, so that their u is exactly zero. If their
// correlations have no eigenvalue below μ, then ‖v‖² ≤ Σ_flat (|uj|/‖xj‖ + slack)² / μ. The other u move
// by at most ‖v‖·‖xj‖, which joins the slack, and ρᵀy − ½‖ρ‖² falls by Σ βj·xjᵀv + ½‖v‖², where xjᵀv = uj
// for a flat column.
type certificate struct {
	bound, price, slack float64
	flat                []int32 // slots
	isFlat              []bool  // by slot, where there are any
	spanner             *workset.Spanner
}

// gradientBound bounds the error in the u of a unit column.
func (r *Relaxation) gradientBound() float64 {
	return r.w.GradientError(len(r.index)) * r.size
}

// certify proves as much of an estimate as it can. known is a bound already held.
func (r *Relaxation) certify(estimate dualBound, known float64) error {
	c := &r.proof
	c.price, c.slack, c.flat = estimate.price, r.gradientBound(), c.flat[:0]
	// Half of slack·size covers the errors of the products, and half those of the sums.
	fit := r.fitTerm() - c.slack*r.size
	c.bound = r.dualValue(fit, r.watched)
	known = max(known, r.w.Problem.Lambda0*float64(r.layout.Paid))
	if lost := estimate.value - max(c.bound, known); lost <= 4*c.slack*r.size || !r.mayBeFlat(lost) {
		return nil
	}

	first, slots := *c, r.layout.AppendFree(r.above[:0])
	squares := r.findFlat(slots)
	least, err := c.spanner.LeastEigenvalue(c.flat)
	if err == nil && least > 0 {
		distance := math.Sqrt(squares / least)
		c.slack += distance
		c.bound = r.dualValue(fit-r.fallOfFit(distance), slots)
	}
	if !(c.bound > first.bound) {
		c.bound, c.slack, c.flat = first.bound, first.slack, c.flat[:0]
	}
	return err
}

// dualValue completes D from its first two terms. Every free slot outside the active set that may gain
// more than the price must be among others.
func (r *Relaxation) dualValue(fit float64, others []int32) float64 {
	price, lambda0 := r.proof.price, r.w.Problem.Lambda0
	lost, terms := (price-lambda0)*float64(r.layout.Room), 0
	lose := func(amount float64) {
		if !(amount <= 0) {
			lost, terms = lost+amount, terms+1
		}
	}
	for i := range r.entries {
		switch e := &r.entries[i]; e.state {
		case fixedIn:
			lose(r.charge(e.slot, e.penalty, r.u[i], e.norm))
		case free:
			lose(r.charge(e.slot, e.penalty, r.u[i], e.norm) - price)
		case fixedOut:
		}
	}
	for _, slot := range others {
		if r.layout.states[slot] == free && r.entryOf[slot] == 0 {
			lose(r.chargeOf(slot) - price)
		}
	}
	// A child's bound gives back a charge or the price, and must not keep the rounding of a huge one.
	value := fit + lambda0*float64(r.layout.Paid) - lost*(1+rounding.Sum(terms))
	if math.IsNaN(value) {
		return math.Inf(-1)
	}
	return value
}

// charge returns the most that a column's q can be, for the certificate's ρ.
func (r *Relaxation) charge(slot int32, penalty core.Penalty, u, norm float64) float64 {
	if len(r.proof.flat) > 0 && r.proof.isFlat[slot] {
		return 0
	}
	return penalty.GainWithin(u, r.proof.slack*norm)
}

func (r *Relaxation) chargeOf(slot int32) float64 {
	return r.charge(slot, r.w.ShiftedPenalty(slot), r.gradientOf(slot), r.w.At(slot).Norm)
}

// mayBeFlat reports whether projecting off any column that is charged could cost less than lost.
func (r *Relaxation) mayBeFlat(lost float64) bool {
	lost *= r.w.LikelyEigenvalue()
	isNearZero := func(u, norm float64) bool { return !(u*u > lost*norm*norm) }
	for i := range r.entries {
		if e := &r.entries[i]; e.state != fixedOut && isNearZero(r.u[i], e.norm) {
			return true
		}
	}
	return slices.ContainsFunc(r.watched, func(slot int32) bool {
		return r.layout.states[slot] == free && isNearZero(r.gradientOf(slot), r.w.At(slot).Norm)
	})
}

// findFlat lists the columns for which projecting costs less than the charge would, and returns
// Σ (|uj|/‖xj‖ + slack)² over them. Any list gives a valid bound.
func (r *Relaxation) findFlat(freeSlots []int32) (squares float64) {
	c := &r.proof
	c.isFlat = resize(c.isFlat, r.w.Len())
	clear(c.isFlat)
	least := r.w.LikelyEigenvalue()
	likelyDistance := 4 * c.slack * math.Sqrt(float64(1+len(r.index))/least)
	consider := func(slot int32, price float64) {
		if least > workset.LeastUseful && r.w.At(slot).Shift > 0 { // it would spoil that eigenvalue
			return
		}
		u, norm := r.gradientOf(slot), r.w.At(slot).Norm
		size := math.Abs(u)/norm + c.slack
		if r.w.ShiftedPenalty(slot).GainWithin(u, likelyDistance*norm)-price > size*size/least+c.slack*r.size {
			c.flat, c.isFlat[slot], squares = append(c.flat, slot), true, squares+size*size
		}
	}
	for _, slot := range r.layout.In {
		consider(slot, 0)
	}
	for _, slot := range freeSlots {
		consider(slot, c.price)
	}
	return squares
}

// fallOfFit bounds Σ βj·xjᵀv + ½‖v‖², where ‖v‖ ≤ distance. A flat column that only lies within the grain
// of the others' span keeps a u of up to Grain·‖xj‖·‖r‖.
func (r *Relaxation) fallOfFit(distance float64) float64 {
	slack := r.gradientBound()
	residual := math.Sqrt(2 * max(0, r.leastSquares()+slack*r.size))
	fall := distance*distance/2 + (slack+rounding.Grain*residual)*r.size
	for _, i := range r.index {
		if e := &r.entries[i]; r.proof.isFlat[e.slot] {
			fall += r.beta[i] * r.u[i]
		} else {
			fall += math.Abs(r.beta[i]) * e.norm * distance
		}
	}
	return fall
}
