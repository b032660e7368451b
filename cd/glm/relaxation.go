package glm

import (
	"errors"
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/block"
	"l0bnb/cd/precise"
	"l0bnb/cd/workset"
	"l0bnb/core/parallel"
)

// Relaxation solves nodes one after another on one goroutine. It carries its quadratic model from one to the next.
type Relaxation struct {
	fit
	layout block.Layout
	proof  block.Dual
	// fitted reports that the last node was bounded by a fit on all its columns.
	fitted     bool
	candidates []cd.Candidate
	outside    []int32
}

// squares solves a node of the quadratic model.
type squares interface {
	Solve(sub cd.Subproblem, known, cutoff, accuracy float64) (*cd.Point, error)
	Candidates() []cd.Candidate
	Rounded() []int32
}

// NewRelaxation returns a solver for the nodes of w's problem, for use on one worker.
func NewRelaxation(w *workset.Set, worker int) *Relaxation {
	return &Relaxation{fit: newFit(w, worker)}
}

// Reset forgets earlier nodes. It is due after any change to the working set.
func (r *Relaxation) Reset() { r.forget() }

// Cluttered is false, since the quadratic model sheds the columns that it no longer needs.
func (r *Relaxation) Cluttered() bool { return false }

// Work estimates what the last node took.
func (r *Relaxation) Work(*cd.Point) float64 { return r.descent.work }

// Candidates returns the units that the last node can branch on. The list is good until the next node.
func (r *Relaxation) Candidates() []cd.Candidate { return r.candidates }

// Excesses yields each free unit with its gain less its price, for the last node's certificate.
func (r *Relaxation) Excesses(yield func(lead int32, excess float64) bool) {
	r.proof.Excesses(r.w, &r.layout, yield)
}

// Rounded returns the leads of a set near the last node's solution, the surest first.
func (r *Relaxation) Rounded() []int32 {
	leads := block.Leads(r.w, r.layout.Paid)
	if r.fitted {
		return append(leads, block.Likely(r.w, r.candidates)...)
	}
	for _, index := range r.squares().Rounded() {
		leads = append(leads, r.leadOf(index))
	}
	return leads
}

func (r *Relaxation) squares() squares {
	if r.w.Constraints.Units.Plain() {
		return r.model.columns
	}
	return r.model.groups
}

// leadOf names the unit of an index of the quadratic model.
func (r *Relaxation) leadOf(index int32) int32 {
	return r.w.Blocks()[r.model.blocks[r.model.BlockOf(index)]].Lead
}

func (r *Relaxation) seesAll() bool { return r.w.Complete() || r.layout.Room <= 0 }

func (r *Relaxation) allowed(b int32) bool { return r.layout.States[b] != block.Out }

// Solve descends until the duality gap is at most accuracy times the distance to cutoff.
func (r *Relaxation) Solve(sub cd.Subproblem, _, cutoff, accuracy float64) (*cd.Point, error) {
	r.layout.Load(r.w, sub)
	r.descent.work, r.candidates = 5000, r.candidates[:0]
	flat := r.layout.IsFlat(r.w, r.loss.Curvature)
	if r.fitted = r.seesAll() && (len(r.layout.Free) == 0 || flat); r.fitted {
		return r.fitAll(sub.Start, cutoff, accuracy)
	}
	const few = 40 // columns, which cost less to take in than to watch
	blocks := append(r.w.BlocksOf(r.w.Constraints.Units.Included), r.layout.Paid...)
	if len(r.layout.Free) <= few && len(block.Slots(r.w, r.layout.Free)) <= few {
		blocks = append(blocks, r.layout.Free...)
	}
	forced, err := r.begin(sub.Start, blocks, r.allowed)
	if err != nil {
		return nil, err
	}
	if r.proof.Multiplier = 0; sub.Start != nil && r.w.Problem.Capped() {
		r.proof.Multiplier = sub.Start.Multiplier()
	}
	mostSteps := 60
	if flat { // no such bound holds against the columns outside, so it only has to name some of them
		mostSteps = 2
	}
	return r.descend(forced, aim{cutoff, accuracy}, mostSteps)
}

// aim says when a descent has gone far enough.
type aim struct{ cutoff, accuracy float64 }

func (a aim) met(primal, dual float64) bool {
	return dual >= a.cutoff || primal-dual <= a.accuracy*min(math.Abs(primal-a.cutoff), math.Abs(primal)) && !math.IsInf(primal, 1)
}

