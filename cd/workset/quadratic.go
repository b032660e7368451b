package workset

import (
	"math"

	"l0bnb/core/design"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

// Quadratic is a complete set that stands for no data. Its owner writes the inner products of a quadratic model of
// a loss into it, for some blocks of another set, and the solvers of squared error minimise that. They prove nothing
// of it. Its columns are numbered by their slots.
type Quadratic struct {
	*Set
	source *Set
}

// NewQuadratic returns an empty model for the blocks of source.
func NewQuadratic(source *Set) Quadratic {
	d := &design.Design{N: source.Design.N, Rank: math.MaxInt, Arena: source.Design.Arena, Crew: source.Design.Crew}
	return Quadratic{&Set{Design: d, complete: true, quadratic: true}, source}
}

// IsQuadratic reports that the set is that of a Quadratic.
func (w *Set) IsQuadratic() bool { return w.quadratic }

// Clear removes all blocks.
func (q Quadratic) Clear() {
	q.columns, q.blocks, q.slotPlus, q.Constraints.Include = q.columns[:0], q.blocks[:0], q.slotPlus[:0], q.Constraints.Include[:0]
	q.widest, q.Design.MaxNorm = q.source.widest, 0
}

// Append adds one of the source's blocks. Reserve must follow.
func (q Quadratic) Append(b Block) {
	first := int32(len(q.columns))
	for _, c := range q.source.columns[b.From:b.To] {
		c.ID, c.block = int32(len(q.columns)), int32(len(q.blocks))
		if q.columns, q.slotPlus = append(q.columns, c), append(q.slotPlus, c.ID+1); c.Included {
			q.Constraints.Include = append(q.Constraints.Include, c.ID)
		}
	}
	q.blocks = append(q.blocks, Block{From: first, To: int32(len(q.columns)), Lead: first, Included: b.Included, Weight: b.Weight})
}

// Reserve makes room for the caller to fill in every Row and DotY afresh.
func (q Quadratic) Reserve() (err error) {
	q.Design.P, q.products.stride = q.Len(), matrix.Stride(q.Len())
	memory.Small(&q.dotY, q.Len())
	_, err = memory.Scratch(q.Design.Arena, &q.products.gram, q.Len()*q.products.stride)
	return err
}

// MeasureNorms is due once the rows are filled in.
func (q Quadratic) MeasureNorms() {
	for slot := range int32(q.Len()) {
		q.At(slot).Norm = math.Sqrt(q.Row(slot)[slot])
		q.Design.MaxNorm = max(q.Design.MaxNorm, q.At(slot).Norm)
	}
}
