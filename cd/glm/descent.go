// Package glm does for the logistic and Poisson losses what packages cd and block do for squared error. It takes
// Newton steps, each a weighted least-squares problem that those packages solve, and proves bounds from the data.
// It reads a working set that holds blocks, and knows nothing of the tree.
package glm

import (
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/workset"
	"l0bnb/core/kernel"
	"l0bnb/core/loss"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// descent is a model on its way down the loss. Nothing in this file is part of the proof but the blur of a state,
// since any coefficients give a valid certificate.
type descent struct {
	w      *workset.Set
	loss   *loss.Loss
	reader *workset.Reader
	worker int
	model  quadratic

	// beta and u are by slot. Only the slots of the quadratic model can be nonzero, and u is current for those.
	beta, u   []float64
	at, trial state
	// pull is the u of the intercept's column, or zero where there is none.
	pull float64
	// work estimates the nanoseconds so far.
	work float64

	rows, products []float64
}

// state is the loss at some coefficients.
type state struct {
	slots                    []int32
	coef                     []float64
	shift, loss              float64
	fit, residual, curvature []float64
	// blur bounds the distance from the coefficients' true fit to the one that was evaluated.
	blur float64
}

// mostLinkBlur is the error of a linear predictor up to which the curvature is good to a quarter.
const mostLinkBlur = 0.1

// RowBytes is about the memory that one thread's Relaxation and Fitter take for each row.
const RowBytes = 2 * 8 * 8

func newDescent(w *workset.Set, worker int) descent {
	return descent{w: w, loss: w.Design.Loss, reader: workset.NewReader(w, worker), worker: worker, model: newQuadratic(w, worker)}
}

// forget makes later answers independent of earlier calls. It is due after any change to the working set.
func (d *descent) forget() {
	d.model.clear()
	clear(memory.Small(&d.model.firstOf, len(d.w.Blocks())))
	memory.Small(&d.beta, d.w.Len())
	memory.Small(&d.u, d.w.Len())
}

func (d *descent) allocate() error {
	n := d.w.Design.N
	if d.rows != nil {
		return nil
	}
	rows, err := memory.Make[float64](d.w.Design.Arena, 7*n)
	if err == nil {
		part := func(i int) []float64 { return rows[i*n:][:n] }
		d.at.fit, d.at.residual, d.at.curvature, d.model.roots = part(0), part(1), part(2), part(3)
		d.rows, d.trial.fit, d.trial.residual, d.trial.curvature = rows, part(4), part(5), part(6)
	}
	return err
}

// begin starts from a point, which may be nil, with some blocks in the quadratic model. It reports that the point
// uses columns that are not allowed, which the first step must then take out.
func (d *descent) begin(start *cd.Point, blocks []int32, allowed func(block int32) bool) (forced bool, err error) {
	if err := d.allocate(); err != nil {
		return false, err
	}
	if clear(d.beta); start == nil {
		start = &cd.Point{}
	}
	var leaving []int32
	for i, col := range start.Cols {
		if b := d.w.BlockOf(col); b >= 0 {
			slot := d.w.Slot(col)
			penalty := d.w.ShiftedPenalty(slot)
			if d.beta[slot], blocks = max(penalty.Lower, min(penalty.Upper, start.Coef[i])), append(blocks, b); !allowed(b) {
				leaving = append(leaving, slot)
			}
		}
	}
	// The quadratic model knows how the others make up for a few columns. Many are not worth their place in it.
	if forced = len(leaving) > 0 && len(leaving) <= max(4, len(start.Cols)/2); !forced {
		for _, slot := range leaving {
			d.beta[slot] = 0
		}
		blocks = slices.DeleteFunc(blocks, func(b int32) bool { return !allowed(b) })
	}
	d.model.cover(blocks)
	d.try(start.Shift, func(_ int, b float64) float64 { return b })
	if d.accept(); !(d.value() <= d.w.Design.YY/2) || (!forced && len(leaving) > 0) {
		d.pullBack()
	}
	return forced, nil
}

// try evaluates the trial state at new coefficients for the slots of the quadratic model.
func (d *descent) try(shift float64, next func(i int, b float64) float64) {
	t, size, steepness := &d.trial, 0.0, 0.0
	t.slots, t.coef, t.shift = t.slots[:0], t.coef[:0], shift
	for i, slot := range d.model.slots {
		if b, c := next(i, d.beta[slot]), d.w.At(slot); b != 0 {
			t.slots, t.coef = append(t.slots, slot), append(t.coef, b)
			size, steepness = size+math.Abs(b)*c.Norm, steepness+math.Abs(b)*c.Steepness
		}
	}
	d.reader.Combine(t.fit, t.slots, t.coef)
	t.loss = d.loss.Evaluate(t.fit, shift, t.residual, t.curvature)
	var link float64
	if t.blur, link = d.loss.Blur(len(t.slots), size, steepness, shift); !(link <= mostLinkBlur) {
		t.loss = math.Inf(1)
	}
	d.work += float64(len(t.fit)) * (5 + 0.12*float64(len(t.slots)))
}

func (d *descent) accept() {
	d.at, d.trial = d.trial, d.at
	for _, slot := range d.model.slots {
		d.beta[slot] = 0
	}
	for i, slot := range d.at.slots {
		d.beta[slot] = d.at.coef[i]
	}
}

// value returns the loss with the ridge.
func (d *descent) value() float64 {
	return d.at.loss + d.w.Problem.Lambda2*kernel.Dot(d.at.coef, d.at.coef)
}

// pullBack shrinks a poor start toward the empty model, for as long as that helps. Far from the best fit, Newton
// steps move a predictor by about 1 each.
func (d *descent) pullBack() {
	const share, mostSteps = 0.6, 8
	empty := d.w.Design.YY / 2
	for range mostSteps {
		d.try(share*d.at.shift, func(_ int, b float64) float64 { return share * b })
		if !(d.trial.loss < d.at.loss) && d.value() <= empty {
			return
		}
		d.accept()
	}
	if !(d.value() <= empty) {
		d.try(0, func(int, float64) float64 { return 0 })
		d.accept()
	}
}

// gradient brings pull up to date, and u for some slots.
func (d *descent) gradient(slots []int32, residual []float64) {
	d.reader.Dots(memory.Small(&d.products, len(slots)), slots, residual)
	for i, slot := range slots {
		d.u[slot] = d.products[i]
	}
	if d.w.Design.Centred() {
		d.pull = kernel.Dot(d.loss.Unit, residual)
	}
	d.work += float64(len(residual)) * 0.15 * float64(len(slots)+1)
}

// advance moves toward the quadratic model's solution. It returns the share of the way that it went, and by how much
// the loss there exceeds its tangent. A forced step goes the whole way.
//
// The solution of the model has penalty(β + δ) − penalty(β) − uᵀδ ≤ −δᵀHδ. So a step of t lowers the objective if that
// excess is below t·δᵀHδ, whatever the penalty is.
func (d *descent) advance(s *step, forced bool) (share, excess float64) {
	const mostTries, acceptable = 40, 0.8
	noise := 16 * (rounding.Epsilon*d.at.loss + d.at.blur*math.Sqrt(d.at.loss*d.loss.Curvature)/64)
	for try, share := 0, 1.0; try < mostTries; try++ {
		d.try(d.at.shift+share*s.shift, func(i int, b float64) float64 {
			if share == 1 {
				return s.target[i]
			}
			return b + share*(s.target[i]-b)
		})
		excess = d.trial.loss - d.at.loss + share*s.slope
		switch fits := excess <= acceptable*share*s.curvature+noise; {
		case fits && (!forced || d.trial.loss < d.w.Design.YY/2):
			d.accept()
			return share, excess
		case forced:
			d.accept()
			d.pullBack()
			return 0.5, excess
		case excess > 0:
			share *= max(0.02, min(0.7, share*s.curvature/2/excess))
		default:
			return 0, 0
		}
	}
	return 0, 0
}

// balance takes Newton steps in the intercept alone, whose u a certificate has to pay for.
func (d *descent) balance() {
	for step := 0; step < 4 && d.w.Design.Centred(); step++ {
		pull, curvature := kernel.Dot(d.loss.Unit, d.at.residual), d.loss.UnitCurvature(d.at.curvature)
		move := pull / curvature / d.loss.Scale
		if !(pull*pull > 1e-20*d.w.Design.YY*curvature) || math.IsNaN(move) {
			return
		}
		if d.try(d.at.shift+max(-1, min(1, move)), func(_ int, b float64) float64 { return b }); math.IsInf(d.trial.loss, 1) {
			return
		}
		d.accept()
	}
}

// nonzeros returns the columns and coefficients of the state.
func (d *descent) nonzeros() (cols []int32, coef []float64) {
	cols = make([]int32, len(d.at.slots))
	for i, slot := range d.at.slots {
		cols[i] = d.w.At(slot).ID
	}
	return cols, slices.Clone(d.at.coef)
}
