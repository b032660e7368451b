package glm

import (
	"math"
	"slices"

	"l0bnb/cd/block"
	"l0bnb/core"
	"l0bnb/core/double"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
	"l0bnb/core/rounding"
)

// preciseFit is the last resort of a fit: Newton's method with the coefficients, the inner products and the linear
// predictors in 32 digits. It tells apart columns that agree to twelve, as raw powers do. precisebound.go has its proof.
type preciseFit struct {
	*fit
	// cols, boxes and norms are by term. The intercept's is the first, and is closed where there is none.
	cols  []int32
	boxes []core.Penalty
	norms []float64
	beta  []double.Float
	// held marks the terms that stay at an end of their box.
	held []bool

	// ridge may be less than λ2. The rows that cost less than negligible are left out, and kept marks the others.
	ridge, negligible float64
	kept              []float64
	// rows is the loss at beta.
	rows *state
	derivatives
}

// preciseFaint is the share of the empty model's loss that a precise fit may leave to be gained.
const preciseFaint = 1e-14

// fitPrecisely raises least, and returns the best model that it met on the way from the fit's state. It leaves that as it is.
// It ends with no model once least is enough.
func (f *fit) fitPrecisely(enough float64) (best preciseModel, err error) {
	const stages = 4
	p, err := f.newPreciseFit()
	best.loss = math.Inf(1)
	for stage, done := 0, false; stage < stages && err == nil && !done; stage++ {
		var last *face
		if last, done, err = p.descend(enough); err != nil || f.least >= enough {
			break
		}
		if model := p.rounded(); model.loss < best.loss {
			best = model
		}
		if len(last.skipped) > 0 {
			p.ridge = 0
		}
		p.negligible = 30 * max(p.negligible, preciseFaint*f.w.Design.YY/2)
	}
	return best, err
}

func (f *fit) newPreciseFit() (p *preciseFit, err error) {
	p = &preciseFit{fit: f, ridge: f.w.Problem.Lambda2, rows: &f.trial, boxes: []core.Penalty{{}}, norms: []float64{f.loss.UnitNorm}}
	if p.beta = []double.Float{{Hi: f.at.shift * f.loss.Scale}}; f.w.Design.Centred() {
		p.boxes[0] = core.NoPenalty()
	}
	for _, slot := range slices.DeleteFunc(block.Slots(f.w, f.blocks), f.w.IsClosed) {
		p.cols, p.boxes = append(p.cols, f.w.At(slot).ID), append(p.boxes, f.w.ShiftedPenalty(slot))
		p.norms, p.beta = append(p.norms, f.w.At(slot).Norm), append(p.beta, double.Of(f.beta[slot]))
	}
	for j, b := range p.beta {
		p.held = append(p.held, b.Hi == p.boxes[j].Lower || b.Hi == p.boxes[j].Upper)
	}
	p.kept, err = memory.Scratch(f.w.Design.Arena, &f.kept, f.w.Design.N)
	return p, err
}

// evaluate sets rows to some coefficients' loss on the rows that cost at least negligible, and returns it with a ridge.
func (p *preciseFit) evaluate(beta []double.Float, ridge, negligible float64) float64 {
	s, size, squares := p.rows, 0.0, 0.0
	p.w.Design.CombinePrecisely(p.worker, s.fit, p.cols, beta)
	s.loss, _ = p.loss.EvaluateWithout(negligible, s.fit, 0, s.residual, s.curvature, p.kept)
	kernel.Multiply(s.fit, s.fit, p.kept)
	for j, b := range beta {
		size += math.Abs(b.Hi) * p.norms[j]
	}
	for _, b := range beta[1:] {
		squares += b.Hi * b.Hi
	}
	s.blur, _ = p.loss.Blur(1, p.norm(s.fit), 0, 0)
	s.blur += rounding.PreciseSum(len(beta)) * size
	if p.descent.work += float64(len(s.fit) * (20 + 15*len(beta))); !(s.loss < 1e200) {
		return math.Inf(1)
	}
	return s.loss + ridge*squares
}

