package block

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/cd/workset"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// Dual is a proved lower bound on every model of a node, from a plane below the loss: fit − Σ uj·βj. Since
// ridge·βj² − uj·βj ≥ −q(uj), with Q = Σ q(uj) over a unit and any multiplier μ ≥ 0, a model that takes at most room
// free units T costs at least
//
//	fit + Σ_in (λ0·weight − Q) − μ·room − Σ_T excess,    excess = Q − λ0·weight − μ.
//
// The bound takes every positive excess.
type Dual struct {
	Bound, Multiplier float64

	excess []float64 // by block, for the free ones
	ranked []float64
}

// Complete works the bound out from fit and each unit's Q.
func (c *Dual) Complete(w *workset.Set, l *Layout, fit float64, gainOf func(block int32) float64) {
	lambda0, lost := w.Problem.Lambda0, 0.0
	memory.Small(&c.excess, len(w.Blocks()))
	c.ranked = c.ranked[:0]
	for b, state := range l.States {
		if state == Out {
			continue
		}
		block := &w.Blocks()[b]
		if gain := gainOf(int32(b)) * (1 + rounding.Sum(int(block.To-block.From))); state == In {
			lost += gain
		} else {
			c.excess[b] = gain - lambda0*block.Weight
			c.ranked = append(c.ranked, c.excess[b])
		}
	}
	// The best multiplier is the excess that ranks last within the room.
	if c.Multiplier = 0; w.Problem.Capped() && l.Room > 0 {
		c.Multiplier = lastInRoom(c.ranked, l.Room)
		lost += c.Multiplier * float64(l.Room)
	}
	for _, b := range l.Free {
		c.excess[b] -= c.Multiplier
		lost += max(0, c.excess[b])
	}
	if c.Bound = fit + l.Price(lambda0) - lost*(1+rounding.Sum(len(w.Blocks()))); math.IsNaN(c.Bound) {
		c.Bound = math.Inf(-1)
	}
}

// CompleteFit is Complete for a bound on the loss of all the node's models.
func (c *Dual) CompleteFit(w *workset.Set, l *Layout, loss float64) {
	lambda0 := w.Problem.Lambda0
	c.Bound, c.Multiplier = loss+l.Price(lambda0), 0
	memory.Small(&c.excess, len(w.Blocks()))
	for _, b := range l.Free {
		c.excess[b] = -lambda0 * w.Blocks()[b].Weight
	}
}

// Price returns what the units that are fixed in cost, rounded down.
func (l *Layout) Price(lambda0 float64) float64 {
	return lambda0 * l.Weight * (1 - rounding.Sum(len(l.Paid)))
}

// Excesses yields each free unit with its excess.
func (c *Dual) Excesses(w *workset.Set, l *Layout, yield func(lead int32, excess float64) bool) {
	for _, b := range l.Free {
		if !yield(w.Blocks()[b].Lead, c.excess[b]) {
			return
		}
	}
}

// Violators returns the most promising free units that are not active, and gain more than their price at the
// bound's multiplier or at that of a descent.
func (c *Dual) Violators(l *Layout, multiplier float64, active func(block int32) bool, most int) (blocks []int32) {
	for _, b := range l.Free {
		if c.excess[b] > min(0, multiplier-c.Multiplier) && !active(b) {
			blocks = append(blocks, b)
		}
	}
	slices.SortStableFunc(blocks, func(a, b int32) int { return cmp.Compare(c.excess[b], c.excess[a]) })
	return blocks[:min(len(blocks), most)]
}
