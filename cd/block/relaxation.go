package block

import (
	"math"

	"l0bnb/cd"
	"l0bnb/cd/workset"
)

// Relaxation solves nodes one after another on one goroutine. A free unit has one indicator z for all its
// columns, and costs price·z + Σ ridge·bj²/z, with each bj within z times its box.
type Relaxation struct {
	w      *workset.Set
	Layout Layout
	// multiplier is that of the limit on the size. A free unit's price is this and λ0 times its weight.
	multiplier float64
	// work estimates the nanoseconds that the node has taken so far, and effort counts its Newton periods.
	work, effort float64
	activeSet
	proof certificate

	// plain fits all columns that are not out, where there is no ridge to speak of.
	plain      *cd.Relaxation
	fitted     bool
	candidates []cd.Candidate
}

// NewRelaxation returns a solver for the nodes of w's problem, for use on one worker.
func NewRelaxation(w *workset.Set, worker int) *Relaxation {
	return &Relaxation{w: w, plain: cd.NewRelaxation(w, worker)}
}

// Reset forgets earlier nodes.
func (r *Relaxation) Reset() { r.plain.Reset() }

// Retarget is as for cd.Relaxation.
func (r *Relaxation) Retarget() { r.plain.Retarget() }

// Cluttered reports that a Reset would save time and memory.
func (r *Relaxation) Cluttered() bool { return r.plain.Cluttered() }

// Solve descends until the duality gap is at most accuracy times the distance to cutoff.
func (r *Relaxation) Solve(sub cd.Subproblem, _, cutoff, accuracy float64) (*cd.Point, error) {
	r.Layout.Load(r.w, sub)
	r.work, r.effort = 20_000, 0
	if r.fitted = r.seesAll() && !r.w.IsQuadratic() && r.Layout.IsFlat(r.w, 1); r.fitted {
		return r.fitAll(sub.Start)
	}
	aim := target{cutoff, accuracy}
	err := r.load(sub.Start)
	for err == nil {
		primal := r.optimise(aim)
		r.certify()
		r.work, r.effort = r.work+float64(r.w.Len()*(20+len(r.index)/3)+2*len(r.slots)*len(r.slots)), r.effort+1
		bound, entering := r.proof.Bound, r.violators()
		enough := aim.met(primal, bound) && (bound >= cutoff || r.fractional())
		if len(entering) == 0 || enough || (r.seesAll() && bound >= cutoff) || r.exhausted() {
			return r.point(primal), nil
		}
		err = r.activate(entering)
	}
	return nil, err
}

// Work estimates what the last node took.
func (r *Relaxation) Work(*cd.Point) float64 { return r.work }

// exhausted ends a descent that converges badly, since branching then does more for the bound.
func (r *Relaxation) exhausted() bool {
	const mostEffort = 60
	return r.effort >= mostEffort || r.w.Design.Crew.Stopped()
}

// target says when a descent has gone far enough.
type target struct{ cutoff, accuracy float64 }

func (t target) met(primal, dual float64) bool {
	return primal-dual <= t.accuracy*min(math.Abs(primal-t.cutoff), math.Abs(primal))
}

func (r *Relaxation) seesAll() bool { return r.w.Complete() || r.Layout.Room <= 0 }

func (r *Relaxation) priceOf(b int32) float64 {
	return r.multiplier + r.w.Problem.Lambda0*r.w.Blocks()[b].Weight
}

// load makes the active set that of the units that are in, and of those that a point uses.
func (r *Relaxation) load(start *cd.Point) error {
	r.clear(len(r.w.Blocks()))
	var blocks []int32
	for b, state := range r.Layout.States {
		if state == In {
			blocks = append(blocks, int32(b))
		}
	}
	if r.multiplier = 0; start == nil {
		return r.activate(blocks)
	}
	for _, b := range Holding(r.w, start.Cols) {
		if r.Layout.States[b] == Free {
			blocks = append(blocks, b)
		}
	}
	if err := r.activate(blocks); err != nil {
		return err
	}
	for i, col := range start.Cols {
		if b := r.w.BlockOf(col); b >= 0 && r.memberOf[b] > 0 {
			at := r.members[r.memberOf[b]-1].from + int(r.w.Slot(col)-r.w.Blocks()[b].From)
			r.beta[at] = max(r.penalties[at].Lower, min(r.penalties[at].Upper, start.Coef[i]))
		}
	}
	if r.w.Problem.Capped() {
		r.multiplier = start.Multiplier()
	}
	r.refresh()
	return nil
}

func (r *Relaxation) violators() []int32 {
	return r.proof.Violators(&r.Layout, r.multiplier, func(b int32) bool { return r.memberOf[b] > 0 }, max(12, len(r.members)/2))
}

func (r *Relaxation) point(primal float64) *cd.Point {
	dual := cd.UnitDual{Bound: r.proof.Bound, Multiplier: r.proof.Multiplier, Slack: r.proof.slack}
	for i, b := range r.beta {
		if b != 0 {
			dual.Cols, dual.Coef = append(dual.Cols, r.w.At(r.slots[i]).ID), append(dual.Coef, b)
		}
	}
	point := dual.Point(r.w, r.seesAll())
	point.Ceiling, point.Blurred = primal, !(point.Bound >= primal/2)
	return point
}

// fitAll bounds a node by the fit on all columns that are not out, and the price of the units that are in.
// Every model of the node is among that fit's candidates, and pays λ0·weight more for each free unit that it has.
func (r *Relaxation) fitAll(start *cd.Point) (*cd.Point, error) {
	slots := Slots(r.w, r.Layout.Paid, r.Layout.Free)
	// The fit on those that are in then only guides the branching.
	useless := r.Layout.FitsAnything(r.w)
	if useless {
		slots = Slots(r.w, r.Layout.Paid)
	}
	fit, err := r.plain.SolveFixed(slots, start)
	if err != nil {
		return nil, err
	}
	r.work = r.plain.Work(fit)
	loss := fit.Bound
	if useless || !(loss > 0) {
		loss = 0
	}
	r.proof.CompleteFit(r.w, &r.Layout, loss)
	point := cd.UnitDual{Cols: fit.Cols, Coef: fit.Coef, Bound: r.proof.Bound}.Point(r.w, true)
	point.Blurred = fit.Blurred && !useless
	r.rateFit(point, useless)
	return point, nil
}
