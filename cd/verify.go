package cd

import (
	"cmp"
	"math"
	"slices"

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

// BatchSize returns the most claims that one pass over X checks.
func (w *WorkingSet) BatchSize() int {
	return int(max(1, min(256, min(32<<20, w.Design.Arena.Limit/32)/int64(8*w.Design.N))))
}

// Verify finds each claim's Bound, and up to keep of its Missing columns. A column that the point
// did not know lowers the bound by max(q(u) − price, 0), and q grows with |u|. So the scan's upper
// bound on |u| gives a valid result, however coarse the scan.
func (w *WorkingSet) Verify(claims []Claim, keep int) error {
	for batch := range slices.Chunk(claims, w.BatchSize()) {
		if err := w.verifyBatch(batch, keep); err != nil {
			return err
		}
	}
	return nil
}

// Exploration returns a claim that fails, for the sake of the columns that a model is missing.
func (w *WorkingSet) Exploration(model *Model) Claim {
	point := model.Start()
	point.epoch, point.known = w.epoch, w.Len()
	return Claim{Point: point, Needed: math.Inf(1)}
}

// AddMissing adds the columns that the claims found missing, as many as leave room for others.
func (w *WorkingSet) AddMissing(claims []Claim) error {
	var cols []int32
	room := max(w.capacity-w.Len(), w.capacity/4, 1)
	for _, claim := range claims {
		for _, col := range claim.Missing {
			// Marking a column with an impossible slot counts it once.
			if w.slotPlus[col] == 0 && len(cols) < room {
				w.slotPlus[col], cols = -1, append(cols, col)
			}
		}
	}
	for _, col := range cols {
		w.slotPlus[col] = 0
	}
	return w.Add(cols)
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

func (w *WorkingSet) verifyBatch(claims []Claim, keep int) error {
	probes, thresholds, err := w.probes(claims)
	if err != nil {
		return err
	}
	parts := w.Design.Parts()
	tallies := make([]tally, parts*len(claims))
	err = w.Design.Scan(probes, func(part, probe, col int, u, slack float64) float64 {
		claim, t := &claims[probe], &tallies[part*len(claims)+probe]
		w.count(t, claim.Point, col, u, slack, keep)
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
		if err != nil || claim.Point.epoch != w.epoch {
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

func (w *WorkingSet) probes(claims []Claim) (probes []design.Probe, thresholds []float64, err error) {
	n := w.Design.N
	residuals := memory.Scratch(w.Design.Arena, &w.residuals, len(claims)*n)
	for i, claim := range claims {
		thresholds = append(thresholds, w.Threshold(claim.Point.price))
		probes = append(probes, design.Probe{Residual: residuals[i*n:][:n], Limit: watchShare * thresholds[i]})
		for _, col := range claim.Point.Cols {
			if slot := w.slot(col); slot >= 0 {
				w.columns[slot].lastUsed = w.clock
			}
		}
	}
	return probes, thresholds, w.Design.Crew.Split(len(claims), max(1, 8192/n), func(worker, from, to int) {
		for i := from; i < to; i++ {
			w.Residual(worker, probes[i].Residual, claims[i].Point.Cols, claims[i].Point.Coef)
		}
	})
}

// count takes in one column that the scan reported.
func (w *WorkingSet) count(t *tally, point *Point, col int, u, slack float64, keep int) {
	slot := int(w.slot(int32(col)))
	if slot >= 0 && slot < point.known {
		return
	}
	penalty := w.Penalty(col)
	gain := max(penalty.Gain(max(0, u+slack)), penalty.Gain(min(0, u-slack)))
	if gain > point.price {
		t.loss += gain - point.price
	}
	size := math.Abs(u)
	if slot >= 0 || gain == 0 || keep == 0 || (len(t.best) == keep && size <= t.best[keep-1].size) {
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
