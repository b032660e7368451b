package cd

import (
	"math"
	"slices"

	"l0bnb/core"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

// Relaxation solves nodes one after another on one goroutine. It keeps the few columns that are
// nonzero or nearly so, the active set, in a small Gram matrix of their own, and it carries that
// and the inverse Hessian from one node to the next.
type Relaxation struct {
	w *WorkingSet
	// Newton turns on the steps that finish what coordinate descent begins.
	Newton bool

	states []state // by slot
	alive  []int32
	paid   int // columns fixed in that pay λ0
	// price is what a free column costs: λ0, plus the multiplier of a limit on the size.
	price float64

	entries []entry
	entryOf []int32 // by slot: its entry plus one, or zero
	gram    []float64
	stride  int
	// By entry: the coefficient, Xᵀy, and Xᵀr.
	beta, dotY, u []float64
	// size is ‖y‖ + Σ|βj|·‖xj‖, which scales every rounding error.
	size    float64
	inverse inverse

	wide      []float64 // Xᵀr by slot
	outsiders []outsider
	scratch
}

type scratch struct {
	index, above                      []int32
	coef, gains, ranked               []float64
	gradient, direction, border, work []float64
	candidates                        []Candidate
}

// entry is a column of the active set.
type entry struct {
	slot           int32
	state          state
	norm, diagonal float64
	penalty        core.Penalty
	envelope       core.Envelope
	// position is its place in the inverse, or -1, and piece the penalty's form there.
	position int
	piece    piece
	// aliasedAt is the inverse's version at which the column was found to depend on its members.
	aliasedAt int
}

// NewRelaxation returns a solver for the nodes of w's problem.
func NewRelaxation(w *WorkingSet) *Relaxation {
	return &Relaxation{w: w, Newton: true, inverse: inverse{arena: w.Design.Arena, version: 1}}
}

// Reset forgets earlier nodes. It is due after any change to the working set, and wherever the
// answer must not depend on what this solver did before.
func (r *Relaxation) Reset() {
	r.entries, r.beta, r.dotY, r.u = r.entries[:0], r.beta[:0], r.dotY[:0], r.u[:0]
	r.inverse.clear()
	count := r.w.Len()
	r.entryOf, r.states, r.wide = resize(r.entryOf, count), resize(r.states, count), resize(r.wide, count)
	r.above = resize(r.above, count)
	clear(r.entryOf)
}

// Cluttered reports that most of the active set is left over from earlier nodes, so that a Reset
// would save time and memory.
func (r *Relaxation) Cluttered() bool { return len(r.entries) > 200+2*len(r.index) }

// resize returns a slice of count values of any content.
func resize[T any](values []T, count int) []T { return slices.Grow(values[:0], count)[:count] }

// Solve descends until it is clear on which side of cutoff the relaxation's value lies: until the
// duality gap is at most accuracy times the distance to cutoff. known is a bound already held.
func (r *Relaxation) Solve(sub Subproblem, known, cutoff, accuracy float64) *Point {
	r.load(sub)
	aim := target{cutoff, accuracy}
	for {
		primal := r.optimise(aim)
		bound := r.boundOnWorkingSet()
		point := r.point(bound)
		if point.Proved && bound.value >= cutoff {
			return point
		}
		enough := aim.met(primal, bound.value) || (primal <= known && known < cutoff)
		if !r.enterOutsiders(bound.price) || (enough && (bound.value >= cutoff || r.fractional())) ||
			r.w.Design.Crew.Stopped() {
			point.Blurred = primal-bound.value > math.Abs(primal-cutoff)/2 &&
				(math.IsInf(bound.value, -1) || r.allowance() > accuracy*math.Abs(primal-cutoff) || r.anyAliased())
			return point
		}
	}
}

// target says when a descent has gone far enough.
type target struct{ cutoff, accuracy float64 }

func (t target) met(primal, dual float64) bool {
	return t.accuracy > 0 && primal-dual <= t.accuracy*min(math.Abs(primal-t.cutoff), primal)
}

// room returns how many more columns the model may take.
func (r *Relaxation) room() int { return r.w.Problem.Room - r.paid }

func (r *Relaxation) load(sub Subproblem) {
	r.mark(sub)
	clear(r.beta)
	r.price = r.w.Problem.Lambda0
	if start := sub.Start; start != nil {
		for i, col := range start.Cols {
			if r.stoppedGrowing() { // any β gives a valid bound
				break
			}
			if slot := r.w.slot(col); slot >= 0 && r.states[slot] != fixedOut {
				at := r.enter(slot)
				r.beta[at] = start.Coef[i]
			}
		}
		if r.w.Problem.Capped() {
			r.price = max(r.price, start.descentPrice)
		}
	}
	for i := range r.entries {
		r.configure(i)
	}
	r.inverse.version++
	leaving := 0
	for _, i := range r.inverse.members {
		if r.beta[i] == 0 {
			leaving++
		}
	}
	if leaving > 2+len(r.inverse.members)/4 { // more updates than a new inverse takes
		r.dropInverse()
	}
	r.refresh()
}

// mark sets the state of every slot, and puts the columns fixed in into the active set.
func (r *Relaxation) mark(sub Subproblem) {
	r.paid, r.alive = 0, sub.Alive
	for d := sub.Decisions; d != nil; d = d.Earlier {
		if d.In {
			r.paid++
		}
	}
	if r.room() == 0 {
		r.alive = []int32{}
	}
	clear(r.states)
	if r.alive != nil {
		for slot := range r.states {
			r.states[slot] = fixedOut
		}
		for _, slot := range r.alive {
			r.states[slot] = free
		}
	}
	fix := func(col int32, in bool) {
		if slot := r.w.slot(col); in {
			r.states[slot] = fixedIn
			r.enter(slot)
		} else {
			r.states[slot] = fixedOut
		}
	}
	for d := sub.Decisions; d != nil; d = d.Earlier {
		fix(d.Col, d.In)
	}
	for _, col := range r.w.Constraints.Include {
		if r.w.slot(col) >= 0 { // a constant column has no slot
			fix(col, true)
		}
	}
}

// configure gives an entry the penalty of its state at this node.
func (r *Relaxation) configure(i int) {
	e := &r.entries[i]
	e.state, e.penalty = r.states[e.slot], r.w.penalty(e.slot)
	if e.state == fixedOut {
		e.penalty.Lower, e.penalty.Upper = 0, 0
	}
	if e.state == free {
		e.envelope = e.penalty.Relaxed(r.price)
	} else {
		e.envelope = e.penalty.Fixed()
	}
	if b := r.beta[i]; b < e.penalty.Lower || b > e.penalty.Upper {
		r.beta[i] = max(e.penalty.Lower, min(e.penalty.Upper, b))
	}
}

// stoppedGrowing reports a stop, where the active set is so large that filling it takes noticeable time.
func (r *Relaxation) stoppedGrowing() bool { return len(r.entries) > 1024 && r.w.Design.Crew.Stopped() }

// enter returns a slot's entry, which it makes if there is none. A new one is zero and not configured.
func (r *Relaxation) enter(slot int32) int {
	if i := r.entryOf[slot]; i > 0 {
		return int(i - 1)
	}
	i := len(r.entries)
	r.gram, r.stride = growSquare(r.w.Design.Arena, r.gram, r.stride, i)
	c, products, row := &r.w.columns[slot], r.w.products.row(slot), r.gram[i*r.stride:]
	for j := range r.entries {
		row[j] = products[r.entries[j].slot]
		r.gram[j*r.stride+i] = row[j]
	}
	row[i] = products[slot] - c.shift
	r.entries = append(r.entries, entry{slot: slot, norm: c.norm, diagonal: row[i], position: -1})
	r.beta, r.dotY, r.u = append(r.beta, 0), append(r.dotY, r.w.dotY[slot]), append(r.u, 0)
	r.entryOf[slot] = int32(i + 1)
	return i
}

// growSquare returns a matrix with room for one more row and column than the count that it keeps.
func growSquare(arena *memory.Arena, old []float64, stride, count int) ([]float64, int) {
	if count < stride {
		return old, stride
	}
	wider := matrix.Stride(max(64, count+count/2))
	grown := memory.Make[float64](arena, wider*wider)
	for i := range count {
		copy(grown[i*wider:], old[i*stride:][:count])
	}
	memory.Free(arena, old)
	return grown, wider
}

func (r *Relaxation) row(i int) []float64 { return r.gram[i*r.stride:][:len(r.entries)] }

// refresh computes u from β afresh. It leaves the nonzero entries in index, and −β in coef.
func (r *Relaxation) refresh() {
	r.index, r.coef, r.size = r.index[:0], r.coef[:0], math.Sqrt(r.w.Design.YY)
	for i, b := range r.beta {
		if b != 0 {
			r.index, r.coef = append(r.index, int32(i)), append(r.coef, -b)
			r.size += math.Abs(b) * r.entries[i].norm
		}
	}
	copy(r.u, r.dotY)
	kernel.Combine(r.u, r.coef, r.gram, r.stride, r.index)
}

// enterOutsiders takes the most promising columns of the working set into the active set. It
// reports whether any of them lowers the relaxation's value.
func (r *Relaxation) enterOutsiders(dualPrice float64) (violated bool) {
	if most := max(24, len(r.index)/2); len(r.outsiders) > most {
		slices.SortFunc(r.outsiders, func(a, b outsider) int {
			if a.gain > b.gain || (a.gain == b.gain && a.cosine > b.cosine) {
				return -1
			}
			return 1
		})
		r.outsiders = r.outsiders[:most]
	}
	for _, o := range r.outsiders {
		if r.stoppedGrowing() {
			break
		}
		i := r.enter(o.slot)
		r.configure(i)
		r.u[i] = r.wide[o.slot]
		violated = violated || o.gain > min(r.price, dualPrice)
	}
	return violated
}

func (r *Relaxation) point(bound dualBound) *Point {
	p := &Point{
		Bound: bound.value, Proved: r.w.complete || r.room() == 0,
		price: bound.price, descentPrice: r.price, known: r.w.Len(), epoch: r.w.epoch,
	}
	p.Cols, p.Coef = r.nonzeros()
	return p
}

// nonzeros returns β as of the last refresh.
func (r *Relaxation) nonzeros() (cols []int32, coef []float64) {
	cols, coef = make([]int32, len(r.index)), make([]float64, len(r.index))
	for k, i := range r.index {
		cols[k], coef[k] = r.w.columns[r.entries[i].slot].id, r.beta[i]
	}
	return cols, coef
}
