package workset

import (
	"errors"
	"math"
	"slices"

	"l0bnb/core/fault"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

// Under a loss other than squared error, inner products do not sum the data up, and solvers read the columns.

// Reader reads the standardised columns of a set on one goroutine.
type Reader struct {
	w      *Set
	worker int
	buffer []float64
}

// NewReader returns a reader for one worker.
func NewReader(w *Set, worker int) *Reader { return &Reader{w: w, worker: worker} }

// Band returns some rows of a slot, good until the next call.
func (r *Reader) Band(slot int32, row, rows int) []float64 {
	if p := &r.w.products; p.held {
		return p.values[int(slot)*matrix.Stride(p.d.N)+row:][:rows]
	}
	r.w.Design.Fill(r.worker, memory.Small(&r.buffer, rows), 0, []int32{r.w.At(slot).ID}, row, rows)
	return r.buffer
}

// longestBand keeps a band in the cache.
const longestBand = 4096

// Dots sets dst to the inner products of slots with v.
func (r *Reader) Dots(dst []float64, slots []int32, v []float64) {
	clear(dst)
	for row := 0; row < len(v); row += longestBand {
		rows := min(longestBand, len(v)-row)
		for i, slot := range slots {
			dst[i] += kernel.Dot(r.Band(slot, row, rows), v[row:])
		}
	}
}

// Combine sets dst = Xβ.
func (r *Reader) Combine(dst []float64, slots []int32, coef []float64) {
	clear(dst)
	if p := &r.w.products; p.held {
		kernel.Combine(dst, coef, p.values, matrix.Stride(p.d.N), slots)
		return
	}
	for row := 0; row < len(dst); row += longestBand {
		rows := min(longestBand, len(dst)-row)
		for i, slot := range slots {
			kernel.Axpy(dst[row:row+rows], coef[i], r.Band(slot, row, rows))
		}
	}
}

// measureSteepness fills in that of the slots from first on.
func (w *Set) measureSteepness(first int) {
	r := NewReader(w, 0)
	for row := 0; row < w.Design.N; row += longestBand {
		for slot := int32(first); int(slot) < w.Len(); slot++ {
			band := r.Band(slot, row, min(longestBand, w.Design.N-row))
			w.At(slot).Steepness = math.Max(w.At(slot).Steepness, w.Design.Loss.Steepest(band, row))
		}
	}
}

// Misfit writes the residual of a model under the design's Loss to dst, and returns that loss. spare has as many values.
func (w *Set) Misfit(worker int, dst, spare []float64, cols []int32, coef []float64, shift float64) float64 {
	if slots := w.slotsOf(cols); slices.Contains(slots, -1) {
		clear(dst)
		w.Design.Subtract(worker, dst, cols, coef)
		kernel.Standardise(dst, dst, 0, 0, -1, nil)
	} else {
		NewReader(w, worker).Combine(dst, slots, coef)
	}
	return w.Design.Loss.Evaluate(dst, shift, dst, spare)
}

// BasisOnRows is Spanner.Basis on the rows at which kept is one and not zero. A column that is constant there
// is in no basis.
func (w *Set) BasisOnRows(slots []int32, kept []float64) (basis []int32, ok bool, err error) {
	cols := make([]int, len(slots))
	for i, slot := range slots {
		cols[i] = int(w.At(slot).ID)
	}
	arena := &memory.Arena{Limit: w.Design.Arena.Room() / int64(w.Design.Crew.Threads)}
	defer arena.Release()
	d, err := w.Design.Subset(cols, kept, arena)
	if known := (*fault.Error)(nil); errors.As(err, &known) && known.Kind == fault.BadInput { // a column is too small there to scale
		return nil, false, nil
	}
	if err != nil {
		return nil, false, err
	}
	part, err := New(d, Constraints{}, arena.Limit/2, len(cols))
	if err == nil {
		err = part.Fill()
	}
	if err == nil {
		basis, ok, err = NewSpanner(part, 0).Basis(part.Slots())
	}
	for i, slot := range basis {
		basis[i] = slots[part.At(slot).ID]
	}
	return basis, ok, err
}
