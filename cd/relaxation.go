// Package cd solves one node's relaxation by coordinate descent, turns the solution into a proved
// bound, and checks that bound against the columns outside the working set. It also fits single
// models. It reads the working set, and knows nothing of the tree.
package cd

import (
	"math"
	"slices"

	"l0bnb/cd/inverse"
	"l0bnb/cd/workset"
)

// Relaxation solves nodes one after another on one goroutine. It carries its active set and the
// inverse Hessian from one node to the next.
type Relaxation struct {
	w *workset.Set
	// Newton turns on the steps that finish what coordinate descent begins.
	Newton bool

	layout Layout
	// price is what a free column costs: λ0, plus the multiplier of a limit on the size.
	price float64
	activeSet
	inverse inverse.Matrix

	wide      []float64 // Xᵀr by slot
	watched   []int32   // slots, among them all free ones outside the active set that may gain their price
	outsiders []outsider
	proof     certificate
	scratch
}

type scratch struct {
	index, above                      []int32
	coef, gains, ranked               []float64
	gradient, direction, border, work []float64
	candidates                        []Candidate
}

// NewRelaxation returns a solver for the nodes of w's problem, for use on one worker.
func NewRelaxation(w *workset.Set, worker int) *Relaxation {
	return &Relaxation{
		w: w, Newton: true, inverse: inverse.Matrix{Version: 1}, proof: certificate{spanner: workset.NewSpanner(w, worker)},
	}
}

// Reset forgets earlier nodes. It is due after any change to the working set, and wherever the
// answer must not depend on what this solver did before.
func (r *Relaxation) Reset() {
	r.entries, r.beta, r.dotY, r.u = r.entries[:0], r.beta[:0], r.dotY[:0], r.u[:0]
	r.inverse.Clear()
	count := r.w.Len()
	r.entryOf, r.wide, r.above = resize(r.entryOf, count), resize(r.wide, count), resize(r.above, count)
	r.proof.spanner.Forget()
	clear(r.entryOf)
}

// Retarget is due in place of a Reset where the set is a workset.Quadratic that has kept its inner products, but
// has new ones with y, or more columns.
func (r *Relaxation) Retarget() {
	count := r.w.Len()
	r.entryOf = append(r.entryOf, make([]int32, count-len(r.entryOf))...)
	r.wide, r.above = resize(r.wide, count), resize(r.above, count)
	for i := range r.entries {
		r.dotY[i] = r.w.DotY()[r.entries[i].slot]
	}
}

// Cluttered reports that most of the active set is left over from earlier nodes, so that a Reset
// would save time and memory.
func (r *Relaxation) Cluttered() bool { return len(r.entries) > 200+2*len(r.index) }

// resize returns a slice of count values of any content.
func resize[T any](values []T, count int) []T { return slices.Grow(values[:0], count)[:count] }

// Solve descends until it is clear on which side of cutoff the relaxation's value lies: until the
// duality gap is at most accuracy times the distance to cutoff. known is a bound already held.
func (r *Relaxation) Solve(sub Subproblem, known, cutoff, accuracy float64) (*Point, error) {
	aim := target{cutoff, accuracy}
	err := r.load(sub)
	for err == nil {
		primal := r.optimise(aim)
		estimate := r.estimateOnWorkingSet()
		if r.seesAll() && estimate.value >= cutoff {
			return r.point(primal, estimate, known)
		}
		enough := aim.met(primal, estimate.value) || (primal <= known && known < cutoff)
		var violated bool
		violated, err = r.enterOutsiders(estimate.price)
		if err == nil && (!violated || (enough && (estimate.value >= cutoff || r.fractional())) || r.w.Design.Crew.Stopped()) {
			return r.point(primal, estimate, known)
		}
	}
	return nil, err
}

// Work estimates what it took to find a point from one nearby.
func (r *Relaxation) Work(point *Point) float64 {
	active := float64(len(point.Cols))
	return 50_000 + active*(30*active+2*float64(r.w.Len()))
}

