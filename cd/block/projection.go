package block

import (
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/workset"
	"l0bnb/core/cholesky"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
)

// leastPivot is the share of its squared norm that a column must add to count.
const leastPivot = 1e-11

// projection holds every column of the working set, and y, in an orthonormal basis of one set's columns with
// their ridge. It tells what adding and removing columns does to the loss.
type projection struct {
	set      *workset.Set
	products Products
	basis    []int32 // slots
	factor   cholesky.Matrix
	y        []float64
	// alongs holds a row of coordinates for each slot.
	alongs []float64
	// lost holds orthonormal directions that a removal takes out of the span, and lostY what y has of them.
	lost  [][]float64
	lostY []float64

	buffer, square, regained []float64
}

func (p *projection) product(a, b int32) float64 {
	if a == b {
		return p.products.Product(a, a) + 2*p.set.Problem.Lambda2
	}
	return p.products.Product(a, b)
}

func (p *projection) along(slot int32) []float64 {
	return p.alongs[int(slot)*len(p.basis):][:len(p.basis)]
}

// project takes the basis from the included blocks and those of a model.
func (p *projection) project(w *workset.Set, fitter Fitter, model *cd.Model, blocks []int32) (err error) {
	slots := append(w.AppendIncluded(nil), Slots(w, blocks)...)
	if p.products, err = fitter.Expand(model, slots); err != nil {
		return err
	}
	var rows [][]float64 // of the basis
	space, err := memory.Scratch(w.Design.Arena, &p.buffer, len(slots)*(len(slots)+w.Len()))
	if err != nil {
		return err
	}
	p.set, p.basis, p.y = w, p.basis[:0], p.y[:0]
	p.factor, p.alongs = cholesky.Matrix{Values: space, Stride: len(slots)}, space[len(slots)*len(slots):]
	coordinates := func(dst []float64, slot int32) []float64 {
		for i, row := range rows {
			dst[i] = row[slot]
		}
		p.factor.Forward(dst)
		return dst
	}
	for _, slot := range slots {
		row, rank := p.factor.Row(len(p.basis)), len(p.basis)
		weights := coordinates(row[:rank], slot)
		if pivot := p.product(slot, slot) - kernel.Dot(weights, weights); pivot > leastPivot*p.product(slot, slot) {
			row[rank], p.basis, p.y = math.Sqrt(pivot), append(p.basis, slot), append(p.y, p.products.DotY()[slot])
			rows = append(rows, p.products.Row(slot))
		}
	}
	p.factor.Forward(p.y)
	for i, slot := range Slots(w, p.products.Known()) {
		if coordinates(p.along(slot), slot); len(p.basis) > 128 && i%64 == 0 && w.Design.Crew.Stopped() {
			break
		}
	}
	return nil
}

// restore takes slots out of the span until the next call, and returns the rise in the loss.
func (p *projection) restore(slots []int32) float64 {
	p.lost, p.lostY = p.lost[:0], p.lostY[:0]
	for _, slot := range slots {
		at := slices.Index(p.basis, slot)
		if at < 0 {
			continue
		}
		direction := make([]float64, len(p.basis))
		direction[at] = 1
		p.factor.Forward(direction)
		for _, earlier := range p.lost {
			kernel.Axpy(direction, -kernel.Dot(direction, earlier), earlier)
		}
		kernel.Standardise(direction, direction, 0, 0, 1/math.Sqrt(kernel.Dot(direction, direction)), nil)
		p.lost, p.lostY = append(p.lost, direction), append(p.lostY, kernel.Dot(direction, p.y))
	}
	return kernel.Dot(p.lostY, p.lostY) / 2
}

// gain returns the fall in the loss from an addition.
func (p *projection) gain(added *change) (gain float64) {
	count, lost := len(added.slots), len(p.lost)
	regained, space := memory.Small(&p.regained, count*lost), memory.Small(&p.square, count*(count+1))
	u, products := space[count*count:], added.products
	for i, slot := range added.slots {
		own, row := regained[i*lost:][:lost], space[i*count:][:i+1]
		u[i] = added.u[i]
		for k, direction := range p.lost {
			own[k] = kernel.Dot(direction, p.along(slot))
			u[i] += own[k] * p.lostY[k]
		}
		// One row of a Cholesky factor, whose diagonal is inverted, and zero for a column that adds nothing.
		for j := range row {
			entry := products[j]
			for k, value := range own {
				entry += value * regained[j*lost+k]
			}
			for k := range j {
				entry -= row[k] * space[j*count+k]
			}
			if row[j] = 0; j < i {
				row[j] = entry * space[j*count+j]
				u[i] -= row[j] * u[j]
			} else if entry > leastPivot*p.product(slot, slot) {
				row[j] = 1 / math.Sqrt(entry)
			}
		}
		u[i], products = u[i]*row[i], products[i+1:]
		gain += u[i] * u[i] / 2
	}
	return gain
}
