// Package cd solves one node's relaxation on a working set of columns, bounds it, checks that bound
// against all other columns, and searches for good models. It knows nothing of the tree.
package cd

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/core"
	"l0bnb/core/design"
	"l0bnb/core/fault"
	"l0bnb/core/memory"
)

// WorkingSet is the columns that have mattered so far, with their inner products. Each has a slot,
// which it keeps until the set is full and starts a new epoch. Many goroutines may read it between
// the calls that change it.
type WorkingSet struct {
	Design      *design.Design
	Constraints Constraints
	// Problem is the point of the grid that is being solved.
	Problem core.Problem

	capacity int
	columns  []column // by slot
	slotPlus []int32  // by column: its slot plus one, or zero
	dotY     []float64
	products products
	triangle triangle
	complete bool
	epoch    int
	clock    int
	widest   float64

	residuals []float64 // scratch for Verify
}

type column struct {
	id           int32
	included     bool
	lower, upper float64
	norm         float64
	// shift is curvature moved from the Gram matrix's diagonal into the ridge.
	shift    float64
	lastUsed int
}

// NewWorkingSet returns an empty set for a surveyed design. It will stay within bytes of memory,
// and within capacity columns.
func NewWorkingSet(d *design.Design, constraints Constraints, bytes int64, capacity int) *WorkingSet {
	products := newProducts(d, bytes, min(capacity, d.P))
	return &WorkingSet{
		Design: d, Constraints: constraints, capacity: products.capacity, products: products,
		slotPlus: memory.Make[int32](d.Arena, d.P), widest: constraints.widest(d),
	}
}

// Len returns the number of columns in the set.
func (w *WorkingSet) Len() int { return len(w.columns) }

// Complete reports that every usable column is in the set, so that its bounds need no verifying.
func (w *WorkingSet) Complete() bool { return w.complete }

// CanComplete reports that all columns would fit.
func (w *WorkingSet) CanComplete() bool { return w.Design.P-len(w.Constraints.Exclude) <= w.capacity }

// Epoch counts the times that the set was full and dropped columns.
func (w *WorkingSet) Epoch() int { return w.epoch }

// Column returns the column in a slot.
func (w *WorkingSet) Column(slot int32) int32 { return w.columns[slot].id }

func (w *WorkingSet) slot(col int32) int32 { return w.slotPlus[col] - 1 }

func (w *WorkingSet) penalty(slot int32) core.Penalty {
	c := &w.columns[slot]
	penalty := w.Problem.Penalty(c.lower, c.upper)
	penalty.Ridge += c.shift / 2
	return penalty
}

// Penalty returns the penalty of any column, as the problem states it.
func (w *WorkingSet) Penalty(col int) core.Penalty {
	return w.Problem.Penalty(w.Constraints.box(w.Design, col))
}

// Threshold returns the greatest |u| at which no column can gain more than price.
func (w *WorkingSet) Threshold(price float64) float64 {
	return w.Problem.Penalty(-w.widest, w.widest).Threshold(price)
}

// Fill adds every column.
func (w *WorkingSet) Fill() error {
	if w.complete {
		return nil
	}
	all := make([]int32, w.Design.P)
	for col := range all {
		all[col] = int32(col)
	}
	err := w.Add(all)
	w.complete = err == nil
	return err
}

// Add makes sure that the usable ones among cols, and the included columns, are in the set.
func (w *WorkingSet) Add(cols []int32) error {
	if w.complete {
		return nil
	}
	w.clock++
	var fresh []int32
	for _, col := range slices.Concat(w.Constraints.Include, cols) {
		if slot := w.slot(col); slot >= 0 {
			w.columns[slot].lastUsed = w.clock
		} else if lower, upper := w.Constraints.box(w.Design, int(col)); lower < upper {
			fresh = append(fresh, col)
		}
	}
	slices.Sort(fresh)
	fresh = slices.Compact(fresh)
	if len(w.columns)+len(fresh) > w.capacity {
		fresh = w.startEpoch(fresh)
	}
	w.products.reserve(len(w.columns), len(w.columns)+len(fresh))
	// In blocks, so that a stop loses little.
	for block := range slices.Chunk(fresh, 768) {
		if err := w.extend(block); err != nil {
			return err
		}
	}
	return nil
}

// startEpoch empties the set. It returns the columns to put back: those wanted now, and the most
// recently used up to half the capacity.
func (w *WorkingSet) startEpoch(fresh []int32) []int32 {
	old := slices.Clone(w.columns)
	slices.SortStableFunc(old, func(a, b column) int { return cmp.Compare(b.lastUsed, a.lastUsed) })
	for _, c := range old {
		if c.lastUsed == w.clock || len(fresh) < w.capacity/2 {
			fresh = append(fresh, c.id)
		}
	}
	if len(fresh) > w.capacity {
		panic(fault.New(fault.OutOfMemory, "the search needs %d columns at once, and the memory limit holds %d",
			len(fresh), w.capacity))
	}
	for _, c := range old {
		w.slotPlus[c.id] = 0
	}
	w.columns, w.dotY = w.columns[:0], w.dotY[:0]
	w.epoch++
	slices.Sort(fresh)
	return fresh
}

// ids returns the column in each slot.
func (w *WorkingSet) ids() []int32 {
	ids := make([]int32, len(w.columns))
	for slot, c := range w.columns {
		ids[slot] = c.id
	}
	return ids
}

func (w *WorkingSet) extend(fresh []int32) error {
	dotY, err := w.products.extend(append(w.ids(), fresh...), len(w.columns))
	if err != nil {
		return err
	}
	w.dotY = append(w.dotY, dotY...)
	for _, col := range fresh {
		slot := len(w.columns)
		lower, upper := w.Constraints.box(w.Design, int(col))
		w.columns = append(w.columns, column{
			id: col, included: slices.Contains(w.Constraints.Include, col), lower: lower, upper: upper,
			norm: math.Sqrt(w.products.row(int32(slot))[slot]), lastUsed: w.clock,
		})
		w.slotPlus[col] = int32(slot + 1)
	}
	return nil
}

// Residual writes y − Xβ to dst.
func (w *WorkingSet) Residual(worker int, dst []float64, cols []int32, coef []float64) {
	slots := make([]int32, len(cols))
	for i, col := range cols {
		slots[i] = w.slot(col)
	}
	if slices.Contains(slots, -1) || !w.products.residual(dst, slots, coef) {
		w.Design.Residual(worker, dst, cols, coef)
	}
}
