package glm

import (
	"math"

	"l0bnb/cd/block"
	"l0bnb/core/cholesky"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// The functions here level a tangent along many flat columns, as certificate.go derives. Its weights g are those of
// the descent's Hessian.

// leveller is the scratch space for that.
type leveller struct {
	isFlat []bool
	// indices lists rows of the Hessian.
	indices            []int
	factor, work, kept []float64
}

// findFlat lists the slots of some blocks for which nothing but the loss holds the coefficient. Any list is valid.
func (f *fit) findFlat() (slots []int32) {
	margin := 1e-7 * f.norm(f.at.residual)
	clear(memory.Small(&f.isFlat, f.w.Len()))
	for _, slot := range block.Slots(f.w, f.blocks) {
		penalty, b, push := f.w.ShiftedPenalty(slot), f.beta[slot], f.u[slot]/f.w.At(slot).Norm
		held := penalty.Closed() || (b == penalty.Lower && push < -margin) || (b == penalty.Upper && push > margin)
		if !held && block.HasFaintRidge(f.w, slot, f.loss.Curvature) {
			slots, f.isFlat[slot] = append(slots, slot), true
		}
	}
	return slots
}

// tiltAlong bounds the tilt along the intercept and some slots, which must be independent. norm is the residual's.
//
// With H = AᵀgA, a factor of H less its rounding on the diagonal overstates every vᵀH⁻¹v. So it bounds ν, and
// Gj = √(H⁻¹)jj. A row a of A has |aᵀt| ≤ ν·√(aᵀH⁻¹a) ≤ ν·Σ |aj|·Gj, which bounds θ by the columns' steepness.
func (f *fit) tiltAlong(slots []int32, norm float64, curvature []float64) (t tilt, independent bool, err error) {
	h := &f.model.hessian
	if f.indices = f.indices[:0]; f.w.Design.Centred() {
		f.indices = append(f.indices, 0)
	}
	for _, slot := range slots {
		b := f.w.BlockOf(f.w.At(slot).ID)
		f.indices = append(f.indices, int(f.model.firstOf[b]+slot-f.w.Blocks()[b].From))
	}
	count := len(f.indices)
	space, err := memory.Scratch(f.w.Design.Arena, &f.factor, count*count)
	if err != nil {
		return noTilt, false, err
	}
	factor, keep := cholesky.Matrix{Values: space, Order: count, Stride: count}, 1-rounding.WeightedElimination(f.w.Design.N, count)
	for i, a := range f.indices {
		row := factor.Row(i)
		for j, b := range f.indices[:i+1] {
			row[j] = h.entry(max(a, b), min(a, b))
		}
		if row[i] *= keep; !(row[i] > 1e-200) {
			return noTilt, false, nil
		}
	}
	if f.descent.work += float64(count * count * (8 + count/8)); !factor.FactorSmall() {
		return noTilt, false, nil
	}
	work := memory.Small(&f.leveller.work, 2*count)
	pulls, unit, blurred, steepness := work[:count], work[count:], 0.0, 0.0
	for i, index := range f.indices {
		columnNorm, columnSteepness := f.loss.UnitNorm, 1/f.loss.Scale
		if pulls[i] = f.pull; index > 0 {
			slot := f.model.slots[index-1]
			pulls[i], columnNorm, columnSteepness = f.u[slot], f.w.At(slot).Norm, f.w.At(slot).Steepness
		}
		// Entries before the i-th stay zero, so only the rest of the factor matters.
		rest := unit[:count-i]
		clear(rest)
		rest[0] = 1
		cholesky.Matrix{Values: space[i*count+i:], Stride: count}.Forward(rest)
		spread := math.Sqrt(kernel.Dot(rest, rest))
		blurred, steepness = blurred+columnNorm*spread, steepness+columnSteepness*spread
	}
	factor.Forward(pulls)
	t.size = 1.001 * (math.Sqrt(kernel.Dot(pulls, pulls)) + f.gradientError(norm)*blurred)
	if !(1.001*t.size*steepness <= 1) {
		return noTilt, true, nil
	}
	if t.ratio, t.steepest = h.compare(curvature); !(1.001*t.ratio*t.size*steepness <= 1) {
		return noTilt, true, nil
	}
	return t, true, nil
}

// compare bounds the ratio of the weights to a curvature, and the weights themselves.
func (h *hessian) compare(curvature []float64) (ratio, steepest float64) {
	ratio = 1
	for i, root := range h.roots {
		weight := root * root
		if weight > ratio*curvature[i] {
			ratio = weight / curvature[i]
		}
		if weight > steepest {
			steepest = weight
		}
	}
	return 1.001 * ratio, 1.001 * steepest
}

// levelFlat returns the tangent at the state that is level along the flat columns.
func (f *fit) levelFlat() (tangent, error) {
	slots, norm := f.findFlat(), f.norm(f.at.residual)
	t, independent, err := f.tiltAlong(slots, norm, f.at.curvature)
	if err == nil && !independent {
		t, err = f.tiltAlongBasis(slots, norm, f.at.curvature, f.spanner.Basis)
	}
	return f.tangentAt(f.at.loss, norm, t, f.isFlat), err
}

// tiltAlongBasis is for slots that depend on one another. A plane that is level along a basis is so along them all.
func (f *fit) tiltAlongBasis(slots []int32, norm float64, curvature []float64, find func([]int32) ([]int32, bool, error)) (tilt, error) {
	basis, ok, err := find(slots)
	if !ok || len(basis) == len(slots) {
		return noTilt, err
	}
	t, _, err := f.tiltAlong(basis, norm, curvature)
	t.grain = rounding.Grain
	return t, err
}

// levelWithout is for columns that separate some rows from the others. The loss then has no least value, and no plane
// through those rows is level. But no row's loss is negative, so a plane below the loss of the other rows will do. On
// those the columns that separate depend on one another. It leaves u and the Hessian for the rows that it kept.
func (f *fit) levelWithout(least float64) (_ tangent, err error) {
	kept, err := memory.Scratch(f.w.Design.Arena, &f.kept, f.w.Design.N)
	if err != nil {
		return tangent{level: math.Inf(-1)}, err
	}
	residual, curvature := f.trial.residual, f.trial.curvature
	loss, dropped := f.loss.EvaluateWithout(least, f.at.fit, f.at.shift, residual, curvature, kept)
	if !dropped || !(loss > 0) {
		return tangent{level: math.Inf(-1)}, nil
	}
	f.gradient(f.model.slots, residual)
	f.model.known = 0
	err = f.extendHessian(curvature)
	t, independent, slots, norm := noTilt, false, f.findFlat(), f.norm(residual)
	if err == nil {
		t, independent, err = f.tiltAlong(slots, norm, curvature)
	}
	if err == nil && !independent {
		f.descent.work += 50_000 + 10*float64(len(kept)*len(slots))
		t, err = f.tiltAlongBasis(slots, norm, curvature, func(slots []int32) ([]int32, bool, error) { return f.w.BasisOnRows(slots, kept) })
	}
	f.model.known = 0
	return f.tangentAt(loss, norm, t, f.isFlat), err
}