func (r *Relaxation) descend(forced bool, a aim, mostSteps int) (*cd.Point, error) {
	r.gradient(r.model.slots, r.at.residual)
	for count, before, growing := 1, math.Inf(1), false; ; count, forced = count+1, false {
		solution, err := r.relaxModel(a)
		if err != nil {
			return nil, err
		}
		s := r.stepTo(solution)
		share, excess := r.advance(s, forced)
		primal := math.Inf(1)
		if share == 1 {
			primal = solution.Ceiling - r.model.lift + excess - s.curvature/2
		}
		r.model.judgeProgress(before, s.curvature, share)
		r.gradient(r.model.slots, r.at.residual)
		exhausted := count >= mostSteps || r.w.Design.Crew.Stopped()
		done := share == 0 || s.curvature <= noGain*r.w.Design.YY || exhausted || r.suffices(a, primal, r.estimate())
		if before = s.curvature; !done && !growing {
			continue
		}
		t := r.certify()
		entering := r.proof.Violators(&r.layout, solution.Multiplier()-r.basePrice(), r.model.has, max(16, len(r.model.blocks)/2))
		if growing = len(entering) > 0; exhausted || (done && !growing) || r.suffices(a, primal, r.proof.Bound) {
			return r.point(t), nil
		}
		if r.model.add(entering); growing {
			before, r.model.worn = math.Inf(1), share < 1
		}
	}
}

// suffices asks more of a solution that leaves nothing to branch on, since its own set is about to set the cutoff.
func (r *Relaxation) suffices(a aim, primal, dual float64) bool {
	if !a.met(primal, dual) {
		return false
	}
	a.accuracy = 1e-6
	return a.met(primal, dual) || len(r.squares().Candidates()) > 0
}

// basePrice is what the solver of plain columns counts into its price beside the multiplier.
func (r *Relaxation) basePrice() float64 {
	if r.w.Constraints.Units.Plain() {
		return r.w.Problem.Lambda0
	}
	return 0
}

// relaxModel solves the node on the quadratic model.
func (r *Relaxation) relaxModel(a aim) (*cd.Point, error) {
	if err := r.prepare(r.allowed); err != nil {
		return nil, err
	}
	sub := cd.Subproblem{Start: r.start(r.proof.Multiplier + r.basePrice())}
	for _, b := range r.model.blocks {
		if state := r.layout.States[b]; state != block.Free && !r.w.Blocks()[b].Included {
			sub = sub.With(r.model.firstOf[b]-1, state == block.In)
		}
	}
	return r.squares().Solve(sub, 0, a.cutoff+r.model.lift, a.accuracy/3)
}

// estimate returns the dual on the quadratic model's columns, as if the intercept were at its best. It proves nothing.
func (r *Relaxation) estimate() float64 {
	t := tangent{level: r.at.loss}
	r.proof.Complete(r.w, &r.layout, r.along(&t), func(b int32) float64 {
		if !r.model.has(b) {
			return 0
		}
		return r.descent.gain(&t, b)
	})
	return r.proof.Bound
}

// certify bounds the node on the whole working set.
func (r *Relaxation) certify() tangent {
	shift := r.at.shift
	r.balance()
	r.outside = r.outside[:0]
	for b, own := range r.w.Blocks() {
		stale := r.allowed(int32(b)) && !r.model.has(int32(b)) || r.model.has(int32(b)) && r.at.shift != shift
		for slot := own.From; slot < own.To && stale; slot++ {
			r.outside = append(r.outside, slot)
		}
	}
	r.gradient(r.outside, r.at.residual)
	t := r.levelIntercept()
	r.proof.Complete(r.w, &r.layout, r.along(&t), func(b int32) float64 { return r.descent.gain(&t, b) })
	return t
}

func (r *Relaxation) point(t tangent) *cd.Point {
	// The verifier evaluates the same coefficients at a fit that is up to twice the blur away, and doubles the slack.
	dual := cd.UnitDual{Bound: r.proof.Bound, Multiplier: r.proof.Multiplier, Slack: t.slack + 1.3*greatest(r.at.curvature)*r.at.blur}
	dual.Cols, dual.Coef = r.nonzeros()
	point := dual.Point(r.w, r.seesAll())
	point.Shift, r.candidates = r.at.shift, append(r.candidates, r.squares().Candidates()...)
	for i := range r.candidates {
		r.candidates[i].Col = r.leadOf(r.candidates[i].Col)
	}
	return point
}

