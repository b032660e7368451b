package glm

import (
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/block"
	"l0bnb/cd/workset"
	"l0bnb/core/memory"
)

// quadratic is the loss to second order in a few blocks, with the intercept at its best. Its curvature may be that
// of an earlier state, since a new one costs as much as many steps where the columns are many.
type quadratic struct {
	workset.Quadratic
	source *workset.Set
	// blocks and slots are the source's, in the model's order. firstOf is by block: its first index plus one, or zero.
	blocks, slots, firstOf []int32
	hessian
	// columns and groups solve the model. Both are due a reset once the curvature has changed.
	columns *cd.Relaxation
	groups  *block.Relaxation

	// worn reports that the last steps made poor progress.
	worn bool
	// lift is what the model's values have more than the loss.
	lift float64
	step step
	// Scratch space.
	index       []int32
	coef, times []float64
}

// step is the way from a state to the solution of its quadratic model.
type step struct {
	target []float64 // by index in the model
	shift  float64
	// slope is uᵀδ and curvature δᵀHδ, with the intercept's terms.
	slope, curvature float64
}

func newQuadratic(w *workset.Set, worker int) quadratic {
	q := workset.NewQuadratic(w)
	return quadratic{Quadratic: q, source: w, columns: cd.NewRelaxation(q.Set, worker), groups: block.NewRelaxation(q.Set, worker)}
}

func (q *quadratic) clear() {
	for _, b := range q.blocks {
		if int(b) < len(q.firstOf) {
			q.firstOf[b] = 0
		}
	}
	q.Clear()
	q.blocks, q.slots, q.known, q.worn = q.blocks[:0], q.slots[:0], 0, false
}

func (q *quadratic) has(b int32) bool { return q.firstOf[b] > 0 }

// span returns the range of the indices of one of the source's blocks.
func (q *quadratic) span(b int32) (from, to int32) {
	own := &q.source.Blocks()[b]
	return q.firstOf[b] - 1, q.firstOf[b] - 1 + own.To - own.From
}

func (q *quadratic) add(blocks []int32) {
	for _, b := range blocks {
		if own := q.source.Blocks()[b]; !q.has(b) {
			q.blocks, q.firstOf[b] = append(q.blocks, b), int32(len(q.slots)+1)
			for slot := own.From; slot < own.To; slot++ {
				q.slots = append(q.slots, slot)
			}
			q.Append(own)
		}
	}
}

// cover makes sure of some blocks, which it may reorder. It starts afresh where many others would be left.
func (q *quadratic) cover(blocks []int32) {
	slices.Sort(blocks)
	blocks = slices.Compact(blocks)
	if q.add(blocks); len(q.blocks) > len(blocks)+len(blocks)/2+2 {
		q.clear()
		q.add(blocks)
	}
}

// prepare gives the model the gradient of the state, and its curvature too if that is due. Blocks that are
// not wanted may then be dropped.
func (d *descent) prepare(wanted func(b int32) bool) error {
	q := &d.model
	// A new curvature costs about as much as a step does for each dozen columns.
	if q.known > 0 && (q.worn || q.drift(d.at.curvature, d.loss) > min(0.3, float64(len(q.slots))/400)) {
		kept := slices.DeleteFunc(slices.Clone(q.blocks), func(b int32) bool { return !wanted(b) && !d.uses(b) })
		q.clear()
		q.add(kept)
	}
	fresh := q.known == 0
	if q.known != len(q.slots)+1 {
		if err := d.extendHessian(d.at.curvature); err != nil {
			return err
		}
		if err := q.Reserve(); err != nil {
			return err
		}
		if fresh {
			q.damping = d.loss.Curvature * min(1, 2*d.at.loss/d.w.Design.YY)
		}
		q.eliminateIntercept()
	}
	q.Problem = d.w.Problem
	d.aimModel()
	if fresh {
		q.columns.Reset()
		q.groups.Reset()
	} else {
		q.columns.Retarget()
		q.groups.Retarget()
	}
	count := float64(len(q.slots))
	d.work += 3000 + 6*count*count
	return nil
}

