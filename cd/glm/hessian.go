package glm

import (
	"math"

	"l0bnb/core/kernel"
	"l0bnb/core/loss"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// hessian holds the inner products of the intercept's column and of the model's, with a weight for each row. Each is
// within rounding.Product of its value.
type hessian struct {
	// roots holds the square roots of the weights.
	roots []float64
	// known counts the rows of the lower triangle that are filled in. The intercept's is the first.
	known, stride int
	gram, bands   []float64

	damping float64
	// along holds what each column has of the intercept's, once that has a unit norm.
	along []float64
}

func (h *hessian) row(i int) []float64    { return h.gram[i*h.stride:][:i+1] }
func (h *hessian) entry(i, j int) float64 { return h.gram[i*h.stride+j] }

// drift returns how far a curvature is from the weights, as a share of its sum. Some of many rows tell that.
func (h *hessian) drift(curvature []float64, l *loss.Loss) float64 {
	var apart, sum float64
	for i := 0; i < len(curvature); i += 1 + len(curvature)/128 {
		weight := l.Unit[i] * l.Unit[i]
		apart, sum = apart+weight*math.Abs(curvature[i]-h.roots[i]*h.roots[i]), sum+weight*curvature[i]
	}
	return apart / sum
}

// extendHessian fills in the rows that are not known. If none is, it takes its weights from curvature.
func (d *descent) extendHessian(curvature []float64) error {
	h, n, count := &d.model.hessian, d.w.Design.N, len(d.model.slots)+1
	if h.known == 0 {
		// Leaving such rows out spares the products denormal numbers, and the certificate their ratios.
		negligible := 1e-18 * d.loss.UnitCurvature(curvature) / (d.loss.UnitNorm * d.loss.UnitNorm)
		for i, weight := range curvature {
			if h.roots[i] = 0; weight > negligible {
				h.roots[i] = math.Sqrt(weight)
			}
		}
	}
	if err := h.reserve(d.w.Design.Arena, count); err != nil {
		return err
	}
	band := kernel.ProductSpan * max(1, min(4, 64/count))
	stride := matrix.Stride(min(band, n))
	bands, err := memory.Scratch(d.w.Design.Arena, &h.bands, count*stride)
	if err != nil {
		return err
	}
	for row := 0; row < n; row += band {
		if (row > 0 || count > 256) && count*n > 1<<16 && d.w.Design.Crew.Stopped() {
			return parallel.ErrStopped
		}
		rows := min(band, n-row)
		kernel.Multiply(bands[:rows], d.loss.Unit[row:], h.roots[row:])
		for i, slot := range d.model.slots {
			kernel.Multiply(bands[(i+1)*stride:][:rows], d.reader.Band(slot, row, rows), h.roots[row:])
		}
		for left := 0; left < count; left += 4 {
			top := max(left, h.known)
			kernel.Products(h.gram[top*h.stride+left:], h.stride, bands[top*stride:], count-top, bands[left*stride:], min(4, count-left), stride, rows)
		}
	}
	all, kept := float64(count), float64(h.known)
	d.work, h.known = d.work+float64(n)*(2+0.2*all+(all*all-kept*kept)/24)+(all*all*all-kept*kept*kept)/4, count
	return nil
}

// reserve keeps the known rows, and clears the others up to count.
func (h *hessian) reserve(arena *memory.Arena, count int) error {
	if count > h.stride {
		stride := matrix.Stride(max(32, count+count/4))
		gram, err := memory.Make[float64](arena, stride*stride)
		if err != nil {
			return err
		}
		for i := range h.known {
			copy(gram[i*stride:], h.row(i))
		}
		memory.Free(arena, h.gram)
		h.gram, h.stride = gram, stride
	}
	for i := h.known; i < count; i++ {
		clear(h.gram[i*h.stride:][:count])
	}
	return nil
}