// Layout returns the columns of the last node.
func (r *Relaxation) Layout() *Layout { return &r.layout }

// seesAll reports that no column outside the working set can join a model of the node.
func (r *Relaxation) seesAll() bool { return r.w.Complete() || r.layout.Room == 0 }

// target says when a descent has gone far enough.
type target struct{ cutoff, accuracy float64 }

func (t target) met(primal, dual float64) bool {
	return t.accuracy > 0 && primal-dual <= t.accuracy*min(math.Abs(primal-t.cutoff), primal)
}

func (r *Relaxation) load(sub Subproblem) error {
	r.layout.Load(r.w, sub)
	return r.begin(sub.Start)
}

// begin sets the active set to the layout.
func (r *Relaxation) begin(start *Point) error {
	if err := r.reserve(r.newcomers(start)); err != nil {
		return err
	}
	for _, slot := range r.layout.In {
		r.enter(slot)
	}
	clear(r.beta)
	r.price = r.w.Problem.Lambda0
	if start != nil {
		for i, col := range start.Cols {
			if r.stoppedGrowing() { // any β gives a valid bound
				break
			}
			if slot := r.w.Slot(col); slot >= 0 && r.layout.states[slot] != fixedOut {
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
	r.inverse.Version++
	leaving := 0
	for _, i := range r.inverse.Members {
		if r.beta[i] == 0 {
			leaving++
		}
	}
	if leaving > 2+len(r.inverse.Members)/4 { // more updates than a new inverse takes
		r.dropInverse()
	}
	r.refresh()
	return nil
}

// newcomers returns at least the number of entries that loading a node adds.
func (r *Relaxation) newcomers(start *Point) (count int) {
	for _, slot := range r.layout.In {
		if r.entryOf[slot] == 0 {
			count++
		}
	}
	for i := 0; start != nil && i < len(start.Cols); i++ {
		if slot := r.w.Slot(start.Cols[i]); slot >= 0 && r.entryOf[slot] == 0 {
			count++
		}
	}
	return count
}

// configure gives an entry the penalty of its state at this node.
func (r *Relaxation) configure(i int) {
	e := &r.entries[i]
	e.state, e.penalty = r.layout.states[e.slot], r.w.ShiftedPenalty(e.slot)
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

// enterOutsiders takes the most promising columns of the working set into the active set. It
// reports whether any of them lowers the relaxation's value.
func (r *Relaxation) enterOutsiders(dualPrice float64) (violated bool, err error) {
	if most := max(24, len(r.index)/2); len(r.outsiders) > most {
		slices.SortFunc(r.outsiders, func(a, b outsider) int {
			if a.gain > b.gain || (a.gain == b.gain && a.cosine > b.cosine) {
				return -1
			}
			return 1
		})
		r.outsiders = r.outsiders[:most]
	}
	if err := r.reserve(len(r.outsiders)); err != nil {
		return false, err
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
	return violated, nil
}

func (r *Relaxation) point(primal float64, estimate dualBound, known float64) (*Point, error) {
	if r.w.IsQuadratic() {
		p := &Point{Bound: estimate.value, Ceiling: primal, descentPrice: r.price}
		p.Cols, p.Coef = r.nonzeros()
		return p, nil
	}
	err := r.certify(estimate, known)
	p := &Point{
		Bound: r.proof.bound, Proved: r.seesAll(), Ceiling: primal + r.allowance() + 2*r.proof.slack*r.size,
		price: estimate.price, descentPrice: r.price, slack: r.proof.slack, known: r.w.Len(), epoch: r.w.Epoch(),
	}
	p.Blurred = primal-p.Bound > 1e-3*primal && (math.IsInf(p.Bound, -1) || p.Ceiling-primal > 1e-4*primal || r.anyAliased())
	p.Cols, p.Coef = r.nonzeros()
	return p, err
}
