package glm

import (
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/block"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
)

// expansion is the loss to second order in the columns that local search should try, with the intercept at its best.
// That needs few of its inner products.
type expansion struct {
	// weighted has the intercept eliminated from its rows, and those times the coefficients added to its pulls.
	weighted
	// at is the model that it was last made for, in that epoch of the working set.
	at    *cd.Model
	epoch int
	// blocks lists those whose products are known, and all the working set's slots.
	blocks, all []int32
	unit        float64 // the intercept's curvature
	merits      []float64
}

// Expand is as block.Fitter says.
func (f *Fitter) Expand(model *cd.Model, slots []int32) (block.Products, error) {
	d, e := &f.fit.descent, &f.expansion
	d.forget()
	if _, err := d.begin(model.Start(), nil, func(int32) bool { return true }); err != nil {
		return nil, err
	}
	count := d.w.Len()
	if e.at != nil && e.epoch == d.w.Epoch() && len(e.all) == count && slices.Equal(e.slots, slots) &&
		e.at.Shift == model.Shift && slices.Equal(e.at.Cols, model.Cols) && slices.Equal(e.at.Coef, model.Coef) {
		return e, nil
	}
	e.at = nil
	e.d, e.slots, e.all, e.unit = d, slots, d.w.Slots(), d.loss.UnitCurvature(d.at.curvature)
	e.shortlist()
	if err := e.multiply(d, slots, block.Slots(d.w, e.blocks)); err != nil {
		return nil, err
	}
	if !d.w.Design.Centred() || !(e.unit > 0) {
		clear(e.along)
		e.unit = 1
	}
	for _, slot := range slots {
		kernel.Axpy(e.Row(slot), -e.along[slot]/e.unit, e.along)
		kernel.Axpy(e.pulls, d.beta[slot], e.Row(slot))
	}
	e.at, e.epoch = model, d.w.Epoch()
	return e, nil
}

// shortlist picks the units that pull hardest, the closest rivals of the model's columns, and all that those need.
func (e *expansion) shortlist() {
	const strongest, rivals = 64, 3
	d, blocks := e.d, e.d.w.Blocks()
	e.blocks = e.blocks[:0]
	take := func(most int, merit func(slot int32) float64) {
		merits := memory.Small(&e.merits, len(blocks))
		for b, own := range blocks {
			merits[b] = 0
			for slot := own.From; slot < own.To; slot++ {
				share := merit(slot) / d.w.At(slot).Norm
				merits[b] += share * share
			}
		}
		e.blocks = appendGreatest(e.blocks, merits, most)
	}
	if len(blocks) <= strongest+(rivals+1)*len(e.slots) {
		e.blocks = block.Holding(d.w, d.w.IDs())
	} else {
		d.gradient(e.all, d.at.residual)
		take(strongest, func(slot int32) float64 {
			if d.w.ShiftedPenalty(slot).End(d.u[slot]) == 0 {
				return 0
			}
			return d.u[slot] / math.Sqrt(max(1e-6, blocks[d.w.BlockOf(d.w.At(slot).ID)].Weight))
		})
		for _, own := range e.slots {
			row := d.w.Row(own)
			take(1+rivals, func(slot int32) float64 { return row[slot] })
		}
	}
	for _, slot := range e.slots {
		e.blocks = append(e.blocks, d.w.BlockOf(d.w.At(slot).ID))
	}
	for _, b := range e.blocks {
		e.blocks = append(e.blocks, blocks[b].Ancestors...)
	}
	slices.Sort(e.blocks)
	e.blocks = slices.Compact(e.blocks)
}

// appendGreatest appends the indices of the most greatest values.
func appendGreatest(indices []int32, values []float64, most int) []int32 {
	first := len(indices)
	for i, value := range values {
		if len(indices) < first+most {
			indices = append(indices, 0)
		} else if !(value > values[indices[len(indices)-1]]) {
			continue
		}
		at := len(indices) - 1
		for ; at > first && values[indices[at-1]] < value; at-- {
			indices[at] = indices[at-1]
		}
		indices[at] = int32(i)
	}
	return indices
}

func (e *expansion) Row(slot int32) []float64 { return e.row(slices.Index(e.slots, slot)) }

func (e *expansion) Known() []int32 { return e.blocks }

func (e *expansion) DotY() []float64 { return e.pulls }

func (e *expansion) Product(a, b int32) float64 {
	return e.product(a, b) - e.along[a]*e.along[b]/e.unit
}
