package loss

import (
	"math"

	"l0bnb/core/kernel"
	"l0bnb/core/rounding"
)

// Loss is Factor·deviance/2 as a function of the standardised fit s = Xβ, whose row i moves the linear predictor by
// s/(Scale·√weight). Its gradient is −r and its curvature h, which for squared error would be y − s and 1.
type Loss struct {
	Family        Family
	Factor, Scale float64
	// These are the empty model's. Curvature is the weighted mean of its h.
	Intercept, Deviance, Curvature float64
	// Unit is the fit that adds 1/Scale to every linear predictor, and UnitNorm its norm.
	Unit     []float64
	UnitNorm float64

	// A row's loss is weight·φ(base + toLink·s + sign·shift). For a class that is the margin, and for a count the
	// logarithm of its mean over y, or of its mean alone where y is zero.
	base, toLink, sign, counts []float64
	weight, toResidual         []float64
	toCurvature                float64
	// baseNorm and baseMost are the norm, as a fit, and the greatest of the terms that base was formed from.
	baseNorm, baseMost float64
}

// Evaluate returns the loss of a fit with shift more in the intercept than the empty model, or +∞. It writes the
// residual and the curvature. The residual may be the fit.
func (l *Loss) Evaluate(fit []float64, shift float64, residual, curvature []float64) (sum float64) {
	var argument, losses [kernel.ProductSpan]float64
	for top := 0; top < len(fit); top += len(losses) {
		end := min(len(fit), top+len(losses))
		l.evaluateBand(argument[:end-top], losses[:end-top], top, fit[top:end], shift, residual[top:end], curvature[top:end])
		sum += kernel.Dot(losses[:end-top], l.weight[top:])
	}
	if !(sum < 1e200) {
		return math.Inf(1)
	}
	return sum
}

func (l *Loss) evaluateBand(argument, losses []float64, top int, fit []float64, shift float64, residual, curvature []float64) {
	kernel.Multiply(argument, fit, l.toLink[top:])
	kernel.Axpy(argument, 1, l.base[top:])
	kernel.Axpy(argument, shift, l.sign[top:])
	if l.Family == Binomial {
		kernel.Logistic(losses, residual, curvature, argument)
	} else {
		poisson(losses, residual, curvature, argument, l.counts[top:])
	}
	kernel.Multiply(residual, residual, l.toResidual[top:])
	kernel.Standardise(curvature, curvature, 0, 0, l.toCurvature, nil)
}

func poisson(losses, residual, mean, argument, counts []float64) {
	kernel.Exp(mean, argument)
	residual, mean, argument, counts = residual[:len(losses)], mean[:len(losses)], argument[:len(losses)], counts[:len(losses)]
	for i, y := range counts {
		switch d := argument[i]; {
		case d > kernel.MostExponent/2:
			losses[i], residual[i] = math.Inf(1), 0
		case y == 0:
			losses[i], residual[i] = mean[i], -mean[i]
		case d < -1:
			losses[i], residual[i], mean[i] = y*(mean[i]-1-d), y*(1-mean[i]), y*mean[i]
		default:
			bent := bend(d, mean[i])
			losses[i], residual[i], mean[i] = y*bent, -y*(d+bent), y*mean[i]
		}
	}
}

// EvaluateWithout is Evaluate without the rows that are fitted all but exactly, as separation does: the classes and
// zero counts that cost less than least. It marks the others in kept, with ones, and reports whether it left any out.
func (l *Loss) EvaluateWithout(least float64, fit []float64, shift float64, residual, curvature, kept []float64) (sum float64, dropped bool) {
	var argument, losses [kernel.ProductSpan]float64
	for top := 0; top < len(fit); top += len(losses) {
		end := min(len(fit), top+len(losses))
		l.evaluateBand(argument[:end-top], losses[:end-top], top, fit[top:end], shift, residual[top:end], curvature[top:end])
		for i := top; i < end; i++ {
			// A row of little weight may cost little and still be missed.
			cost := losses[i-top] * l.weight[i]
			if kept[i] = 1; l.weight[i] > 0 && cost < least && l.mayBeSeparated(i, losses[i-top]) {
				losses[i-top], residual[i], curvature[i], kept[i], dropped = 0, 0, 0, 0, true
			}
		}
		sum += kernel.Dot(losses[:end-top], l.weight[top:])
	}
	return sum, dropped
}

func (l *Loss) mayBeSeparated(row int, loss float64) bool {
	if l.Family == Binomial {
		return loss < 0.5
	}
	return l.counts[row] == 0
}

// Steepest returns the most that a unit coefficient on some rows of a column moves a linear predictor.
func (l *Loss) Steepest(column []float64, top int) (most float64) {
	for i, toLink := range l.toLink[top:][:len(column)] {
		if size := math.Abs(column[i] * toLink); size > most {
			most = size
		}
	}
	return most
}

// Blur bounds how far from a model's true fit the one is that Evaluate works on: in norm, and in any linear predictor.
// The fit has so many terms, whose norms sum to size and whose greatest moves of a predictor sum to steepness.
func (l *Loss) Blur(terms int, size, steepness, shift float64) (norm, link float64) {
	share, shift := rounding.Link(terms), math.Abs(shift)
	return share * (size + l.baseNorm + shift*l.Scale*l.UnitNorm), share * (steepness + l.baseMost + shift)
}

// UnitCurvature returns the loss's along Unit.
func (l *Loss) UnitCurvature(curvature []float64) float64 {
	return kernel.Dot(curvature, l.weight) / l.Factor
}