// fitAll bounds a node by the fit on all columns that are not out, and the price of the units that are in. A bound on
// an ancestor's fit holds here too.
func (r *Relaxation) fitAll(start *cd.Point, cutoff, accuracy float64) (*cd.Point, error) {
	blocks := slices.Concat(r.layout.Paid, r.layout.Free)
	whole := &cd.WholeFit{Columns: len(block.Slots(r.w, blocks))}
	if start != nil && start.Fit != nil {
		whole.LeastLoss = start.Fit.LeastLoss
	}
	dual, shift := cd.UnitDual{}, 0.0
	if start != nil && start.Fit != nil && start.Fit.Columns == whole.Columns {
		whole, dual.Cols, dual.Coef, shift = start.Fit, start.Cols, start.Coef, start.Shift
	} else {
		if err := r.fitAfresh(whole, blocks, start, cutoff, accuracy); err != nil {
			return nil, err
		}
		dual.Cols, dual.Coef = r.nonzeros()
		shift = r.at.shift
	}
	for _, c := range whole.Candidates {
		if r.layout.States[r.w.BlockOf(c.Col)] == block.Free {
			r.candidates = append(r.candidates, c)
		}
	}
	r.proof.CompleteFit(r.w, &r.layout, whole.LeastLoss)
	dual.Bound = r.proof.Bound
	point := dual.Point(r.w, true)
	point.Shift, point.Fit = shift, whole
	return point, nil
}

func (r *Relaxation) fitAfresh(whole *cd.WholeFit, blocks []int32, start *cd.Point, cutoff, accuracy float64) error {
	lambda0 := r.w.Problem.Lambda0
	enough := cutoff - r.layout.Price(lambda0)
	if r.layout.FitsAnything(r.w) {
		return r.rateAlone(whole, start)
	}
	// The children that fix units in inherit the bound, and are nearer to the cutoff by their price.
	tolerance := func(loss float64) float64 {
		if distance := math.Abs(enough - loss); lambda0 == 0 || distance < lambda0 {
			return accuracy * distance
		}
		return accuracy * lambda0
	}
	err := r.run(blocks, start, enough, tolerance)
	if err != nil {
		return err
	}
	for _, b := range r.layout.Free {
		own := &r.w.Blocks()[b]
		whole.Candidates = append(whole.Candidates, cd.Candidate{Col: own.Lead, In: lambda0 * own.Weight, Out: r.model.columns.Worth(r.model.span(b))})
	}
	_, err = r.bound()
	if value := r.value(); err == nil && value-r.least > tolerance(value) && r.least < min(enough, value/2-faintGain*r.w.Design.YY) {
		err = r.mend(whole, enough)
	}
	whole.LeastLoss = max(whole.LeastLoss, r.least)
	return err
}

// mend is for a bound that rounding has spoilt. The fit in 32 digits waits for a node that it may close.
func (r *Relaxation) mend(whole *cd.WholeFit, enough float64) error {
	// Among more columns it costs more than the branching that it would save.
	const mostColumns = precise.MostColumns / 4
	switch {
	case len(r.layout.Free) == 0 || whole.Columns > mostColumns || whole.LeastLoss >= enough:
	case r.value() < enough:
		whole.Columns = -1
	default:
		if _, err := r.fitPrecisely(enough); !errors.Is(err, parallel.ErrStopped) {
			return err
		}
	}
	return nil
}

// rateAlone is for so many columns that they would fit exactly. The fit on those that are in only guides the branching.
func (r *Relaxation) rateAlone(whole *cd.WholeFit, start *cd.Point) error {
	whole.Columns = -1
	if err := r.run(r.layout.Paid, start, math.Inf(1), func(loss float64) float64 { return loss / 1000 }); err != nil {
		return err
	}
	r.gradient(block.Slots(r.w, r.layout.Free), r.at.residual)
	for _, b := range r.layout.Free {
		own := &r.w.Blocks()[b]
		c := cd.Candidate{Col: own.Lead, In: r.w.Problem.Lambda0 * own.Weight}
		for slot := own.From; slot < own.To; slot++ {
			c.Out += r.u[slot] * r.u[slot] / (2 * r.loss.Curvature * r.w.Row(slot)[slot])
		}
		r.candidates = append(r.candidates, c)
	}
	return nil
}