// descend takes Newton steps until it reports a close bound, or until they gain no more. It returns the last one's face.
func (p *preciseFit) descend(enough float64) (last *face, done bool, err error) {
	const mostSteps = 100
	faint := preciseFaint * p.w.Design.YY / 2
	value := p.evaluate(p.beta, p.ridge, p.negligible)
	for count, before, stuck := 0, math.Inf(1), false; ; count++ {
		if !p.differentiate() {
			return nil, false, parallel.ErrStopped
		}
		last = p.factor(func(j int) bool { return !p.held[j] })
		gain := last.size * last.size
		if value <= 10*faint || math.IsInf(value, 1) { // no loss is negative, and nothing follows from an overflow
			return last, true, nil
		}
		if gain > faint && value-2*gain >= enough && gain < p.leastInformation {
			if least, _ := p.prove(value, last.size); least >= enough {
				p.least = least
				return last, true, nil
			}
		}
		if stuck = stuck || count == mostSteps; gain <= faint || stuck {
			least, lost := p.prove(value, last.size)
			if p.least = max(p.least, least); lost <= 10*faint {
				return last, true, nil
			}
			if count < mostSteps && p.release(last.size) {
				before, stuck = math.Inf(1), false
				continue
			}
			if stuck || !(gain < before/10) {
				return last, false, nil
			}
		}
		var blocked bool
		if value, blocked, stuck = p.advanceAlong(last, value); blocked {
			gain = math.Inf(1)
		}
		before = gain
	}
}

// release lets go of the held term that is pulled hardest from its end, given the size of the step on the others.
func (p *preciseFit) release(size float64) bool {
	best, most := -1, 0.0
	for j, held := range p.held {
		if pull := math.Abs(p.pulls[j].Hi) / p.norms[j]; held && pull > most && p.pullsSurely(j, size) && !p.isBlocked(j) {
			best, most = j, pull
		}
	}
	if best >= 0 {
		p.held[best] = false
	}
	return best >= 0
}

// advanceAlong takes as much of a face's step as lowers the value, and holds a term that meets its end.
func (p *preciseFit) advanceAlong(f *face, value float64) (next float64, blocked, stuck bool) {
	const mostTries = 30
	step, longest, blocker, end := f.step(), 1.0, -1, 0.0
	for at, j := range f.basis {
		bound := math.Copysign(p.boxes[j].End(step[at].Hi), step[at].Hi)
		if reach := double.Of(bound).Sub(p.beta[j]).Hi / step[at].Hi; reach < longest && step[at].Hi != 0 {
			longest, blocker, end = max(0, reach), j, bound
		}
	}
	noise := 4*rounding.Epsilon*value + p.norm(p.rows.residual)*p.rows.blur/8
	for try, share := 0, longest; try < mostTries && !p.w.Design.Crew.Stopped(); try, share = try+1, share/5 {
		beta := slices.Clone(p.beta)
		for at, j := range f.basis {
			beta[j] = within(p.boxes[j], beta[j].Add(step[at].Mul(double.Of(share))))
		}
		if blocked = try == 0 && blocker >= 0; blocked {
			beta[blocker] = double.Of(end)
		}
		due := share * f.size * f.size / 10
		if next = p.evaluate(beta, p.ridge, p.negligible); next <= value-due+noise {
			if p.beta = beta; blocked {
				p.held[blocker] = true
			}
			return next, blocked, try > 0 && due < noise
		}
	}
	return p.evaluate(p.beta, p.ridge, p.negligible), false, true
}

func within(box core.Penalty, b double.Float) double.Float {
	switch {
	case b.Hi < box.Lower || (b.Hi == box.Lower && b.Lo < 0):
		return double.Of(box.Lower)
	case b.Hi > box.Upper || (b.Hi == box.Upper && b.Lo > 0):
		return double.Of(box.Upper)
	}
	return b
}

// preciseModel has coefficients in float64. Its loss allows for stating them in the user's units.
type preciseModel struct {
	cols        []int32
	coef        []float64
	shift, loss float64
}

func (p *preciseFit) rounded() preciseModel {
	m, beta, moved := preciseModel{shift: p.beta[0].Hi / p.loss.Scale}, []double.Float{p.beta[0]}, 0.0
	for j, b := range p.beta[1:] {
		if beta = append(beta, double.Of(b.Hi)); b.Hi != 0 {
			m.cols, m.coef = append(m.cols, p.cols[j]), append(m.coef, b.Hi)
			moved += rounding.Statement * math.Abs(b.Hi) * p.norms[j+1]
		}
	}
	// The loss is flat at its best, so a move costs only its square.
	m.loss = p.evaluate(beta, p.w.Problem.Lambda2, 0)*(1+rounding.Deviance(p.w.Design.N)) + p.loss.Curvature*moved*moved/2
	return m
}
