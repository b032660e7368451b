package cd

import "l0bnb/cd/workset"

// UnitDual is a dual solution of a node whose units each cost Multiplier + λ0·weight.
type UnitDual struct {
	Cols []int32
	Coef []float64
	// Bound holds on the working set. Slack bounds the distance from y − Xβ to the vector that gives it.
	Bound, Multiplier, Slack float64
}

// Point returns the solution as a point that a Verifier can check.
func (d UnitDual) Point(w *workset.Set, proved bool) *Point {
	return &Point{
		Cols: d.Cols, Coef: d.Coef, Bound: d.Bound, Proved: proved,
		price: d.Multiplier, descentPrice: d.Multiplier, lambda0: w.Problem.Lambda0, slack: d.Slack, known: w.Len(), epoch: w.Epoch(),
	}
}

// Multiplier returns that of the limit on the size, for a point from a UnitDual.
func (p *Point) Multiplier() float64 { return p.descentPrice }

// priceOf returns what a column's unit costs at the least, in the dual bound.
func (p *Point) priceOf(w *workset.Set, col int32) float64 {
	if p.lambda0 == 0 {
		return p.price
	}
	return p.price + p.lambda0*w.Constraints.Units.Factor(col)
}

// LeastPrice returns what any unit costs at the least, in the dual bound.
func (p *Point) LeastPrice(w *workset.Set) float64 {
	if p.lambda0 == 0 {
		return p.price
	}
	return max(0, p.price+p.lambda0*w.Constraints.Units.LeastFactor)
}

// WithOneMore returns the point for those models of its node that have a free unit. Each such unit adds
// price − q to the bound, so they cost at least Bound + rise − Σ max(q − (price − rise), 0). No free unit of the
// working set may have a term in that sum, and rise is from zero to LeastPrice.
func (p *Point) WithOneMore(rise float64) *Point {
	cheaper := *p
	cheaper.Bound, cheaper.price = p.Bound+rise, p.price-rise
	return &cheaper
}
