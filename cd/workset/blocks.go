package workset

import (
	"cmp"
	"slices"

	"l0bnb/cd/precise"
	"l0bnb/core"
)

// Where a search chooses among units, the set holds each one whole, in consecutive slots, and with all
// that it needs.

// Block is a unit of the working set.
type Block struct {
	// From and To are the range of its slots.
	From, To int32
	// Lead is its first usable column, by which nodes and models name it.
	Lead     int32
	Included bool
	// Weight is the multiple of λ0 that it pays.
	Weight float64
	// Ancestors lists the blocks that it needs.
	Ancestors []int32
}

// Blocks returns the units of the set, in the order of their slots.
func (w *Set) Blocks() []Block { return w.blocks }

// BlockOf returns the block that holds a column, or -1.
func (w *Set) BlockOf(col int32) int32 {
	if slot := w.Slot(col); slot >= 0 {
		return w.columns[slot].block
	}
	return -1
}

// BlocksOf returns those of some units, where the set has them.
func (w *Set) BlocksOf(heads []int32) (blocks []int32) {
	for _, head := range heads {
		for col := range w.Constraints.Units.Members(head) {
			if b := w.BlockOf(col); b >= 0 {
				blocks = append(blocks, b)
				break
			}
		}
	}
	return blocks
}

// Usable reports that a model can give a column a coefficient.
func (w *Set) Usable(col int32) bool {
	lower, upper := w.Constraints.box(w.Design, int(col))
	return lower < upper
}

// Width returns the columns of a column's unit.
func (w *Set) Width(col int32) (count int) {
	if w.Constraints.Units == nil {
		return 1
	}
	for range w.Constraints.Units.Members(col) {
		count++
	}
	return count
}

// Coefficients counts the independent usable columns of some units, each on its own. In a group that has never been
// in the set, all usable columns count.
func (w *Set) Coefficients(leads []int32) (count int) {
	u := w.Constraints.Units
	for _, lead := range leads {
		usable := slices.DeleteFunc(slices.Collect(u.Members(lead)), func(col int32) bool { return !w.Usable(col) })
		count += cmp.Or(w.ranks[u.Head(lead)], len(usable))
	}
	return count
}

// WeightOf returns the multiple of λ0 that a column's unit pays.
func (w *Set) WeightOf(col int32) float64 {
	u := w.Constraints.Units
	if w.Constraints.ByCoefficients {
		return u.Factor(col) * float64(cmp.Or(w.ranks[u.Head(col)], 1))
	}
	return u.Factor(col)
}

// Choices returns the number of units that a model may or may not have.
func (w *Set) Choices() int { return w.choices }

// surveyUnits shuts out the units that need an unusable one, and counts those that are left.
func (w *Set) surveyUnits() {
	c, p := &w.Constraints, int32(w.Design.P)
	unusable := func(head int32) bool {
		for col := range c.Units.Members(head) {
			if w.Usable(col) {
				return false
			}
		}
		return true
	}
	var shut []bool
	for head := range p {
		if c.Units.Head(head) != head {
			continue
		}
		_, included := slices.BinarySearch(c.Units.Included, head)
		_, required := slices.BinarySearch(c.Units.Required, head)
		switch {
		case included || unusable(head):
		case required || !slices.ContainsFunc(c.Units.Ancestors(head), unusable):
			w.choices++
		default:
			if shut == nil {
				shut = make([]bool, p)
			}
			for col := range c.Units.Members(head) {
				shut[col] = true
			}
		}
	}
	c.shut, w.ranks = shut, map[int32]int{}
}

// withUnits returns cols with the rest of their units, and with all that those need.
func (w *Set) withUnits(cols []int32) []int32 {
	if u := w.Constraints.Units; u != nil && (u.Widest > 1 || u.Hierarchical()) {
		return u.Whole(append(u.Ancestors(cols...), cols...))
	}
	return cols
}

// extendUnits adds whole units. After an error it leaves none of them.
func (w *Set) extendUnits(fresh []int32) (err error) {
	u, slots, blocks := w.Constraints.Units, len(w.columns), len(w.blocks)
	slices.SortStableFunc(fresh, func(a, b int32) int { return cmp.Compare(u.Head(a), u.Head(b)) })
	err = w.extendInTurn(fresh)
	for from := slots; from < len(w.columns) && err == nil; {
		to := from + 1
		for to < len(w.columns) && u.Head(w.columns[to].ID) == u.Head(w.columns[from].ID) {
			to++
		}
		err, from = w.addBlock(int32(from), int32(to)), to
	}
	if err != nil {
		w.truncate(slots, blocks)
		return err
	}
	for i := blocks; i < len(w.blocks); i++ {
		w.blocks[i].Ancestors = w.BlocksOf(u.Ancestors(w.blocks[i].Lead))
	}
	return nil
}

func (w *Set) addBlock(from, to int32) error {
	u, first := w.Constraints.Units, w.At(from)
	b := Block{From: from, To: to, Lead: first.ID, Included: first.Included}
	var slots []int32
	for slot := from; slot < to; slot++ {
		slots, w.At(slot).block = append(slots, slot), int32(len(w.blocks))
	}
	if len(slots) > 1 {
		rank, err := w.findRank(slots)
		if err != nil {
			return err
		}
		w.ranks[u.Head(b.Lead)] = rank
		w.closeIdle(w.columns[from:to])
	}
	b.Weight = w.WeightOf(b.Lead)
	w.blocks = append(w.blocks, b)
	return nil
}

// findRank counts the independent columns of a group, and marks those that lie in the span of the others.
func (w *Set) findRank(slots []int32) (int, error) {
	if w.spanner == nil {
		w.spanner = NewSpanner(w, 0)
	}
	basis, ok, err := w.spanner.Basis(slots)
	if ok {
		for _, slot := range slots {
			w.At(slot).Idle = !slices.Contains(basis, slot)
		}
		return len(basis), nil
	}
	if err != nil || len(slots) > precise.MostColumns {
		return min(len(slots), w.Design.Rank), err
	}
	cols, terms := make([]int32, len(slots)), make([]precise.Term, len(slots))
	for i, slot := range slots {
		cols[i], terms[i] = w.At(slot).ID, precise.Term{Index: i, Penalty: core.NoPenalty()}
	}
	triangle, err := precise.Factor(w.Design, 0, cols)
	if err != nil {
		return len(slots), err
	}
	fit, _ := triangle.Fit(terms, func() bool { return false })
	return max(1, fit.Rank), nil
}
