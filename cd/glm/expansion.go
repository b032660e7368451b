package glm

import (
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/block"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// expansion is the loss to second order in the columns that local search should try, with the intercept at its best.
// That needs few of its inner products.
type expansion struct {
	d *descent
	// at is the model that it was last made for, in that epoch of the working set.
	at    *cd.Model
	epoch int
	// slots has a row each, whose entries are known for the columns of blocks.
	slots, blocks, all          []int32
	rows, along, dotY, diagonal []float64
	unit                        float64 // the intercept's curvature
	buffer, band, merits, tile  []float64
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
	space, err := memory.Scratch(d.w.Design.Arena, &e.buffer, (len(slots)+3)*count)
	if err != nil {
		return nil, err
	}
	clear(space)
	e.d, e.slots, e.all, e.unit = d, slots, d.w.Slots(), d.loss.UnitCurvature(d.at.curvature)
	e.diagonal, e.dotY, e.along, e.rows = space[:count], space[count:2*count], space[2*count:3*count], space[3*count:]
	e.shortlist()
	if err := e.multiply(space[count:]); err != nil {
		return nil, err
	}
	if !d.w.Design.Centred() || !(e.unit > 0) {
		clear(e.along)
		e.unit = 1
	}
	for _, slot := range slots {
		kernel.Axpy(e.Row(slot), -e.along[slot]/e.unit, e.along)
		kernel.Axpy(e.dotY, d.beta[slot], e.Row(slot))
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

// multiply fills in the diagonal, and a row of products for the residual, the intercept and each of the slots.
func (e *expansion) multiply(products []float64) error {
	const band, width = kernel.ProductSpan, 8
	d, vectors, count := e.d, len(e.slots)+2, len(e.all)
	bands, err := memory.Scratch(d.w.Design.Arena, &e.band, (vectors+1+width)*band)
	if err != nil {
		return err
	}
	listed, tile := block.Slots(d.w, e.blocks), memory.Small(&e.tile, vectors*width)
	weighted, columns := bands[vectors*band:], bands[(vectors+1)*band:]
	for row, n := 0, d.w.Design.N; row < n; row += band {
		if vectors*len(listed)*n > 1<<24 && d.w.Design.Crew.Stopped() {
			return parallel.ErrStopped
		}
		rows, curvature := min(band, n-row), d.at.curvature[row:]
		copy(bands, d.at.residual[row:row+rows])
		kernel.Multiply(bands[band:][:rows], d.loss.Unit[row:], curvature)
		for i, slot := range e.slots {
			kernel.Multiply(bands[(i+2)*band:][:rows], d.reader.Band(slot, row, rows), curvature)
		}
		for slots := range slices.Chunk(listed, width) {
			for i, slot := range slots {
				column := columns[i*band:][:rows]
				copy(column, d.reader.Band(slot, row, rows))
				kernel.Multiply(weighted[:rows], column, curvature)
				e.diagonal[slot] += kernel.Dot(column, weighted)
			}
			clear(tile)
			kernel.Products(tile, width, bands, vectors, columns, len(slots), band, rows)
			for vector := range vectors {
				for i, slot := range slots {
					products[vector*count+int(slot)] += tile[vector*width+i]
				}
			}
		}
	}
	d.work += float64(d.w.Design.N*len(listed)) * (0.4 + float64(vectors)/8)
	return nil
}

func (e *expansion) Row(slot int32) []float64 {
	return e.rows[slices.Index(e.slots, slot)*len(e.all):][:len(e.all)]
}

func (e *expansion) Known() []int32 { return e.blocks }

func (e *expansion) DotY() []float64 { return e.dotY }

func (e *expansion) Product(a, b int32) float64 {
	product := e.diagonal[a]
	if a != b {
		d, weighted := e.d, e.d.trial.fit
		d.reader.Combine(weighted, []int32{a}, []float64{1})
		kernel.Multiply(weighted, weighted, d.at.curvature)
		d.reader.Dots(memory.Small(&d.products, 1), []int32{b}, weighted)
		product = d.products[0]
	}
	return product - e.along[a]*e.along[b]/e.unit
}
