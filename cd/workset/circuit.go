package workset

import (
	"encoding/binary"
	"math"
	"slices"

	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// leastWeight picks the columns to try a dependence on. Missing one only loses the dependence.
const leastWeight = 1e-6

// weighty returns the slots of a basis that matter to a column, given its rough weights on them as unit columns.
func weighty(basis []int32, weights []float64) (slots []int32) {
	for i, weight := range weights {
		if math.Abs(weight) > leastWeight {
			slots = append(slots, basis[i])
		}
	}
	return slots
}

// depends reports that a slot lies within the grain of the span of others. The answer for such a circuit
// is kept, since it takes passes over the data and is the same whoever asks.
func (w *Set) depends(worker int, slot int32, others []int32) (bool, error) {
	isShifted := func(slot int32) bool { return w.At(slot).Shift > 0 }
	if isShifted(slot) || slices.ContainsFunc(others, isShifted) { // the data does not show the shifted columns
		return false, nil
	}
	circuit := make([]int32, len(others), len(others)+1)
	for i, other := range others {
		circuit[i] = w.At(other).ID
	}
	slices.Sort(circuit)
	circuit = append(circuit, w.At(slot).ID)
	key := make([]byte, 0, 4*len(circuit))
	for _, col := range circuit {
		key = binary.LittleEndian.AppendUint32(key, uint32(col))
	}
	if known, ok := w.circuits.Load(string(key)); ok {
		return known == true, nil
	}
	dependent, err := w.measureCircuit(worker, circuit)
	// With few rows the answer is cheap, and circuits are countless.
	if err == nil && (dependent && len(circuit) <= w.Design.Rank/2 || w.Design.N > 1000) {
		w.circuits.Store(string(key), dependent)
	}
	return dependent, err
}

// measureCircuit reports that the last of cols lies within the grain of the others' span. Any weights
// prove that, if what they leave is measured precisely.
func (w *Set) measureCircuit(worker int, cols []int32) (bool, error) {
	d, count := w.Design, len(cols)-1
	last := w.Slot(cols[count])
	slots, products, norm := make([]int32, count), make([]float64, count), w.At(last).Norm
	for i := range slots {
		slots[i] = w.Slot(cols[i])
		products[i] = w.Row(last)[slots[i]]
	}
	weights := w.Regress(slots, products)
	if weights == nil {
		return false, nil
	}
	space, err := memory.Make[float64](d.Arena, 2*d.N)
	if err != nil {
		return false, err
	}
	defer memory.Free(d.Arena, space)
	weights = append(weights, -1)
	left, column := space[:d.N], space[d.N:]
	if d.Subtract(worker, left, cols, weights); !(kernel.Dot(left, left) < 1e-18*norm*norm) {
		return false, nil
	}
	// One step of refinement on the data takes out the error of the inner products.
	for i := range products {
		d.Fill(worker, column, 0, cols[i:i+1], 0, d.N)
		products[i] = kernel.Dot(column, left)
	}
	kernel.Axpy(weights[:count], 1, w.Regress(slots, products))
	return d.LengthPrecisely(worker, cols, weights) <= rounding.Grain*norm, nil
}
