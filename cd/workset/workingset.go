// Package workset holds the working set: the columns that have mattered so far, with their inner
// products and their bounds. It reads the data through package design, and knows nothing of nodes.
package workset

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"l0bnb/core"
	"l0bnb/core/design"
	"l0bnb/core/fault"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
)

// Set is the working set. Each column has a slot, which it keeps until the set is full and starts a
// new epoch. Many goroutines may read it between the calls that change it.
type Set struct {
	Design      *design.Design
	Constraints Constraints
	// Problem is the point of the grid that is being solved.
	Problem core.Problem

	capacity            int
	columns             []Column // by slot
	slotPlus            []int32  // by column: its slot plus one, or zero
	dotY                []float64
	products            products
	circuits            sync.Map // what the data has shown of dependent columns
	complete, quadratic bool
	epoch               int
	clock               int
	widest              float64

	tiesSought, tied bool

	// These are for units.
	blocks  []Block
	ranks   map[int32]int // by head, for groups
	choices int
	spanner *Spanner
}

// Column is what the set knows of one of its columns, in standardised units.
type Column struct {
	ID                 int32
	Included           bool
	Lower, Upper, Norm float64
	// Steepness is the most that a unit coefficient moves a linear predictor, where the design has a Loss.
	Steepness float64
	// Shift is curvature moved from the Gram matrix's diagonal into the ridge.
	Shift float64
	// Idle reports that the column lies in the span of earlier ones of its group.
	Idle     bool
	Tie      Tie
	block    int32
	lastUsed int
}

// New returns an empty set for a surveyed design. It will stay within bytes of memory, and within
// capacity columns.
func New(d *design.Design, constraints Constraints, bytes int64, capacity int) (*Set, error) {
	products := newProducts(d, bytes, min(capacity, d.P))
	slotPlus, err := memory.Make[int32](d.Arena, d.P)
	w := &Set{
		Design: d, Constraints: constraints, capacity: products.capacity, products: products,
		slotPlus: slotPlus, widest: constraints.widest(d),
	}
	if constraints.Units != nil {
		w.surveyUnits()
	}
	return w, err
}

// Release returns the set's memory. It may not be used afterwards.
func (w *Set) Release() {
	memory.Free(w.Design.Arena, w.slotPlus)
	memory.Free(w.Design.Arena, w.products.gram)
	memory.Free(w.Design.Arena, w.products.values)
}

// Len returns the number of columns in the set.
func (w *Set) Len() int { return len(w.columns) }

// Complete reports that every usable column is in the set, so that its bounds need no verifying.
func (w *Set) Complete() bool { return w.complete }

// CanComplete reports that all columns would fit.
func (w *Set) CanComplete() bool { return w.Design.P-len(w.Constraints.Exclude) <= w.capacity }

// Epoch counts the times that the set was full and dropped columns.
func (w *Set) Epoch() int { return w.epoch }

// At returns the column in a slot.
func (w *Set) At(slot int32) *Column { return &w.columns[slot] }

// Slot returns a column's slot, or -1.
func (w *Set) Slot(col int32) int32 { return w.slotPlus[col] - 1 }

func (w *Set) slotsOf(cols []int32) []int32 {
	slots := make([]int32, len(cols))
	for i, col := range cols {
		slots[i] = w.Slot(col)
	}
	return slots
}

// AppendIncluded appends the slots of the included columns. One that cannot be used has none.
func (w *Set) AppendIncluded(slots []int32) []int32 {
	for _, col := range w.Constraints.Include {
		if slot := w.Slot(col); slot >= 0 {
			slots = append(slots, slot)
		}
	}
	return slots
}

// Row returns a slot's inner products with all slots, without the shift.
func (w *Set) Row(slot int32) []float64 { return w.products.row(slot)[:len(w.columns)] }

// DotY returns each slot's inner product with y.
func (w *Set) DotY() []float64 { return w.dotY }

// Combine adds Σ coef[i]·Row(slots[i]) to dst.
func (w *Set) Combine(dst, coef []float64, slots []int32) {
	kernel.Combine(dst, coef, w.products.gram, w.products.stride, slots)
}

// ShiftedPenalty returns a slot's penalty with its shift in the ridge.
func (w *Set) ShiftedPenalty(slot int32) core.Penalty {
	c := &w.columns[slot]
	penalty := w.Problem.Penalty(c.Lower, c.Upper)
	penalty.Ridge += c.Shift / 2
	return penalty
}

// Penalty returns the penalty of any column, as the problem states it.
func (w *Set) Penalty(col int) core.Penalty {
	return w.Problem.Penalty(w.Constraints.box(w.Design, col))
}

