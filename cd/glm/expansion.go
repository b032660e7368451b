package glm

import (
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/block"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// expansion is the loss to second order in all columns of the working set, with the intercept at its best. Local search
// needs few of its inner products.
type expansion struct {
	d *descent
	// slots has a row each.
	slots, all                  []int32
	rows, along, dotY, diagonal []float64
	unit                        float64 // the intercept's curvature
	buffer, band                []float64
}

// Expand is as block.Fitter says.
func (f *Fitter) Expand(model *cd.Model, slots []int32) (block.Products, error) {
	d, e := &f.fit.descent, &f.expansion
	d.forget()
	if _, err := d.begin(model.Start(), nil, func(int32) bool { return true }); err != nil {
		return nil, err
	}
	count := d.w.Len()
	space, err := memory.Scratch(d.w.Design.Arena, &e.buffer, (len(slots)+3)*count)
	if err != nil {
		return nil, err
	}
	clear(space)
	e.d, e.slots, e.all, e.unit = d, slots, d.w.Slots(), d.loss.UnitCurvature(d.at.curvature)
	e.diagonal, e.dotY, e.along, e.rows = space[:count], space[count:2*count], space[2*count:3*count], space[3*count:]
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
	return e, nil
}

// multiply fills in the diagonal, and a row of products for the residual, the intercept and each of the slots.
func (e *expansion) multiply(products []float64) error {
	const band = 512
	d, vectors, count := e.d, len(e.slots)+2, len(e.all)
	bands, err := memory.Scratch(d.w.Design.Arena, &e.band, (vectors+1)*band)
	if err != nil {
		return err
	}
	weighted := bands[vectors*band:]
	for row, n := 0, d.w.Design.N; row < n; row += band {
		if vectors*count*n > 1<<24 && d.w.Design.Crew.Stopped() {
			return parallel.ErrStopped
		}
		rows, curvature := min(band, n-row), d.at.curvature[row:]
		copy(bands, d.at.residual[row:row+rows])
		kernel.Multiply(bands[band:][:rows], d.loss.Unit[row:], curvature)
		for i, slot := range e.slots {
			kernel.Multiply(bands[(i+2)*band:][:rows], d.reader.Band(slot, row, rows), curvature)
		}
		for _, slot := range e.all {
			column := d.reader.Band(slot, row, rows)
			kernel.Products(products[slot:], count, bands, vectors, column, 1, band, rows)
			kernel.Multiply(weighted[:rows], column, curvature)
			e.diagonal[slot] += kernel.Dot(column, weighted)
		}
	}
	d.work += float64(d.w.Design.N*count) * (0.4 + float64(vectors)/8)
	return nil
}

func (e *expansion) Row(slot int32) []float64 {
	return e.rows[slices.Index(e.slots, slot)*len(e.all):][:len(e.all)]
}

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
