package cd

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// A group outside the working set lowers a bound by max(Σ q(uj) − price, 0). Any of its columns may tip that
// sum, so the scan reports them all. A column that it leaves out has a product of exactly zero with the residual.
// The set holds a group whole, so the point knew all of its usable columns or none.

// mostReaches is the most values, one for each column and claim, that a batch holds.
const mostReaches = 1 << 22

func (v *Verifier) hasGroups() bool {
	return v.w.Constraints.Units != nil && v.w.Constraints.Units.Widest > 1
}

func (v *Verifier) verifyGroups(claims []Claim, keep int) error {
	d := v.w.Design
	for i := range claims {
		claims[i].Bound = math.Inf(-1)
	}
	probes, _, err := v.probes(claims)
	if err != nil {
		return err
	}
	// A reach is the u, within its error, at which a column gains most.
	reaches, err := memory.Scratch(d.Arena, &v.reaches, len(claims)*d.P)
	if err != nil {
		return err
	}
	clear(reaches)
	for i := range probes {
		probes[i].Limit = 0
	}
	err = d.Scan(probes, func(_, probe, col int, u, slack float64) float64 {
		slack += claims[probe].Point.residualError() * d.Norm(col)
		reach := u + math.Copysign(slack, u)
		if other := u - math.Copysign(slack, u); math.Abs(u) < slack && v.w.Penalty(col).Gain(other) > v.w.Penalty(col).Gain(reach) {
			reach = other
		}
		reaches[probe*d.P+col] = reach
		return 0
	})
	if err != nil {
		return err
	}
	return d.Crew.Run(len(claims), func(_, i int) { v.sumGroups(&claims[i], reaches[i*d.P:][:d.P], keep) })
}

func (v *Verifier) sumGroups(claim *Claim, reaches []float64, keep int) {
	w, point, loss := v.w, claim.Point, 0.0
	var suspects []suspect
	for head := range int32(len(reaches)) {
		if w.Constraints.Units.Head(head) != head {
			continue
		}
		gain, squares, width, absent := 0.0, 0.0, 0, true
		for col := range w.Constraints.Units.Members(head) {
			slot, reach := int(w.Slot(col)), reaches[col]
			if absent = absent && slot < 0; slot >= 0 && slot < point.known {
				continue
			}
			unreported := 0.0
			if reach == 0 {
				unreported = point.residualError() * w.Design.Norm(int(col))
			}
			gain, squares, width = gain+w.Penalty(int(col)).GainWithin(reach, unreported), squares+reach*reach, width+1
		}
		price := point.priceOf(w, head)
		loss += max(0, gain*(1+rounding.Sum(width))-price)
		if absent && gain > watchShare*watchShare*price {
			suspects = append(suspects, suspect{head, squares / cmp.Or(price, math.Sqrt(float64(width)))})
		}
	}
	if bound := point.Bound - loss*(1+rounding.Sum(w.Constraints.Units.Count)); point.epoch == w.Epoch() && !math.IsNaN(bound) {
		claim.Bound = bound
	}
	if claim.Bound >= claim.Needed {
		return
	}
	slices.SortStableFunc(suspects, func(a, b suspect) int { return cmp.Compare(b.size, a.size) })
	for at, columns := 0, 0; at < min(keep, len(suspects)) && columns < 2*keep; at++ {
		claim.Missing, columns = append(claim.Missing, suspects[at].col), columns+w.Width(suspects[at].col)
	}
}
