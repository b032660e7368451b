package glm

import (
	"math"

	"l0bnb/core/kernel"
	"l0bnb/core/rounding"
)

// tangent is a plane below the loss. The loss is convex in the fit s, so at the state's fit s₀, with its residual r,
//
//	loss(s) ≥ loss(s₀) − rᵀ(s − s₀).
//
// The intercept is free, and so is a column with no ridge and no box, so the plane must be exactly level along such
// flat columns A. Take any weights g ≥ 0 on the rows, t = (AᵀgA)⁻¹Aᵀr and ρ = r − g·At, so that Aᵀρ = 0. That moves each
// row's mean μ to a q = μ + V·θ·g/h, where V is its variance and θ what At adds to its linear predictor. If g ≤ ratio·h
// and ratio·|θ| ≤ 1, then q is a possible mean, and Fenchel's inequality gives the plane of slope ρ, lower by the
// divergence of q from μ. That is at most (q − μ)²/V for both families, which sums to ratio·ν², with ν² = tᵀAᵀgAt. So
//
//	loss(Xβ) ≥ loss(s₀) − ratio·ν² + ρᵀs₀ − Σ uj·βj,    u = Xᵀρ,    ‖ρ − r‖² ≤ max(g)·ν².
//
// s₀ is within the blur of the fit of the state's own b, so ρᵀs₀ ≥ Σ bj·uj − ‖ρ‖·blur. From here on the bound is
// that of block.Dual: a column adds bj·uj, and bj·uj − q(uj) if a model has it. Both are concave in uj, so they are
// least at an end of its range. A flat column adds nothing.
type tangent struct {
	// level is loss(s₀) less all that is lost, or −∞.
	level float64
	// The u of a column that is not flat is within slack·‖xj‖ of the one that the descent holds.
	slack float64
	// isFlat is by slot, or empty if only the intercept is.
	isFlat []bool
}

// tilt is what it takes to level a tangent. It has failed unless size is finite.
type tilt struct {
	// size bounds ν, and steepest is the greatest weight.
	size, ratio, steepest float64
	// grain is the distance of a flat column from the span of those that the plane is level along, as a share of its norm.
	grain float64
}

var noTilt = tilt{size: math.Inf(1)}

func (t tilt) failed() bool { return !(t.size < math.Inf(1)) }

// gradientError bounds that of the u of a unit column, given the residual's norm.
func (d *descent) gradientError(norm float64) float64 {
	return (rounding.Dot(d.w.Design.N) + rounding.Miss) * norm
}

// norm is rounded up by far more than its error, and covers the rows whose exponent was cut off.
func (d *descent) norm(residual []float64) float64 {
	return 1.001*math.Sqrt(kernel.Dot(residual, residual)) + 1e-140
}

func (d *descent) tangentAt(loss, norm float64, t tilt, isFlat []bool) tangent {
	if t.failed() || math.IsInf(loss, 1) {
		return tangent{level: math.Inf(-1)}
	}
	moved, size := math.Sqrt(t.steepest)*t.size, 0.0
	for i, slot := range d.at.slots {
		size += math.Abs(d.at.coef[i]) * d.w.At(slot).Norm
	}
	lost := t.ratio*t.size*t.size + (norm+moved)*(d.at.blur+t.grain*size)
	return tangent{loss*(1-rounding.Deviance(d.w.Design.N)) - lost, d.gradientError(norm) + moved, isFlat}
}

// levelIntercept returns the tangent at the state on which only the intercept is flat. Its weights are the curvature.
func (d *descent) levelIntercept() tangent {
	norm := d.norm(d.at.residual)
	t := tilt{ratio: 1.001, steepest: greatest(d.at.curvature)}
	if d.w.Design.Centred() {
		pull := math.Abs(d.pull) + d.gradientError(norm)*d.loss.UnitNorm
		curvature := 0.999 * d.loss.UnitCurvature(d.at.curvature)
		if t.size = pull / math.Sqrt(curvature); !(t.ratio*pull/curvature/d.loss.Scale <= 1 && curvature > 1e-200) {
			t = noTilt
		}
	}
	return d.tangentAt(d.at.loss, norm, t, nil)
}

func greatest(values []float64) (most float64) {
	for _, value := range values {
		if value > most {
			most = value
		}
	}
	return most
}

// along returns the plane's value where no column is used: its level, and Σ bj·uj rounded down.
func (d *descent) along(t *tangent) float64 {
	sum, size := t.level, math.Abs(t.level)
	for _, slot := range d.at.slots {
		term := d.termOf(t, slot)
		sum, size = sum+term, size+math.Abs(term)
	}
	return sum - 4*rounding.Sum(len(d.at.slots))*size
}

func (d *descent) termOf(t *tangent, slot int32) float64 {
	if len(t.isFlat) > 0 && t.isFlat[slot] {
		return 0
	}
	return d.beta[slot]*d.u[slot] - math.Abs(d.beta[slot])*t.slack*d.w.At(slot).Norm
}

// gain returns the most by which a model that has a block can lie below what along counted for it.
func (d *descent) gain(t *tangent, b int32) (sum float64) {
	own := &d.w.Blocks()[b]
	for slot := own.From; slot < own.To; slot++ {
		if len(t.isFlat) > 0 && t.isFlat[slot] {
			continue
		}
		penalty, u, slack := d.w.ShiftedPenalty(slot), d.u[slot], t.slack*d.w.At(slot).Norm
		if coef := d.beta[slot]; coef == 0 {
			sum += penalty.GainWithin(u, slack)
		} else { // along took the end at which bj·uj is least, and at the other it is 2·|bj|·slack more
			toward := math.Copysign(slack, coef)
			sum += max(penalty.Gain(u-toward), penalty.Gain(u+toward)*(1+rounding.Sum(0))-2*coef*toward*(1-rounding.Sum(0)))
		}
	}
	return sum
}

// leastLoss bounds the loss of every model within some blocks, whose u must be current.
func (d *descent) leastLoss(t tangent, blocks []int32) float64 {
	gain := 0.0
	for _, b := range blocks {
		gain += d.gain(&t, b)
	}
	if least := d.along(&t) - gain*(1+rounding.Sum(len(d.model.slots))); least > 0 {
		return least
	}
	return 0
}
