// Package block does for units what package cd does for single columns: it solves and proves a node's
// relaxation, goes through its few last sets, and looks for good ones. Its units are groups, or have prices
// of their own. It reads a working set that holds blocks, and knows nothing of the tree.
package block

import (
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/workset"
	"l0bnb/core/memory"
)

// State is what a node has decided of a block.
type State int8

// The states.
const (
	Free State = iota
	In
	Out
)

// Layout sorts the blocks of a working set by what one node has decided.
type Layout struct {
	States []State
	// Paid lists the blocks that are fixed in and not included, and Free the free ones in rising order.
	Paid, Free []int32
	// Weight is that of the paid blocks, and Room how many more a model may take.
	Weight float64
	Room   int
}

// Load sets the layout to a node's. The units that it fixes in must be in the set.
func (l *Layout) Load(w *workset.Set, sub cd.Subproblem) {
	blocks := w.Blocks()
	l.Paid, l.Free, l.Weight, l.Room = l.Paid[:0], l.Free[:0], 0, w.Problem.Room-sub.Paid()
	clear(memory.Small(&l.States, len(blocks)))
	if sub.Alive != nil || l.Room <= 0 {
		for b := range l.States {
			l.States[b] = Out
		}
		for i := 0; i < len(sub.Alive) && l.Room > 0; i++ {
			l.States[w.BlockOf(sub.Alive[i])] = Free
		}
	}
	for d := sub.Decisions; d != nil; d = d.Earlier {
		if b := w.BlockOf(d.Col); d.In {
			l.States[b], l.Paid, l.Weight = In, append(l.Paid, b), l.Weight+blocks[b].Weight
		} else if b >= 0 {
			l.States[b] = Out
		}
	}
	for b := range blocks {
		if blocks[b].Included {
			l.States[b] = In
		} else if l.States[b] == Free {
			l.Free = append(l.Free, int32(b))
		}
	}
}

// Slots returns those of some blocks.
func Slots(w *workset.Set, blocks ...[]int32) (slots []int32) {
	for _, b := range slices.Concat(blocks...) {
		for slot := w.Blocks()[b].From; slot < w.Blocks()[b].To; slot++ {
			slots = append(slots, slot)
		}
	}
	return slots
}

// Leads returns those of some blocks.
func Leads(w *workset.Set, blocks []int32) []int32 {
	leads := make([]int32, len(blocks))
	for i, b := range blocks {
		leads[i] = w.Blocks()[b].Lead
	}
	return leads
}

// Holding returns, in rising order, the blocks that hold any of cols and are not included.
func Holding(w *workset.Set, cols []int32) (blocks []int32) {
	for _, col := range cols {
		if b := w.BlockOf(col); b >= 0 && !w.Blocks()[b].Included {
			blocks = append(blocks, b)
		}
	}
	slices.Sort(blocks)
	return slices.Compact(blocks)
}

// Needed returns, in rising order, the blocks that hierarchy asks for beside some that are in rising order.
func Needed(w *workset.Set, blocks []int32) (missing []int32) {
	if !w.Constraints.Units.Hierarchical() {
		return nil
	}
	need := func(b int32) {
		if _, has := slices.BinarySearch(blocks, b); !has && !w.Blocks()[b].Included {
			missing = append(missing, b)
		}
	}
	for _, b := range w.BlocksOf(w.Constraints.Units.Required) {
		need(b)
	}
	for _, b := range blocks {
		for _, ancestor := range w.Blocks()[b].Ancestors {
			need(ancestor)
		}
	}
	slices.Sort(missing)
	return slices.Compact(missing)
}

// Label makes a model that of the set of some blocks, which hold all of its columns.
func Label(w *workset.Set, model *cd.Model, blocks []int32) *cd.Model {
	model.Chosen, model.Size = Leads(w, blocks), len(blocks)
	slices.Sort(model.Chosen)
	weight := 0.0
	for _, lead := range model.Chosen { // in one order, so that a set has one weight
		weight += w.Blocks()[w.BlockOf(lead)].Weight
	}
	model.Paying = weight
	return model
}

// IsFlat reports that some column has so little ridge and box that the relaxation is all but the plain fit. The loss
// has a typical curvature.
func (l *Layout) IsFlat(w *workset.Set, curvature float64) bool {
	for b, block := range w.Blocks() {
		for slot := block.From; slot < block.To && l.States[b] != Out; slot++ {
			if IsLoose(w, slot, curvature) {
				return true
			}
		}
	}
	return false
}

// IsLoose reports that next to nothing holds a slot's coefficient, on one side at least.
func IsLoose(w *workset.Set, slot int32, curvature float64) bool {
	const vast = 1e5 // times the fit that would explain y
	if !HasFaintRidge(w, slot, curvature) {
		return false
	}
	penalty := w.ShiftedPenalty(slot)
	// Under a deviance, a relaxation that a box hardly holds runs off wherever columns separate.
	width := penalty.Upper - penalty.Lower
	return math.IsInf(width, 1) || (w.Design.Loss != nil && width*w.At(slot).Norm > vast*math.Sqrt(w.Design.YY/curvature))
}

// HasFaintRidge reports that a slot's ridge is next to nothing beside the loss's curvature.
func HasFaintRidge(w *workset.Set, slot int32, curvature float64) bool {
	const faint = 1e-7
	norm := w.At(slot).Norm
	return w.ShiftedPenalty(slot).Ridge <= faint*curvature*norm*norm
}

// FitsAnything reports that the columns that are not out are so many that a fit on them all is exact, or too dear.
func (l *Layout) FitsAnything(w *workset.Set) bool {
	const mostColumns = 1000
	independent := 0
	for _, slot := range Slots(w, l.Paid, l.Free) {
		if !w.At(slot).Idle {
			independent++
		}
	}
	return len(l.Free) > 0 && independent > min(mostColumns, w.Design.Rank)
}
