package cd

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/cd/workset"
	"l0bnb/core/design"
	"l0bnb/core/memory"
)

// Claim is a bound on the working set that is to be checked against all columns.
type Claim struct {
	Point *Point
	// Needed is the least bound that is of use.
	Needed float64

	// Bound holds for all columns. It may be −∞ where it would be below Needed.
	Bound float64
	// Missing lists the columns outside the working set that are most correlated with the residual,
	// if Bound is below Needed.
	Missing []int32
}

// watchShare is the share of the threshold above which a failed claim's columns are worth adding.
const watchShare = 0.9

// Verifier checks claims in passes over X, on the whole crew.
type Verifier struct {
	w                         *workset.Set
	residuals, reaches, spare []float64
}

// NewVerifier returns a verifier for the points that were solved on w.
func NewVerifier(w *workset.Set) *Verifier { return &Verifier{w: w} }

// BatchSize returns the most claims that one pass over X checks.
func (v *Verifier) BatchSize() int {
	d := v.w.Design
	size := min(256, min(32<<20, d.Arena.Limit/32)/int64(8*d.N))
	if v.hasGroups() {
		size = min(size, min(mostReaches, d.Arena.Limit/128)/int64(d.P))
	}
	return int(max(1, size))
}

// Verify finds each claim's Bound, and up to keep of its Missing columns. A column that the point
// did not know lowers the bound by max(q(u) − price, 0), and q grows with |u|. So the scan's upper
// bound on |u| gives a valid result, however coarse the scan.
func (v *Verifier) Verify(claims []Claim, keep int) error {
	verify := v.verifyBatch
	if v.hasGroups() {
		verify = v.verifyGroups
	}
	for batch := range slices.Chunk(claims, v.BatchSize()) {
		if err := verify(batch, keep); err != nil {
			return err
		}
	}
	return nil
}

// Exploration returns a claim that fails, for the sake of the columns that a model is missing.
func (v *Verifier) Exploration(model *Model) Claim {
	point := model.Start()
	point.epoch, point.known = v.w.Epoch(), v.w.Len()
	return Claim{Point: point, Needed: math.Inf(1)}
}

// AddMissing adds the columns that the claims found missing, as many as leave room for others.
func (v *Verifier) AddMissing(claims []Claim) error {
	var cols []int32
	seen, taken := map[int32]bool{}, 0
	for _, claim := range claims {
		for _, col := range claim.Missing {
			if v.w.Slot(col) < 0 && !seen[col] && (taken == 0 || taken+v.w.Width(col) <= v.w.Vacancies()) {
				seen[col], cols, taken = true, append(cols, col), taken+v.w.Width(col)
			}
		}
	}
	return v.w.Add(cols)
}

// tally is what one part of a scan has found for one claim.
type tally struct {
	loss float64
	best []suspect // by falling size
}

type suspect struct {
	col  int32
	size float64
}

func (v *Verifier) verifyBatch(claims []Claim, keep int) error {
	probes, thresholds, err := v.probes(claims)
	if err != nil {
		return err
	}
	parts := v.w.Design.Parts()
	tallies := make([]tally, parts*len(claims))
	err = v.w.Design.Scan(probes, func(part, probe, col int, u, slack float64) float64 {
		claim, t := &claims[probe], &tallies[part*len(claims)+probe]
		v.count(t, claim.Point, col, u, slack, keep)
		limit := probes[probe].Limit
		if len(t.best) == keep && keep > 0 {
			limit = max(limit, t.best[keep-1].size)
		}
		if claim.Point.Bound-t.loss >= claim.Needed {
			return min(limit, thresholds[probe])
		}
		t.loss = math.Inf(1) // the claim has failed, and only its best columns matter now
		if keep == 0 {
			return math.Inf(1)
		}
		return limit
	})
	for i := range claims {
		var all []suspect
		claim := &claims[i]
		claim.Bound = claim.Point.Bound
		for part := range parts {
			claim.Bound -= tallies[part*len(claims)+i].loss
		}
		if err != nil || claim.Point.epoch != v.w.Epoch() || math.IsNaN(claim.Bound) {
			claim.Bound = math.Inf(-1)
		}
		for part := 0; part < parts && claim.Bound < claim.Needed; part++ {
			all = append(all, tallies[part*len(claims)+i].best...)
		}
		slices.SortStableFunc(all, func(a, b suspect) int { return cmp.Compare(b.size, a.size) })
		for _, s := range all[:min(keep, len(all))] {
			claim.Missing = append(claim.Missing, s.col)
		}
	}
	return err
}

func (v *Verifier) probes(claims []Claim) (probes []design.Probe, thresholds []float64, err error) {
	n := v.w.Design.N
	residuals, err := memory.Scratch(v.w.Design.Arena, &v.residuals, len(claims)*n)
	if err == nil && v.w.Design.Loss != nil {
		_, err = memory.Scratch(v.w.Design.Arena, &v.spare, len(claims)*n)
	}
	if err != nil {
		return nil, nil, err
	}
	for i, claim := range claims {
		thresholds = append(thresholds, v.w.Threshold(claim.Point.LeastPrice(v.w))-claim.Point.residualError()*v.w.Design.MaxNorm)
		probes = append(probes, design.Probe{Residual: residuals[i*n:][:n], Limit: min(thresholds[i], watchShare*thresholds[i])})
		v.w.Touch(claim.Point.Cols)
	}
	return probes, thresholds, v.w.Design.Crew.Split(len(claims), max(1, 8192/n), func(worker, from, to int) {
		for i := from; i < to; i++ {
			if point := claims[i].Point; v.w.Design.Loss == nil {
				v.w.Residual(worker, probes[i].Residual, point.Cols, point.Coef)
			} else {
				v.w.Misfit(worker, probes[i].Residual, v.spare[i*n:][:n], point.Cols, point.Coef, point.Shift)
			}
		}
	})
}

// residualError bounds the distance from the residual that the scan reads to the one that gave Bound.
// Forming it from the data errs by less than forming its products does, which the slack holds too.
func (p *Point) residualError() float64 { return 2 * p.slack }

// count takes in one column that the scan reported.
func (v *Verifier) count(t *tally, point *Point, col int, u, slack float64, keep int) {
	slot := int(v.w.Slot(int32(col)))
	if slot >= 0 && slot < point.known {
		return
	}
	gain := v.w.Penalty(col).GainWithin(u, slack+point.residualError()*v.w.Design.Norm(col))
	price := point.priceOf(v.w, int32(col))
	t.loss += max(0, gain-price)
	size, dear := math.Abs(u), point.lambda0 > 0 && gain < watchShare*watchShare*price
	if slot >= 0 || gain == 0 || dear || keep == 0 || (len(t.best) == keep && size <= t.best[keep-1].size) {
		return
	}
	if len(t.best) < keep {
		t.best = append(t.best, suspect{})
	}
	at := len(t.best) - 1
	for ; at > 0 && t.best[at-1].size < size; at-- {
		t.best[at] = t.best[at-1]
	}
	t.best[at] = suspect{int32(col), size}
}
