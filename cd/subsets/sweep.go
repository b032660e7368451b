package subsets

import (
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/workset"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// Deepest is the most columns that a sweep adds to a node.
const Deepest = 8

// Sweeper goes through the subsets of thousands of columns, on one goroutine.
//
// A model on the columns T costs more than a bar exactly if the Gram matrix of T and y is positive definite,
// once the ridge is added to T's diagonal and twice the bar, less the price, is taken off y's. So the
// sweep eliminates the fixed columns and y, scales what is left to a unit diagonal, and looks for the
// small principal minors that are not positive. Those are rare, and each goes to the enumerator.
type Sweeper struct {
	w     *workset.Set
	exact *Enumerator
	near  *Neighbours
	node  *cd.Layout
	judge Judge

	buffer                        []float64
	stride                        int
	inverseDiagonal, inverseRoots []float64 // of the diagonal with the ridge, lowered for rounding
	// factors holds a column of the Cholesky factor in each of its first rank rows.
	factors         []float64
	rank            int
	weights         []float64
	stages          [Deepest + 1]stage
	rows            []float64 // room for blockRows + 1 rows of a stage
	graph           graph
	free            []int32
	above, reaching []int32

	fixed  int     // how many of chosen the node has fixed in
	chosen []int32 // slots
	// The sweep covers the subsets that have a slot from firstLead on, or all if that is zero.
	firstLead int32
	suspects  int // how many more are worth examining
	outcome   Outcome
	failed    bool
	err       error
}

// stage is the matrix that is left of the first len(pivots) slots, once the chosen ones are eliminated.
type stage struct {
	pivots []float64
	// heats holds the share of each diagonal entry that has been eliminated.
	heats []float64
	// scales is zero for a slot that is not free or not needed. Once scaled, it holds 1/√pivot for the others.
	scales []float64
	scaled bool
}

func (st *stage) scale(slot int32) float64 {
	if st.scaled {
		return st.scales[slot]
	}
	return 1 / math.Sqrt(st.pivots[slot])
}

func (st *stage) allScales() []float64 {
	for slot := 0; slot < len(st.scales) && !st.scaled; slot++ {
		if st.scales[slot] > 0 {
			st.scales[slot] = 1 / math.Sqrt(st.pivots[slot])
		}
	}
	st.scaled = true
	return st.scales
}

// NewSweeper returns a sweeper for the nodes of the enumerator's problem.
func NewSweeper(exact *Enumerator) *Sweeper { return &Sweeper{w: exact.w, exact: exact} }

// Bound bounds the models that add at most depth columns to a node, one of them among its last leads
// free slots. It gives up after examining mostSuspects subsets.
func (s *Sweeper) Bound(node *cd.Layout, near *Neighbours, depth, leads, mostSuspects int, judge Judge) (Outcome, error) {
	s.node, s.near, s.judge, s.suspects = node, near, judge, mostSuspects
	s.outcome, s.failed, s.err = Outcome{math.Inf(1), -1}, false, nil
	s.free, s.firstLead = node.AppendFree(s.free[:0]), 0
	if leads < len(s.free) {
		s.firstLead = s.free[len(s.free)-leads]
	}
	s.chosen, s.fixed, s.exact.stands = s.chosen[:0], 0, stands{}
	s.examine()
	// Without a price, a subset fits no better than those that hold it.
	size := 1
	if depth = min(depth, len(s.free)); s.w.Problem.Lambda0 == 0 {
		size = max(1, depth)
	}
	for ; size <= depth && !s.failed; size++ {
		if s.prepare(size); !s.failed {
			s.visit(0, size)
		}
	}
	if s.failed || s.exact.spoilt() {
		s.outcome.Bound = math.Inf(-1)
	}
	return s.outcome, s.err
}

func (s *Sweeper) allocate(size int) error {
	count, ranks := s.w.Len(), len(s.node.In)+size+1
	s.stride = matrix.Stride(count)
	space, err := memory.Scratch(s.w.Design.Arena, &s.buffer, (2+ranks+3*(size+1)+blockRows+1)*s.stride)
	if err != nil {
		return err
	}
	take := func(rows int) (part []float64) {
		part, space = space[:rows*s.stride:rows*s.stride], space[rows*s.stride:]
		return part
	}
	s.inverseDiagonal, s.inverseRoots, s.factors, s.rows = take(1), take(1), take(ranks), take(blockRows+1)
	for i := range size + 1 {
		s.stages[i] = stage{pivots: take(1)[:count], heats: take(1), scales: take(1)[:count]}
	}
	memory.Small(&s.weights, ranks)
	memory.Small(&s.above, count)
	memory.Small(&s.reaching, count)
	return nil
}

// prepare fills the first stage, for the subsets of one size.
func (s *Sweeper) prepare(size int) {
	if s.err = s.allocate(size); s.err != nil {
		s.failed = true
		return
	}
	w, top, bar := s.w, &s.stages[0], s.judge.Bar()
	keep := 1 - s.lowering(size)
	for slot := range top.pivots {
		norm := w.At(int32(slot)).Norm
		top.pivots[slot] = keep * (norm*norm + 2*w.Problem.Lambda2)
		s.inverseDiagonal[slot] = 1 / top.pivots[slot]
		s.inverseRoots[slot] = math.Sqrt(s.inverseDiagonal[slot])
	}
	u := top.scales // until they are set
	copy(u, w.DotY())
	excess := keep*w.Design.YY - 2*(bar-w.Problem.Lambda0*float64(s.node.Paid+size))
	s.rank, s.chosen = 0, s.chosen[:0]
	for _, slot := range s.node.In {
		if !(top.pivots[slot] > 0) {
			if s.failed = !s.isIdle(slot); s.failed {
				return
			}
			continue
		}
		scale := 1 / math.Sqrt(top.pivots[slot])
		along := u[slot] * scale
		kernel.Axpy(u, -along, s.eliminate(w.Row(slot), s.weightsOf(slot), scale, top, top))
		excess, s.chosen = excess-along*along, append(s.chosen, slot)
	}
	if s.failed = !(excess > 0); s.failed {
		return
	}
	s.fixed, s.outcome.Bound = len(s.chosen), min(s.outcome.Bound, bar)
	s.eliminate(u, nil, 1/math.Sqrt(excess), top, top)
	clear(top.scales)
	for _, slot := range s.free {
		top.scales[slot] = 1
	}
	end := s.free[len(s.free)-1] + 1
	top.pivots, top.heats, top.scales = top.pivots[:end], top.heats[:end], top.scales[:end]
}

func (s *Sweeper) lowering(size int) float64 {
	return rounding.Elimination(s.w.Design.N, len(s.node.In)+size+2)
}

// weightsOf returns what each column of the factor takes off a slot's row.
func (s *Sweeper) weightsOf(slot int32) []float64 {
	for k := range s.rank {
		s.weights[k] = -s.factors[k*s.stride+int(slot)]
	}
	return s.weights[:s.rank]
}

// remainder writes the start of a slot's row to dst, with all that is eliminated taken off, times scales.
func (s *Sweeper) remainder(dst []float64, slot int32, scales []float64) []float64 {
	kernel.Remainder(dst, scales, s.w.Row(slot), s.weightsOf(slot), s.factors, s.stride)
	return dst
}

// eliminate adds a row's column to the factor and returns it. It sets the pivots and the heats of the stage after.
func (s *Sweeper) eliminate(row, weights []float64, scale float64, before, after *stage) []float64 {
	factor := s.factors[s.rank*s.stride:][:len(after.pivots)]
	after.heats = after.heats[:len(factor)]
	kernel.Eliminate(factor, after.pivots, after.heats, before.pivots, s.inverseDiagonal, row, weights, s.factors, s.stride, scale)
	s.rank++
	return factor
}

// visit covers the ways to add left more columns, or fewer, from a stage.
func (s *Sweeper) visit(level, left int) {
	st, from, dense := &s.stages[level], int32(0), s.near.crowding.dense()
	if level == 0 {
		from = s.firstLead
	}
	switch s.singles(st, left, from); {
	case s.failed || left == 1:
	case left == 2 && from == 0:
		s.pairs(st, left)
	case left == 3 && dense:
		s.pairs(st, left)
		s.allTriples(st, from)
	case left == 3 && from == 0:
		s.sparseTriples(level)
	case left == 4 && from == 0 && !dense:
		s.sparseQuadruples(level)
	default:
		s.byLastSlot(level, left, from)
	}
}

func (s *Sweeper) byLastSlot(level, left int, from int32) {
	for slot := from; int(slot) < len(s.stages[level].scales) && !s.failed; slot++ {
		s.descend(level, slot, int(slot), left-1)
	}
}

// descend covers the subsets that have one slot, and up to left more among the first count.
func (s *Sweeper) descend(level int, slot int32, count, left int) {
	if s.stages[level].scales[slot] > 0 && count > 0 && !s.halted() {
		s.choose(level, slot, count)
		s.visit(level+1, left)
		s.unchoose()
	}
}

// choose eliminates a slot, and fills the next stage with the first count.
func (s *Sweeper) choose(level int, slot int32, count int) {
	st, next := &s.stages[level], &s.stages[level+1]
	next.pivots, next.scales, next.scaled = next.pivots[:count], append(next.scales[:0], st.scales[:count]...), false
	if int(slot) < count {
		next.scales[slot] = 0
	}
	s.eliminate(s.w.Row(slot), s.weightsOf(slot), st.scale(slot), st, next)
	s.chosen = append(s.chosen, slot)
}

func (s *Sweeper) unchoose() { s.chosen, s.rank = s.chosen[:len(s.chosen)-1], s.rank-1 }

// singles covers the subsets of one.
func (s *Sweeper) singles(st *stage, left int, firstLead int32) {
	for _, slot := range kernel.Above(s.above, st.heats, singular) {
		switch {
		case st.scales[slot] == 0 || st.pivots[slot] > 0 || s.failed:
		case left == 1:
			s.examine(slot)
		case firstLead > 0 && slot >= firstLead: // without it, a subset would belong to another sweep
			s.giveUp(slot)
		default:
			s.dismiss(st, slot)
		}
	}
}

// dismiss deals with a minor that is not positive and that larger subsets hold, too. They are covered
// only if its last slot lies in the span of the rest, which can then stand in for it. Of a pair the
// later slot stays, so that the stand-in keeps a subset's lead.
func (s *Sweeper) dismiss(st *stage, slots ...int32) {
	if s.halted() {
		return
	}
	last := slots[len(slots)-1]
	s.chosen = append(s.chosen, slots[:len(slots)-1]...)
	idle := s.isIdle(last)
	s.chosen = s.chosen[:len(s.chosen)-len(slots)+1]
	if st.scales[last] = 0; !idle && s.err == nil {
		s.examine(slots...)
	}
	if !idle {
		s.giveUp(last)
	}
}

func (s *Sweeper) isIdle(slot int32) (idle bool) {
	s.exact.passedOver = true
	idle, s.err = AddsNothing(s.w, s.exact.spanner, s.chosen, slot)
	return idle
}

// examine has the enumerator bound the subsets of the chosen slots and some more.
func (s *Sweeper) examine(slots ...int32) {
	if s.halted() {
		return
	}
	en := s.exact
	en.slots = append(append(en.slots[:0], s.chosen[s.fixed:]...), slots...)
	outcome, err := en.run(s.node, len(en.slots), s.judge)
	s.outcome.Bound, s.err, s.suspects = min(s.outcome.Bound, outcome.Bound), err, s.suspects-1
	if s.failed = math.IsInf(outcome.Bound, -1) || s.suspects < 0; s.failed && len(slots) > 0 {
		s.giveUp(slices.Max(slots))
	}
}

func (s *Sweeper) giveUp(obstacle int32) { s.failed, s.outcome.Obstacle = true, s.w.At(obstacle).ID }

func (s *Sweeper) halted() bool {
	s.failed = s.failed || s.w.Design.Crew.Stopped()
	return s.failed
}
