package cd

import (
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
)

// inverse is the inverse Hessian of the entries that lie inside a smooth piece of their penalty,
// kept as a lower triangle. Each change to it is one rank-one update. No bound relies on its
// accuracy: it only proposes steps.
type inverse struct {
	arena   *memory.Arena
	values  []float64
	stride  int
	members []int // entries
	// version rises with every change that can make a dependent column independent.
	version int
	buffer  []float64
}

func (h *inverse) clear() {
	h.members = h.members[:0]
	h.version++
}

func (h *inverse) diagonal(at int) float64 { return h.values[at*h.stride+at] }

func (h *inverse) multiply(dst, v []float64) { kernel.SymMul(dst, h.values, h.stride, v) }

// column returns a copy of one column, good until the next call.
func (h *inverse) column(at int) []float64 {
	h.buffer = resize(h.buffer, len(h.members))
	copy(h.buffer, h.values[at*h.stride:][:at])
	for i := at; i < len(h.members); i++ {
		h.buffer[i] = h.values[i*h.stride+at]
	}
	return h.buffer
}

// add borders the Hessian with a column g, given solved = H⁻¹g and the Schur complement pivot.
func (h *inverse) add(entry int, solved []float64, pivot float64) {
	count := len(h.members)
	h.values, h.stride = growSquare(h.arena, h.values, h.stride, count)
	kernel.RankOne(h.values, h.stride, 1/pivot, solved)
	row := h.values[count*h.stride:]
	for j, value := range solved {
		row[j] = -value / pivot
	}
	row[count] = 1 / pivot
	h.members = append(h.members, entry)
}

// update subtracts weight·c·cᵀ, where c is the column at, and keeps direction = H⁻¹·gradient true
// if it is not nil.
func (h *inverse) update(at int, weight float64, direction []float64) {
	column := h.column(at)
	if direction != nil {
		kernel.Axpy(direction, -weight*direction[at], column)
	}
	kernel.RankOne(h.values, h.stride, -weight, column)
	h.version++
}

// remove takes a member out, and moves the last one into its place, in direction too.
func (h *inverse) remove(at int, direction []float64) {
	h.update(at, 1/h.diagonal(at), direction)
	last := len(h.members) - 1
	source := h.values[last*h.stride:]
	copy(h.values[at*h.stride:][:at], source)
	for i := at + 1; i < last; i++ {
		h.values[i*h.stride+at] = source[i]
	}
	h.values[at*h.stride+at] = source[last]
	if direction != nil {
		direction[at] = direction[last]
	}
	h.members[at] = h.members[last]
	h.members = h.members[:last]
}

// bend adds to one diagonal entry of the Hessian, unless that would leave it close to singular.
func (h *inverse) bend(at int, change float64, direction []float64) bool {
	divisor := 1 + change*h.diagonal(at)
	if divisor < 1e-5 {
		return false
	}
	h.update(at, change/divisor, direction)
	return true
}
