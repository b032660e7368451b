// Package subsets bounds a node that has room for only a few more columns by going through its subsets.
// It ignores the boxes, so its values are lower bounds, and exact where none binds. It reads a working
// set that holds all the node's columns.
//
// Values come from Gaussian elimination on the Gram matrix of X and y, with the diagonal lowered by
// rounding.Elimination, so that each is a lower bound. A pivot that is not positive decides nothing.
// The column is passed over only if the data shows that it lies in the span of those before it.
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

// Judge holds the best model so far.
type Judge interface {
	// Bar returns that model's cost, and Cutoff the least bound that closes a node.
	Bar() float64
	Cutoff() float64
	// Consider fits a model and keeps it if it is better.
	Consider(cols []int32) error
	// Ranks reports that the judge accounts for single sets of columns, which Settle hands it. A bound
	// then leaves those out.
	Ranks() bool
	Settle(cols []int32) error
}

// MostSettled is how many sets one pass over a node's subsets may settle. Beyond that, branching is cheaper.
const MostSettled = 256

// Outcome is a bound on the models with at most the given number of further columns.
type Outcome struct {
	Bound float64 // or −∞
	// Obstacle is a free column that stood in the way of a bound, or -1.
	Obstacle int32
}

// Enumerator tries every subset of a few columns, on one goroutine.
type Enumerator struct {
	w       *workset.Set
	spanner *workset.Spanner
	buffer  []float64
	levels  []level
	stride  int

	slots  []int32 // the free ones
	chosen []int32 // slots
	depth  int     // the most columns to add
	judge  Judge
	bar    float64

	outcome Outcome
	failed  bool
	err     error
	stands
}

// stands keeps track of the sets that stand in for others. A set that is settled cannot, since the bound
// leaves it out.
type stands struct {
	passedOver bool
	settled    int
}

func (s stands) spoilt() bool { return (s.passedOver && s.settled > 0) || s.settled > MostSettled }

// level is what is left of the problem once some columns are eliminated: the Schur complement of the
// others as a lower triangle, its diagonal, their correlations, and the cost so far.
type level struct {
	schur, pivots, u []float64
	cost             float64
}

// NewEnumerator returns an enumerator for the nodes of w's problem.
func NewEnumerator(w *workset.Set, worker int) *Enumerator {
	return &Enumerator{w: w, spanner: workset.NewSpanner(w, worker)}
}

// Bound goes through the ways to add at most depth columns to a node, unless they are more than most.
// Each subset that may cost less than the bar goes to the judge.
func (en *Enumerator) Bound(node *cd.Layout, depth int, most float64, judge Judge) (Outcome, error) {
	const mostColumns, deepest = 1024, 12
	en.slots = node.AppendFree(en.slots[:0])
	count, subsets := len(en.slots), 1.0
	depth = min(depth, count)
	for k := range min(depth, deepest, count/2+1) {
		subsets *= float64(count-k) / float64(k+1)
	}
	if depth > deepest || subsets > most || (count > mostColumns && depth > 1) {
		return Outcome{math.Inf(-1), -1}, nil
	}
	en.stands = stands{}
	return en.run(node, depth, judge)
}

// run goes through the subsets of en.slots.
func (en *Enumerator) run(node *cd.Layout, depth int, judge Judge) (Outcome, error) {
	en.chosen, en.depth, en.judge, en.bar = en.chosen[:0], depth, judge, judge.Bar()
	en.outcome, en.failed, en.err = Outcome{math.Inf(1), -1}, false, nil
	if en.prepare(node.In, node.Paid); !en.failed {
		en.visit(0, len(en.slots))
	}
	if en.outcome.Bound = min(en.outcome.Bound, en.bar); en.failed || en.spoilt() {
		en.outcome.Bound = math.Inf(-1)
	}
	return en.outcome, en.err
}

// prepare eliminates the columns that are fixed in.
func (en *Enumerator) prepare(fixed []int32, paid int) {
	w, count := en.w, len(en.slots)
	all := slices.Concat(en.slots, fixed)
	en.stride = matrix.Stride(len(all))
	square := 0
	if en.depth > 1 {
		square = count * en.stride
	}
	levelCount := max(1, en.depth-1)
	space, err := memory.Scratch(w.Design.Arena, &en.buffer, levelCount*(square+2*en.stride)+len(fixed)*en.stride)
	if err != nil {
		en.failed, en.err = true, err
		return
	}
	take := func(size int) (part []float64) {
		part, space = space[:size], space[size:]
		return part
	}
	en.levels = en.levels[:0]
	for range levelCount {
		en.levels = append(en.levels, level{schur: take(square), pivots: take(en.stride), u: take(en.stride)})
	}

	keep, top := 1-rounding.Elimination(w.Design.N, len(fixed)+en.depth+1), &en.levels[0]
	top.cost = keep*w.Design.YY/2 + w.Problem.Lambda0*float64(paid)
	for i, slot := range all {
		row := w.Row(slot)
		top.pivots[i], top.u[i] = keep*(row[slot]+2*w.Problem.Lambda2), w.DotY()[slot]
		for j := 0; j < i && i < count && square > 0; j++ {
			top.schur[i*en.stride+j] = row[all[j]]
		}
	}
	factors := space // rows of the Cholesky factor, one for each fixed column
	for k := range fixed {
		i := len(all) - 1 - k
		row, factor := w.Row(all[i]), factors[k*en.stride:][:i]
		for j := range factor {
			factor[j] = row[all[j]]
		}
		for earlier := range k {
			kernel.Axpy(factor, -factors[earlier*en.stride+i], factors[earlier*en.stride:][:i])
		}
		if !(top.pivots[i] > 0) {
			if en.passOver(all[i]); en.failed {
				en.outcome.Obstacle = -1
				return
			}
			clear(factor)
			continue
		}
		en.chosen = append(en.chosen, all[i])
		inverseRoot := 1 / math.Sqrt(top.pivots[i])
		along := top.u[i] * inverseRoot
		for j := range factor {
			factor[j] *= inverseRoot
			top.pivots[j] -= factor[j] * factor[j]
			top.u[j] -= factor[j] * along
		}
		top.cost -= along * along / 2
		if square > 0 {
			kernel.RankOne(top.schur, en.stride, -1, factor[:count])
		}
	}
	en.check(top.cost)
}