func (d *descent) uses(b int32) bool {
	own := &d.w.Blocks()[b]
	return slices.ContainsFunc(d.beta[own.From:own.To], func(b float64) bool { return b != 0 })
}

// slight is the share of a column's curvature that is added to it, so that a step along which the loss is all but
// straight stays finite.
const slight = 1e-13

func (q *quadratic) interceptCurvature() float64 {
	norm := q.source.Design.Loss.UnitNorm
	return q.entry(0, 0) + slight*q.damping*norm*norm
}

func (q *quadratic) eliminateIntercept() {
	along := memory.Small(&q.along, len(q.slots))
	clear(along)
	for i := 0; i < len(along) && q.source.Design.Centred(); i++ {
		along[i] = q.entry(i+1, 0) / math.Sqrt(q.interceptCurvature())
	}
	for i, slot := range q.slots {
		row, norm := q.Row(int32(i)), q.source.At(slot).Norm
		for j, raw := range q.row(i + 1)[1:] {
			row[j] = raw - along[i]*along[j]
			q.Row(int32(j))[i] = row[j]
		}
		row[i] = max(0, row[i]) + slight*(q.entry(i+1, i+1)+q.damping*norm*norm)
	}
	q.MeasureNorms()
}

// multiply sets q.times to the model's matrix times a vector, whose entries it gets by their index.
func (q *quadratic) multiply(entry func(i int) float64) []float64 {
	q.index, q.coef = q.index[:0], q.coef[:0]
	for i := range q.slots {
		if value := entry(i); value != 0 {
			q.index, q.coef = append(q.index, int32(i)), append(q.coef, value)
		}
	}
	clear(memory.Small(&q.times, len(q.slots)))
	q.Combine(q.times, q.coef, q.index)
	return q.times
}

// aimModel writes the y at which the model has the state's value and gradient.
func (d *descent) aimModel() {
	q := &d.model
	pull := d.pull / math.Sqrt(q.interceptCurvature())
	squares := 2*d.at.loss - pull*pull
	for i, product := range q.multiply(func(i int) float64 { return d.beta[q.slots[i]] }) {
		u := d.u[q.slots[i]] - q.along[i]*pull
		q.DotY()[i], squares = u+product, squares+d.beta[q.slots[i]]*(2*u+product)
	}
	// The solvers take ‖y‖ as the scale of things.
	q.Design.YY = max(squares, 2*d.at.loss)
	q.lift = (q.Design.YY - squares) / 2
}

// start returns the state as a point of the model.
func (d *descent) start(price float64) *cd.Point {
	point := cd.StartAt(nil, nil, 0, price)
	for i, slot := range d.model.slots {
		if b := d.beta[slot]; b != 0 {
			point.Cols, point.Coef = append(point.Cols, int32(i)), append(point.Coef, b)
		}
	}
	return &point
}

// stepTo returns the step to a point of the model. It is good until the next call.
func (d *descent) stepTo(solution *cd.Point) *step {
	q, s := &d.model, &d.model.step
	clear(memory.Small(&s.target, len(q.slots)))
	for k, i := range solution.Cols {
		s.target[i] = solution.Coef[k]
	}
	change := func(i int) float64 { return s.target[i] - d.beta[q.slots[i]] }
	root := math.Sqrt(q.interceptCurvature())
	left := d.pull / root
	s.slope, s.curvature = 0, left*left
	for i, product := range q.multiply(change) {
		s.slope, s.curvature, left = s.slope+d.u[q.slots[i]]*change(i), s.curvature+product*change(i), left-q.along[i]*change(i)
	}
	s.slope, s.shift = s.slope+d.pull*left/root, left/root/d.loss.Scale
	return s
}

// judgeProgress notes whether the curvature still serves, from the sizes of two steps in a row.
func (q *quadratic) judgeProgress(before, after, share float64) {
	q.worn = share < 1 || !(after <= before*min(0.25, float64(len(q.slots)+8)/1000))
}
