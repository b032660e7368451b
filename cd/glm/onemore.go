package glm

import (
	"math"
	"slices"

	"l0bnb/cd/block"
	"l0bnb/cd/workset"
	"l0bnb/core/cholesky"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// One Newton step bounds the fit with one more unit, where that unit is weak. Take the plane of certificate.go for the
// intercept, a fit's columns and the unit's, with the curvature as weights. Their boxes are ignored. With the ridge, let
// H = AᵀhA + 2λ2, g = u − 2λ2·b, t = H⁻¹g and ν² = tᵀg. Then Aᵀρ = 2λ2·(b + t), and the least of the plane and the ridge is
//
//	loss + λ2‖b‖² − divergence − λ2‖t‖².
//
// Where no linear predictor moves by more than κ ≤ 1, no variance falls below 1 − κ of its own on the way. Integrating
// that twice, the divergence is at most c·tᵀAᵀhAt with c = ½ + κ/6 + κ²/3. So the fit falls by at most c·ν².

// newton is the factor of H, with its diagonal lowered by all rounding, for the columns that have been pushed.
type newton struct {
	factor cholesky.Matrix
	// By column: L⁻¹g, and the root of H's diagonal. steps holds t after each push, stride apart.
	solved, norms, steepness, steps []float64
	sums                            []newtonSums
	lowering                        float64
	direction, buffer               []float64
}

// newtonSums are over the columns so far, each scaled to a unit diagonal.
type newtonSums struct {
	// trace is that of H⁻¹. The others are the squares of L⁻¹g, of g's errors and of the steepness.
	squares, trace, errors, steepness float64
}

// push adds a column as the i-th, whose products are in the factor's row. It reports that the pivot is positive.
func (s *newton) push(i int, pull, pullError, steepness float64) bool {
	row, stride := s.factor.Row(i), s.factor.Stride
	s.norms[i], s.steepness[i] = math.Sqrt(row[i]), steepness
	s.factor.Forward(row[:i])
	pivot := row[i]*(1-s.lowering) - kernel.Dot(row[:i], row)
	if !(pivot > 1e-200) {
		return false
	}
	row[i] = math.Sqrt(pivot)
	s.solved[i] = (pull - kernel.Dot(row[:i], s.solved)) / row[i]
	direction, step, sums := s.direction[:i+1], s.steps[(i+1)*stride:][:i+1], s.sums[i]
	clear(direction)
	direction[i] = 1
	s.factor.Backward(direction)
	for j, entry := range direction {
		step[j], sums.trace = s.solved[i]*entry, sums.trace+entry*entry*s.norms[j]*s.norms[j]
	}
	kernel.Axpy(step[:i], 1, s.steps[i*stride:])
	sums.squares += s.solved[i] * s.solved[i]
	sums.errors += pullError * pullError / (s.norms[i] * s.norms[i])
	sums.steepness += steepness * steepness / (s.norms[i] * s.norms[i])
	s.sums[i+1] = sums
	return true
}

// fall bounds ν and c·ν² for the first count columns. The latter is +∞ if the step is too long.
//
// The step that is held misses its equations by the errors of g and by twice the lowering, and H⁻¹ magnifies
// that by no more than its trace. The guard on the trace keeps the errors of the back substitutions within that too.
func (s *newton) fall(count int) (size, fall float64) {
	sums, step := s.sums[count], s.steps[count*s.factor.Stride:][:count]
	var longest, length float64
	for j, t := range step {
		longest, length = longest+math.Abs(t)*s.steepness[j], length+math.Abs(t)*s.norms[j]
	}
	size = math.Sqrt(sums.squares) + math.Sqrt(sums.trace*sums.errors)
	missed := math.Sqrt(sums.errors) + 2*s.lowering*math.Sqrt(float64(count))*(length+float64(count)*math.Sqrt(sums.trace)*size)
	if longest = 1.001 * (longest + math.Sqrt(sums.steepness)*sums.trace*missed); !(longest <= 1 && sums.trace*s.lowering < 1e-4) {
		return size, math.Inf(1)
	}
	return 1.001 * size, 1.003 * (0.5 + longest/6 + longest*longest/3) * size * size
}

// OneMoreWork estimates what LeastWithEach takes for so many columns in the fit, and so many others.
func OneMoreWork(w *workset.Set, fixed, others int) float64 {
	return productWork(w.Design.N, fixed, fixed+others)
}

// LeastWithEach bounds the loss of the last fit's set with each one of some other blocks. A bound is zero where it
// finds none. The list is good until the next call.
func (f *Fitter) LeastWithEach(others []int32) ([]float64, error) {
	d, p, s, least := &f.fit, &f.oneMore, &f.newton, memory.Small(&f.least, len(others))
	clear(least)
	open := func(blocks ...int32) []int32 { return slices.DeleteFunc(block.Slots(d.w, blocks), d.w.IsClosed) }
	slots := open(d.blocks...)
	if err := p.multiply(&d.descent, slots, append(open(others...), slots...)); err != nil {
		return nil, err
	}
	if err := s.reserve(d.w, len(slots)+1+d.w.Constraints.Units.Widest); err != nil {
		return nil, err
	}
	norm, first := d.norm(d.at.residual), 0
	if d.w.Design.Centred() {
		first, s.factor.Row(0)[0] = 1, d.loss.UnitCurvature(d.at.curvature)
		if !s.push(0, kernel.Dot(d.loss.Unit, d.at.residual), d.gradientError(norm)*d.loss.UnitNorm, 1/d.loss.Scale) {
			return least, nil
		}
	}
	// push takes the last of a unit's slots, after all those of the fit, or else the i-th of the fit's.
	push := func(i int, unit []int32) bool {
		slot, ridge := unit[len(unit)-1], 2*d.w.Problem.Lambda2
		row := s.factor.Row(first + i + len(unit) - 1)
		row[0] = p.along[slot]
		for j := range i {
			row[first+j] = p.row(j)[slot]
		}
		for j, other := range unit {
			row[first+i+j] = p.product(other, slot)
		}
		row[len(row)-1] += ridge
		c, held := d.w.At(slot), ridge*d.beta[slot]
		return s.push(len(row)-1, p.pulls[slot]-held, d.gradientError(norm)*c.Norm+rounding.Sum(0)*math.Abs(held), c.Steepness)
	}
	for i := range slots {
		if !push(i, slots[i:i+1]) {
			return least, nil
		}
	}
	value, steepest := d.value()*(1-rounding.Deviance(d.w.Design.N)), math.Sqrt(greatest(d.at.curvature))
	var unit []int32
	for at, b := range others {
		independent := true
		unit = unit[:0]
		for slot := d.w.Blocks()[b].From; slot < d.w.Blocks()[b].To && independent; slot++ {
			if !d.w.IsClosed(slot) {
				unit = append(unit, slot)
				independent = push(len(slots), unit)
			}
		}
		if !independent {
			continue
		}
		size, fall := s.fall(first + len(slots) + len(unit))
		if bound := value - fall - (norm+steepest*size)*d.at.blur; bound > 0 {
			least[at] = bound
		}
	}
	return least, nil
}

func (s *newton) reserve(w *workset.Set, count int) error {
	space, err := memory.Scratch(w.Design.Arena, &s.buffer, count*(2*count+5))
	if err != nil {
		return err
	}
	take := func(size int) (part []float64) {
		part, space = space[:size], space[size:]
		return part
	}
	s.factor, s.steps = cholesky.Matrix{Values: take(count * count), Stride: count}, take(count*(count+1))
	s.solved, s.norms, s.steepness, s.direction = take(count), take(count), take(count), take(count)
	s.lowering, memory.Small(&s.sums, count+1)[0] = rounding.WeightedElimination(w.Design.N, count), newtonSums{}
	return nil
}
