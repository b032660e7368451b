package block

import (
	"math"
	"slices"

	"l0bnb/cd/subsets"
	"l0bnb/cd/workset"
	"l0bnb/core/cholesky"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// Enumerator goes through the sets of a node that has room for few more units, on one goroutine. As in package
// subsets, it ignores the boxes and factors the Gram matrix with its diagonal lowered by rounding.Elimination,
// so that each value is a lower bound. A column is left out only where the data has shown it to lie in the
// span of the set's others. A set that may beat the cutoff, or whose pivot is not positive, is settled by the judge.
type Enumerator struct {
	w       *workset.Set
	spanner *workset.Spanner
	node    *Layout
	judge   subsets.Judge

	keep, lambda0   float64
	buffer          []float64
	factors, levels []float64 // rows of the Cholesky factor, and Xᵀr for each number of added units
	stride          int
	eliminated      []int32 // the slot of each row
	rows            []int32 // 0, 1, 2...
	weights, square []float64
	slots           []int32

	chosen  []int32 // blocks
	bar     float64
	settled int
	outcome subsets.Outcome
	failed  bool
	err     error
}

// NewEnumerator returns an enumerator for the nodes of w's problem.
func NewEnumerator(w *workset.Set, worker int) *Enumerator {
	return &Enumerator{w: w, spanner: workset.NewSpanner(w, worker)}
}

// Price estimates the work of adding up to depth of count free units, with so many columns each, to fixed columns.
func Price(count, depth int, width, fixed float64) float64 {
	depth = min(depth, count)
	sets, ofSize := 1.0, 1.0
	for size := 0; size < depth && sets < math.MaxFloat32; size++ {
		ofSize *= float64(count-size) / float64(size+1)
		sets += ofSize
	}
	rank := fixed + float64(depth)*width
	return sets*(30+width*width*(6+rank/2)) + fixed*fixed*float64(count)*width/8
}

// Bound bounds the sets that add at most depth units to a node, apart from those that it has the judge settle.
func (en *Enumerator) Bound(node *Layout, depth int, judge subsets.Judge) (subsets.Outcome, error) {
	w := en.w
	en.node, en.judge, en.bar, en.settled = node, judge, judge.Bar(), 0
	en.outcome, en.failed = subsets.Outcome{Bound: math.Inf(1), Obstacle: -1}, false
	depth = min(depth, len(node.Free))
	var fixed []int32
	for b, state := range node.States {
		if state == In {
			fixed = append(fixed, int32(b))
		}
	}
	if en.err = en.allocate(len(Slots(w, fixed))+depth*w.Constraints.Units.Widest, depth); en.err != nil {
		return subsets.Outcome{Bound: math.Inf(-1), Obstacle: -1}, en.err
	}
	u := en.levels[:w.Len()]
	copy(u, w.DotY())
	// The lowered diagonal covers the rounding of the loss. A price may be far greater, so it is lowered for its own.
	en.lambda0 = w.Problem.Lambda0 * (1 - rounding.Sum(len(fixed)+2*depth))
	cost := en.keep*w.Design.YY/2 + node.Price(en.lambda0)
	for _, b := range fixed {
		cost -= en.eliminate(b, u)
	}
	if en.chosen = append(en.chosen[:0], node.Paid...); !en.failed {
		en.check(cost)
		en.visit(0, depth, len(node.Free), cost)
	}
	if en.outcome.Bound = min(en.outcome.Bound, en.bar); en.failed {
		en.outcome.Bound = math.Inf(-1)
	}
	return en.outcome, en.err
}

func (en *Enumerator) allocate(columns, depth int) error {
	columns = min(columns, en.w.Len())
	en.keep, en.stride = 1-rounding.Elimination(en.w.Design.N, columns+1), matrix.Stride(en.w.Len())
	space, err := memory.Scratch(en.w.Design.Arena, &en.buffer, (columns+depth+1)*en.stride)
	if err != nil {
		return err
	}
	en.factors, en.levels, en.eliminated = space[:columns*en.stride], space[columns*en.stride:], en.eliminated[:0]
	for len(en.rows) < columns {
		en.rows = append(en.rows, int32(len(en.rows)))
	}
	memory.Small(&en.weights, columns)
	return nil
}

// slowWidth is the width beyond which one block takes longer than a look at the clock does, many times over.
const slowWidth = 16

// visit tries every way to add up to left more of the first count free units.
func (en *Enumerator) visit(level, left, count int, cost float64) {
	u, rank := en.levels[level*en.stride:], len(en.eliminated)
	for i := 0; i < count && left > 0 && !en.failed; i++ {
		b := en.node.Free[i]
		block := &en.w.Blocks()[b]
		if block.To-block.From > slowWidth && en.w.Design.Crew.Stopped() {
			en.failed = true
			return
		}
		with := cost + en.lambda0*block.Weight
		en.chosen = append(en.chosen, b)
		if left == 1 || i == 0 {
			en.check(with - en.gain(block, u))
		} else {
			next := en.levels[(level+1)*en.stride:][:block.To]
			copy(next, u)
			if with -= en.eliminate(b, next); en.failed && en.outcome.Obstacle < 0 {
				en.outcome.Obstacle = block.Lead
			}
			en.failed = en.failed || (i > 16 && en.w.Design.Crew.Stopped())
			en.check(with)
			en.visit(level+1, left-1, i, with)
			en.eliminated = en.eliminated[:rank]
		}
		en.chosen = en.chosen[:len(en.chosen)-1]
	}
}

func (en *Enumerator) skips(slot int32) bool { return en.w.At(slot).Idle && en.w.Problem.Lambda2 == 0 }

func (en *Enumerator) lowered(slot int32) float64 {
	return en.keep * (en.w.Row(slot)[slot] + 2*en.w.Problem.Lambda2)
}

// eliminate adds a block's columns to the factor, for the slots that u has, and returns what they gain.
func (en *Enumerator) eliminate(b int32, u []float64) (gain float64) {
	block := &en.w.Blocks()[b]
	for slot := block.From; slot < block.To && !en.failed; slot++ {
		if en.skips(slot) {
			continue
		}
		rank := len(en.eliminated)
		row := en.factors[rank*en.stride:][:len(u)]
		copy(row, en.w.Row(slot))
		row[slot] = en.lowered(slot)
		for k := range rank {
			en.weights[k] = -en.factors[k*en.stride+int(slot)]
		}
		if kernel.Combine(row, en.weights, en.factors, en.stride, en.rows[:rank]); !(row[slot] > 0) {
			var idle bool
			idle, en.err = subsets.AddsNothing(en.w, en.spanner, en.eliminated, slot)
			en.failed = !idle
			continue
		}
		scale := 1 / math.Sqrt(row[slot])
		along := u[slot] * scale
		kernel.Standardise(row, row, 0, 0, scale, nil)
		kernel.Axpy(u, -along, row)
		gain, en.eliminated = gain+along*along/2, append(en.eliminated, slot)
	}
	return gain
}

// gain returns what a last block gains, or +∞ where a pivot is not positive.
func (en *Enumerator) gain(block *workset.Block, u []float64) float64 {
	slots := en.slots[:0]
	for slot := block.From; slot < block.To; slot++ {
		if !en.skips(slot) {
			slots = append(slots, slot)
		}
	}
	en.slots = slots
	count := len(slots)
	space := memory.Small(&en.square, count*(count+1))
	left, along := cholesky.Matrix{Values: space, Order: count, Stride: count}, space[count*count:]
	for i, slot := range slots {
		row, products := left.Row(i), en.w.Row(slot)
		for j, other := range slots[:i] {
			row[j] = products[other]
		}
		row[i], along[i] = en.lowered(slot), u[slot]
		for at := 0; at < len(en.eliminated)*en.stride; at += en.stride {
			factor := en.factors[at:]
			for j, other := range slots[:i+1] {
				row[j] -= factor[slot] * factor[other]
			}
		}
	}
	if !left.FactorSmall() {
		return math.Inf(1)
	}
	left.Forward(along)
	return kernel.Dot(along, along) / 2
}

// check hands over the chosen set if its cost is below the bar.
func (en *Enumerator) check(cost float64) {
	if cost >= en.bar || en.failed {
		return
	}
	leads := slices.Clip(Leads(en.w, en.chosen))
	if cost >= en.judge.Cutoff() {
		en.err, en.outcome.Bound = en.judge.Consider(leads), min(en.outcome.Bound, cost)
	} else {
		en.err, en.settled = en.judge.Settle(leads), en.settled+1
	}
	en.bar = en.judge.Bar()
	en.failed = en.err != nil || en.settled > subsets.MostSettled || en.w.Design.Crew.Stopped()
}
