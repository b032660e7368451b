package glm

import (
	"errors"
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/block"
	"l0bnb/cd/workset"
	"l0bnb/core/parallel"
	"l0bnb/core/rounding"
)

// fit finds the best coefficients for some blocks, and bounds their loss.
type fit struct {
	descent
	leveller
	spanner *workset.Spanner

	// blocks is in rising order, and has the included ones.
	blocks []int32
	// least is proved, and final reports that no more can be.
	least float64
	final bool
	// gain estimates what is left to gain.
	gain float64
}

func newFit(w *workset.Set, worker int) fit {
	return fit{descent: newDescent(w, worker), spanner: workset.NewSpanner(w, worker)}
}

// These are gains, as shares of the empty model's loss. Where columns separate, each step gains a third of the one before.
const (
	noGain    = 1e-20
	faintGain = 1e-12
	mostSteps = 120
)

func (f *fit) has(b int32) bool {
	_, found := slices.BinarySearch(f.blocks, b)
	return found
}

// run descends until the loss is proved to be at least enough, or to be within tolerance(loss) of its least.
func (f *fit) run(blocks []int32, near *cd.Point, enough float64, tolerance func(loss float64) float64) error {
	f.blocks = append(append(f.blocks[:0], blocks...), f.w.BlocksOf(f.w.Constraints.Units.Included)...)
	slices.Sort(f.blocks)
	f.least, f.final, f.gain = 0, false, math.Inf(1)
	forced, err := f.begin(near, slices.Clone(f.blocks), f.has)
	for count, before, share, empty := 0, math.Inf(1), 1.0, f.w.Design.YY/2; err == nil; count++ {
		var s *step
		if s, err = f.propose(); err != nil {
			break
		}
		if value := f.value(); !forced {
			crawls := f.gain <= faintGain*empty && f.gain > before/10
			if !(f.gain > noGain*empty) || crawls || share == 0 || count >= mostSteps || f.w.Design.Crew.Stopped() {
				return nil
			}
			if value-2*f.gain >= enough || 2*f.gain <= tolerance(value) {
				err = f.boundQuickly(value - tolerance(value))
			}
			if f.final = f.least >= enough || value-f.least <= tolerance(value); f.final || err != nil {
				break
			}
		}
		share, _ = f.advance(s, forced)
		if f.model.judgeProgress(before, f.gain, share); !forced {
			before = f.gain
		}
		forced = false
	}
	if forced && errors.Is(err, parallel.ErrStopped) { // the state is not a model of these blocks yet
		f.try(0, func(int, float64) float64 { return 0 })
		f.accept()
	}
	return err
}

// propose returns the Newton step, and sets gain to what the quadratic model expects of it.
func (f *fit) propose() (*step, error) {
	f.gradient(f.model.slots, f.at.residual)
	if err := f.prepare(f.has); err != nil {
		return nil, err
	}
	var indices []int32
	for _, b := range f.blocks {
		for from, to := f.model.span(b); from < to && !f.w.Blocks()[b].Included; from++ {
			indices = append(indices, from)
		}
	}
	solution, err := f.model.columns.SolveFixed(indices, f.start(0))
	if err != nil {
		return nil, err
	}
	s := f.stepTo(solution)
	f.gain = s.slope - s.curvature/2
	for i, slot := range f.model.slots {
		f.gain -= f.w.Problem.Lambda2 * (s.target[i] - f.beta[slot]) * (s.target[i] + f.beta[slot])
	}
	return s, nil
}

// boundQuickly raises least toward wanted with what the last proposal has left.
func (f *fit) boundQuickly(wanted float64) error {
	slots := block.Slots(f.w, f.blocks)
	if !slices.ContainsFunc(slots, func(slot int32) bool { return block.IsLoose(f.w, slot, f.loss.Curvature) }) {
		f.least = max(f.least, f.leastLoss(f.levelIntercept(), f.blocks))
	}
	if f.least >= wanted || !slices.ContainsFunc(slots, func(slot int32) bool { return block.HasFaintRidge(f.w, slot, f.loss.Curvature) }) {
		return nil
	}
	t, err := f.levelFlat()
	f.least = max(f.least, f.leastLoss(t, f.blocks))
	return err
}

// bound returns the best bound on the last fit's loss. It tries ever dearer ways until one comes close.
func (f *fit) bound() (float64, error) {
	value, empty := f.value(), f.w.Design.YY/2
	wanted := value - rounding.Floor*max(empty, 100*value)
	if f.final || f.least >= wanted {
		return f.least, nil
	}
	if f.w.Design.Crew.Stopped() { // the fit may be unfinished, and a poor bound would stand for good
		return f.least, parallel.ErrStopped
	}
	f.final = true
	err := f.boundQuickly(wanted)
	if err == nil && f.least < wanted {
		f.least = max(f.least, f.leastLoss(f.levelIntercept(), f.blocks))
	}
	if ratio, _ := f.model.compare(f.at.curvature); err == nil && f.least < wanted && ratio > 1.01 {
		f.model.known = 0
		if err = f.extendHessian(f.at.curvature); err == nil {
			err = f.boundQuickly(wanted)
		}
	}
	// What the separated rows still cost is about what is left to gain.
	for least := max(30*f.gain, faintGain*empty); err == nil && f.least < wanted-1000*least && least < 1e-5*empty; least *= 100 {
		var t tangent
		t, err = f.levelWithout(least)
		f.least = max(f.least, f.leastLoss(t, f.blocks))
	}
	f.model.worn = true
	return f.least, err
}

// Fitter is the block.Fitter of the design's Loss.
type Fitter struct {
	fit       fit
	expansion expansion
	// These are for LeastWithEach.
	oneMore weighted
	newton  newton
	least   []float64
}

// NewFitter returns a fitter for the sets of w's problem, for use on one worker.
func NewFitter(w *workset.Set, worker int) *Fitter { return &Fitter{fit: newFit(w, worker)} }

// Fit is as block.Fitter says. A stop may leave it with a worse model.
func (f *Fitter) Fit(blocks []int32, near *cd.Point, enough float64) (*cd.Model, error) {
	d := &f.fit
	d.forget()
	if err := d.run(blocks, near, enough, func(float64) float64 { return 0 }); err != nil && !errors.Is(err, parallel.ErrStopped) {
		return nil, err
	}
	// A fit that is off by the blur has a loss that is off by no more than this.
	blurred := d.norm(d.at.residual)*d.at.blur + greatest(d.at.curvature)*d.at.blur*d.at.blur
	model := &cd.Model{Shift: d.at.shift, Loss: d.value()*(1+rounding.Deviance(d.w.Design.N)) + blurred}
	model.Cols, model.Coef = d.nonzeros()
	return model, nil
}

// LeastLoss is as block.Fitter says.
func (f *Fitter) LeastLoss() (float64, error) { return f.fit.bound() }

// Sharpen fits the last set in 32 digits. It improves its model where it can, and returns the better bound on its loss.
func (f *Fitter) Sharpen(model *cd.Model) (float64, error) {
	sharp, err := f.fit.fitPrecisely(math.Inf(1))
	if sharp.loss < model.Loss {
		model.Cols, model.Coef, model.Shift, model.Loss = sharp.cols, sharp.coef, sharp.shift, sharp.loss
	}
	return f.fit.least, err
}

// Allowance is as block.Fitter says.
func (f *Fitter) Allowance() float64 { return rounding.Floor * f.fit.w.Design.YY / 4 }