// visit tries every way to add more of the first count columns to those chosen so far.
func (en *Enumerator) visit(added, count int) {
	l, left := &en.levels[added], en.depth-added
	lambda0 := en.w.Problem.Lambda0
	for i := 0; i < count && left > 0 && !en.failed; i++ {
		if left == 2 { // skip the rows in which nothing comes below the bar
			i = kernel.FirstPair(l.schur, en.stride, l.u[:count], l.pivots[:count], 2*(l.cost+lambda0-en.bar), i)
			if i == count {
				return
			}
		}
		cost, usable := en.add(l.cost, l.u[i], l.pivots[i], i)
		if !usable {
			continue
		}
		en.chosen = append(en.chosen, en.slots[i])
		en.check(cost)
		if left == 2 {
			en.finishPairs(l, i, cost)
		} else if left > 2 && i > 0 {
			en.eliminate(added, i, cost)
			en.visit(added+1, i)
		}
		en.chosen = en.chosen[:len(en.chosen)-1]
	}
}

// add returns the cost with column i added, unless it cannot be added.
func (en *Enumerator) add(cost, u, pivot float64, i int) (float64, bool) {
	if pivot > 0 {
		return cost + en.w.Problem.Lambda0 - u*u/(2*pivot), true
	}
	en.passOver(en.slots[i])
	return 0, false
}

// passOver gives up, unless a slot adds nothing to those chosen. Any subset with it then fits no better
// than the same subset without.
func (en *Enumerator) passOver(slot int32) {
	var idle bool
	en.passedOver = true
	if idle, en.err = AddsNothing(en.w, en.spanner, en.chosen, slot); !idle || en.spoilt() {
		en.failed, en.outcome.Obstacle = true, en.w.At(slot).ID
	}
}

// AddsNothing reports that a slot lies in the span of others. Under a ridge it would still share their load.
func AddsNothing(w *workset.Set, spanner *workset.Spanner, others []int32, slot int32) (bool, error) {
	if w.Problem.Lambda2 > 0 {
		return false, nil
	}
	slots := append(slices.Clip(others), slot)
	if isUntied := func(slot int32) bool { return w.At(slot).Tie == workset.Untied }; !isUntied(slot) {
		slots = slices.DeleteFunc(slots, isUntied) // the few that can matter
	}
	basis, ok, err := spanner.Basis(slots)
	return ok && !slices.Contains(basis, slot), err
}

func (en *Enumerator) finishPairs(l *level, i int, cost float64) {
	for j, product := range l.schur[i*en.stride:][:i] {
		if en.failed {
			return
		}
		t := product / l.pivots[i]
		if total, usable := en.add(cost, l.u[j]-t*l.u[i], l.pivots[j]-t*product, j); usable && !(total >= en.bar) {
			en.chosen = append(en.chosen, en.slots[j])
			en.check(total)
			en.chosen = en.chosen[:len(en.chosen)-1]
		}
	}
}

// eliminate fills the next level with the columns before i, once i is chosen.
func (en *Enumerator) eliminate(added, i int, cost float64) {
	l, next := &en.levels[added], &en.levels[added+1]
	row, inverse := l.schur[i*en.stride:][:i], 1/l.pivots[i]
	for j, product := range row {
		next.pivots[j] = l.pivots[j] - product*product*inverse
		next.u[j] = l.u[j] - product*l.u[i]*inverse
	}
	copy(next.schur[:i*en.stride], l.schur)
	kernel.RankOne(next.schur, en.stride, -inverse, row)
	next.cost = cost
}

// check hands over the chosen columns if their cost is below the bar. The node stays open if the
// true model is not as good as that cost, because a bound on a coefficient binds.
func (en *Enumerator) check(cost float64) {
	if cost >= en.bar {
		return
	}
	cols := make([]int32, len(en.chosen))
	for i, slot := range en.chosen {
		cols[i] = en.w.At(slot).ID
	}
	if en.judge.Ranks() && !(cost >= en.judge.Cutoff()) {
		en.err, en.settled = en.judge.Settle(cols), en.settled+1
		en.bar = en.judge.Bar()
		en.failed = en.err != nil || en.spoilt() || en.w.Design.Crew.Stopped()
		return
	}
	en.err = en.judge.Consider(cols)
	en.bar, en.outcome.Bound = en.judge.Bar(), min(en.outcome.Bound, cost)
	en.failed = en.err != nil || !(cost >= en.judge.Cutoff()) || en.w.Design.Crew.Stopped()
}
