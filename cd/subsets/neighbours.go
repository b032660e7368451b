package subsets

import (
	"math"
	"slices"

	"l0bnb/cd/workset"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
)

const mostNeighbours = 48

// Neighbours lists the columns that are most correlated with each one of a complete working set. It is
// the same at every node and at every point of a grid.
type Neighbours struct {
	// A slot's list starts at slot·mostNeighbours, and goes by falling cosine.
	slots             []int32
	cosines, products []float64
	counts            []int32
	// closest bounds the size of all a slot's cosines, and rest that of those not listed.
	closest, rest []float64

	crowding crowding
}

// FindNeighbours reads all inner products once, on the crew.
func FindNeighbours(w *workset.Set) (_ *Neighbours, err error) {
	arena, count := w.Design.Arena, w.Len()
	near := &Neighbours{counts: make([]int32, count), closest: make([]float64, count), rest: make([]float64, count)}
	if near.slots, err = memory.Make[int32](arena, count*mostNeighbours); err != nil {
		return nil, err
	}
	values, err := memory.Make[float64](arena, 2*count*mostNeighbours)
	if err != nil {
		memory.Free(arena, near.slots)
		return nil, err
	}
	near.cosines, near.products = values[:len(values)/2], values[len(values)/2:]
	inverseNorms := make([]float64, count)
	for slot := range inverseNorms {
		inverseNorms[slot] = 1 / w.At(int32(slot)).Norm
	}
	err = w.Design.Crew.Split(count, 128, func(_, from, to int) {
		scaled, above := make([]float64, count), make([]int32, count)
		for slot := from; slot < to; slot++ {
			row := w.Row(int32(slot))
			kernel.Multiply(scaled, row, inverseNorms)
			scaled[slot] = 0
			near.list(slot, row, scaled, inverseNorms[slot], above)
		}
	})
	if err != nil {
		memory.Free(arena, near.slots)
		memory.Free(arena, values)
		return nil, err
	}
	near.crowding = measureCrowding(w, near.rest)
	return near, nil
}

// list finds by bisection a cosine that few columns exceed, and lists those. A cosine is unit·scaled.
func (near *Neighbours) list(slot int, products, scaled []float64, unit float64, above []int32) {
	low, high := 0.0, 1.001
	for range 8 {
		middle := (low + high) / 2
		count := len(kernel.Above(above, scaled, middle/unit))
		if count > mostNeighbours {
			low = middle
		} else if high = middle; count > mostNeighbours/2 {
			break
		}
	}
	above = kernel.Above(above, scaled, high/unit)
	slices.SortFunc(above, func(a, b int32) int {
		if math.Abs(scaled[a]) > math.Abs(scaled[b]) {
			return -1
		}
		return 1
	})
	near.counts[slot], near.rest[slot] = int32(len(above)), high
	for k, other := range above {
		at := slot*mostNeighbours + k
		near.slots[at], near.cosines[at], near.products[at] = other, unit*math.Abs(scaled[other]), products[other]
	}
	near.closest[slot] = max(high, near.cosines[slot*mostNeighbours])
}

// span returns where a slot's list begins and ends.
func (near *Neighbours) span(slot int32) (from, to int) {
	from = int(slot) * mostNeighbours
	return from, from + int(near.counts[slot])
}
