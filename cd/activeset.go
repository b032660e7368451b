package cd

import (
	"math"

	"l0bnb/core"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

// activeSet is the few columns that are nonzero or nearly so, in a small Gram matrix of their own.
type activeSet struct {
	entries []entry
	entryOf []int32 // by slot: its entry plus one, or zero
	gram    []float64
	stride  int
	// By entry: the coefficient, Xᵀy, and Xᵀr.
	beta, dotY, u []float64
	// size is ‖y‖ + Σ|βj|·‖xj‖, which scales every rounding error.
	size float64
}

// entry is a column of the active set.
type entry struct {
	slot           int32
	state          state
	norm, diagonal float64
	penalty        core.Penalty
	envelope       core.Envelope
	// position is its place in the inverse, or -1, and piece the penalty's form there.
	position int
	piece    piece
	// aliasedAt is the inverse's version at which the column was found to depend on its members.
	aliasedAt int
}

func (a *activeSet) row(i int) []float64 { return a.gram[i*a.stride:][:len(a.entries)] }

// reserve makes room for more entries, in the Gram matrix and in the inverse, which share a buffer.
func (r *Relaxation) reserve(more int) error {
	count := len(r.entries)
	if count+more <= r.stride {
		return nil
	}
	wider := matrix.Stride(max(64, count+more, min(r.w.Len(), count+count/2)))
	grown, err := memory.Make[float64](r.w.Design.Arena, 2*wider*wider)
	if err != nil {
		return err
	}
	for i := range count {
		copy(grown[i*wider:], r.row(i))
	}
	for i := range r.inverse.Members {
		copy(grown[(wider+i)*wider:], r.inverse.Values[i*r.stride:][:i+1])
	}
	memory.Free(r.w.Design.Arena, r.gram)
	r.gram, r.stride, r.inverse.Values, r.inverse.Stride = grown[:wider*wider], wider, grown[wider*wider:], wider
	return nil
}

// stoppedGrowing reports a stop, where the active set is so large that filling it takes noticeable time.
func (r *Relaxation) stoppedGrowing() bool { return len(r.entries) > 1024 && r.w.Design.Crew.Stopped() }

// enter returns a slot's entry, which it makes in reserved room if there is none. A new one is zero
// and not configured.
func (r *Relaxation) enter(slot int32) int {
	if i := r.entryOf[slot]; i > 0 {
		return int(i - 1)
	}
	i := len(r.entries)
	c, products, row := r.w.At(slot), r.w.Row(slot), r.gram[i*r.stride:]
	for j := range r.entries {
		row[j] = products[r.entries[j].slot]
		r.gram[j*r.stride+i] = row[j]
	}
	row[i] = products[slot] - c.Shift
	r.entries = append(r.entries, entry{slot: slot, norm: c.Norm, diagonal: row[i], position: -1})
	r.beta, r.dotY, r.u = append(r.beta, 0), append(r.dotY, r.w.DotY()[slot]), append(r.u, 0)
	r.entryOf[slot] = int32(i + 1)
	return i
}

// refresh computes u from β afresh. It leaves the nonzero entries in index, and −β in coef.
func (r *Relaxation) refresh() {
	r.index, r.coef, r.size = r.index[:0], r.coef[:0], math.Sqrt(r.w.Design.YY)
	for i, b := range r.beta {
		if b != 0 {
			r.index, r.coef = append(r.index, int32(i)), append(r.coef, -b)
			r.size += math.Abs(b) * r.entries[i].norm
		}
	}
	copy(r.u, r.dotY)
	kernel.Combine(r.u, r.coef, r.gram, r.stride, r.index)
}

// nonzeros returns β as of the last refresh.
func (r *Relaxation) nonzeros() (cols []int32, coef []float64) {
	cols, coef = make([]int32, len(r.index)), make([]float64, len(r.index))
	for k, i := range r.index {
		cols[k], coef[k] = r.w.At(r.entries[i].slot).ID, r.beta[i]
	}
	return cols, coef
}