// Loosest returns a penalty that gains at least as much as that of any column.
func (w *Set) Loosest() core.Penalty { return w.Problem.Penalty(-w.widest, w.widest) }

// Threshold returns the greatest |u| at which no column can gain more than price.
func (w *Set) Threshold(price float64) float64 { return w.Loosest().Threshold(price) }

// Touch marks columns as used, which keeps them through the next epoch.
func (w *Set) Touch(cols []int32) {
	for _, col := range cols {
		if slot := w.Slot(col); slot >= 0 {
			w.columns[slot].lastUsed = w.clock
		}
	}
}

// Vacancies returns how many columns to add at once, so that there is room left for others.
func (w *Set) Vacancies() int { return max(w.capacity-w.Len(), w.capacity/4, 1) }

// Fill adds every column.
func (w *Set) Fill() error {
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
func (w *Set) Add(cols []int32) error {
	if w.complete {
		return nil
	}
	w.clock++
	var fresh []int32
	for _, col := range w.withUnits(slices.Concat(w.Constraints.Include, cols)) {
		if slot := w.Slot(col); slot >= 0 {
			w.columns[slot].lastUsed = w.clock
		} else if w.Usable(col) {
			fresh = append(fresh, col)
		}
	}
	slices.Sort(fresh)
	fresh = slices.Compact(fresh)
	if len(w.columns)+len(fresh) > w.capacity {
		if fresh = w.survivors(fresh); len(fresh) > w.capacity {
			return fault.New(fault.OutOfMemory, "the search needs %d columns at once, and the memory limit holds %d",
				len(fresh), w.capacity)
		}
		w.startEpoch()
	}
	if err := w.products.reserve(len(w.columns), len(w.columns)+len(fresh)); err != nil {
		return err
	}
	if w.Constraints.Units != nil {
		return w.extendUnits(fresh)
	}
	return w.extendInTurn(fresh)
}

// extendInTurn takes a few columns at a time, so that a stop loses little.
func (w *Set) extendInTurn(fresh []int32) error {
	for some := range slices.Chunk(fresh, 768) {
		if err := w.extend(some); err != nil {
			return err
		}
	}
	return nil
}

// survivors returns the columns of a new epoch: those wanted now, and the most recently used up to
// half the capacity.
func (w *Set) survivors(fresh []int32) []int32 {
	old := slices.Clone(w.columns)
	slices.SortStableFunc(old, func(a, b Column) int { return cmp.Compare(b.lastUsed, a.lastUsed) })
	for _, c := range old {
		if c.lastUsed == w.clock || len(fresh) < w.capacity/2 {
			fresh = append(fresh, c.ID)
		}
	}
	fresh = slices.DeleteFunc(w.withUnits(fresh), func(col int32) bool { return !w.Usable(col) })
	slices.Sort(fresh)
	return fresh
}

func (w *Set) startEpoch() {
	w.truncate(0, 0)
	w.epoch++
}

func (w *Set) truncate(slots, blocks int) {
	for _, c := range w.columns[slots:] {
		w.slotPlus[c.ID] = 0
	}
	w.columns, w.dotY, w.blocks = w.columns[:slots], w.dotY[:slots], w.blocks[:blocks]
}

// IDs returns the column in each slot.
func (w *Set) IDs() []int32 {
	ids := make([]int32, len(w.columns))
	for slot, c := range w.columns {
		ids[slot] = c.ID
	}
	return ids
}

func (w *Set) extend(fresh []int32) error {
	dotY, err := w.products.extend(append(w.IDs(), fresh...), len(w.columns))
	if err != nil {
		return err
	}
	w.dotY = append(w.dotY, dotY...)
	for _, col := range fresh {
		slot := len(w.columns)
		lower, upper := w.Constraints.box(w.Design, int(col))
		w.columns = append(w.columns, Column{
			ID: col, Included: slices.Contains(w.Constraints.Include, col), Lower: lower, Upper: upper,
			Norm: math.Sqrt(w.products.row(int32(slot))[slot]), lastUsed: w.clock,
		})
		w.slotPlus[col] = int32(slot + 1)
	}
	if w.Design.Loss != nil {
		w.measureSteepness(w.Len() - len(fresh))
	}
	return nil
}

// Residual writes y − Xβ to dst.
func (w *Set) Residual(worker int, dst []float64, cols []int32, coef []float64) {
	if slots := w.slotsOf(cols); slices.Contains(slots, -1) || !w.products.residual(dst, slots, coef) {
		w.Design.Residual(worker, dst, cols, coef)
	}
}
