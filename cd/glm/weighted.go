package glm

import (
	"slices"

	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// weighted holds some inner products at the curvature of a descent's state, by slot. Each is within rounding.Dot of
// its value.
type weighted struct {
	d *descent
	// slots has a row each.
	slots []int32
	// pulls holds the products with the residual, and along those with the intercept's column.
	diagonal, pulls, along, rows []float64

	buffer, bands, tile []float64
}

// multiply works out the products of the listed slots, with the residual, the intercept, themselves and the given slots.
func (p *weighted) multiply(d *descent, slots, listed []int32) error {
	const band, width = kernel.ProductSpan, 8
	vectors, count := len(slots)+2, d.w.Len()
	space, err := memory.Scratch(d.w.Design.Arena, &p.buffer, (vectors+1)*count)
	if err != nil {
		return err
	}
	bands, err := memory.Scratch(d.w.Design.Arena, &p.bands, (vectors+1+width)*band)
	if err != nil {
		return err
	}
	clear(space)
	products, tile := space[count:], memory.Small(&p.tile, vectors*width)
	p.d, p.slots, p.diagonal, p.pulls, p.along, p.rows = d, slots, space[:count], products[:count], products[count:2*count], products[2*count:]
	scaled, columns := bands[vectors*band:], bands[(vectors+1)*band:]
	for row, n := 0, d.w.Design.N; row < n; row += band {
		if vectors*len(listed)*n > 1<<22 && d.w.Design.Crew.Stopped() {
			return parallel.ErrStopped
		}
		rows, curvature := min(band, n-row), d.at.curvature[row:]
		copy(bands, d.at.residual[row:row+rows])
		kernel.Multiply(bands[band:][:rows], d.loss.Unit[row:], curvature)
		for i, slot := range slots {
			kernel.Multiply(bands[(i+2)*band:][:rows], d.reader.Band(slot, row, rows), curvature)
		}
		for some := range slices.Chunk(listed, width) {
			for i, slot := range some {
				column := columns[i*band:][:rows]
				copy(column, d.reader.Band(slot, row, rows))
				kernel.Multiply(scaled[:rows], column, curvature)
				p.diagonal[slot] += kernel.Dot(column, scaled)
			}
			clear(tile)
			kernel.Products(tile, width, bands, vectors, columns, len(some), band, rows)
			for vector := range vectors {
				for i, slot := range some {
					products[vector*count+int(slot)] += tile[vector*width+i]
				}
			}
		}
	}
	d.work += productWork(d.w.Design.N, len(slots), len(listed))
	return nil
}

func productWork(rows, slots, listed int) float64 {
	return float64(listed) * (float64(rows)*(0.7+float64(slots)/12) + float64(100+slots*(30+slots)))
}

// row returns the products of the i-th of the slots.
func (p *weighted) row(i int) []float64 { return p.rows[i*len(p.pulls):][:len(p.pulls)] }

// product returns that of two listed slots.
func (p *weighted) product(a, b int32) float64 {
	if a == b {
		return p.diagonal[a]
	}
	d, scaled := p.d, p.d.trial.fit
	d.reader.Combine(scaled, []int32{a}, []float64{1})
	kernel.Multiply(scaled, scaled, d.at.curvature)
	d.reader.Dots(memory.Small(&d.products, 1), []int32{b}, scaled)
	return d.products[0]
}
