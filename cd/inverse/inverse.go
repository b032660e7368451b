// Package inverse keeps the inverse of a positive definite matrix as rows come and go. No bound relies
// on its accuracy: it only proposes steps. It touches nothing but its own values.
package inverse

import (
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
)

// Matrix is held as a lower triangle. Each change to it is one rank-one update.
type Matrix struct {
	// Values has room for as many rows as will be added, Stride apart.
	Values []float64
	Stride int
	// Members holds the caller's label for each row.
	Members []int
	// Version rises with every change that can make a dependent column independent.
	Version int
	buffer  []float64
}

// Clear removes all members.
func (h *Matrix) Clear() {
	h.Members = h.Members[:0]
	h.Version++
}

// Diagonal returns one diagonal entry.
func (h *Matrix) Diagonal(at int) float64 { return h.Values[at*h.Stride+at] }

// At returns any entry.
func (h *Matrix) At(i, j int) float64 { return h.Values[max(i, j)*h.Stride+min(i, j)] }

// Multiply sets dst to the inverse times v.
func (h *Matrix) Multiply(dst, v []float64) { kernel.SymMul(dst, h.Values, h.Stride, v) }

// Column returns a copy of one column, good until the next call.
func (h *Matrix) Column(at int) []float64 {
	memory.Small(&h.buffer, len(h.Members))
	copy(h.buffer, h.Values[at*h.Stride:][:at])
	for i := at; i < len(h.Members); i++ {
		h.buffer[i] = h.Values[i*h.Stride+at]
	}
	return h.buffer
}

// Add borders the Hessian with a column g, given solved = H⁻¹g and the Schur complement pivot.
func (h *Matrix) Add(entry int, solved []float64, pivot float64) {
	count := len(h.Members)
	kernel.RankOne(h.Values, h.Stride, 1/pivot, solved)
	row := h.Values[count*h.Stride:]
	for j, value := range solved {
		row[j] = -value / pivot
	}
	row[count] = 1 / pivot
	h.Members = append(h.Members, entry)
}

// update subtracts weight·c·cᵀ, where c is the column at, and keeps direction = H⁻¹·gradient true
// if it is not nil.
func (h *Matrix) update(at int, weight float64, direction []float64) {
	column := h.Column(at)
	if direction != nil {
		kernel.Axpy(direction, -weight*direction[at], column)
	}
	kernel.RankOne(h.Values, h.Stride, -weight, column)
	h.Version++
}

// Remove takes a member out, and moves the last one into its place, in direction too.
func (h *Matrix) Remove(at int, direction []float64) {
	h.update(at, 1/h.Diagonal(at), direction)
	last := len(h.Members) - 1
	source := h.Values[last*h.Stride:]
	copy(h.Values[at*h.Stride:][:at], source)
	for i := at + 1; i < last; i++ {
		h.Values[i*h.Stride+at] = source[i]
	}
	h.Values[at*h.Stride+at] = source[last]
	if direction != nil {
		direction[at] = direction[last]
	}
	h.Members[at] = h.Members[last]
	h.Members = h.Members[:last]
}

// Bend adds to one diagonal entry of the Hessian, unless that would leave it close to singular.
func (h *Matrix) Bend(at int, change float64, direction []float64) bool {
	divisor := 1 + change*h.Diagonal(at)
	if divisor < 1e-5 {
		return false
	}
	h.update(at, change/divisor, direction)
	return true
}
