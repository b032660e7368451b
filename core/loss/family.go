// Package loss holds the losses beside squared error: their values, gradients and curvatures, row by row.
// It reads y, the weights and the offset, and knows nothing of X.
package loss

import (
	"math"

	"l0bnb/core/fault"
)

// Family is the distribution of a response, with its canonical link.
type Family int

// The families.
const (
	Gaussian Family = iota
	Binomial
	Poisson
)

// Mean returns the expected response at a value of the linear predictor.
func (f Family) Mean(link float64) float64 {
	switch f {
	case Binomial:
		return 1 / (1 + math.Exp(-link))
	case Poisson:
		return math.Exp(link)
	default:
		return link
	}
}

// Deviance returns that of one row. A binomial y is 0 or 1.
func (f Family) Deviance(y, link float64) float64 {
	switch {
	case f == Binomial:
		margin := (2*y - 1) * link
		return 2 * (max(0, -margin) + math.Log1p(math.Exp(-math.Abs(margin))))
	case f == Poisson && y == 0:
		return 2 * math.Exp(link)
	case f == Poisson:
		excess := link - math.Log(y)
		return 2 * y * bend(excess, math.Exp(excess))
	}
	return (y - link) * (y - link)
}

// bend returns eᵈ − 1 − d, given eᵈ. Near zero that cancels, so Taylor's series takes over.
func bend(d, exp float64) float64 {
	if !(math.Abs(d) < 0.125) {
		return exp - 1 - d
	}
	dd := d * d
	even := 1.0/2 + dd*(1.0/24+dd*(1.0/720+dd*(1.0/40320+dd*(1.0/3628800))))
	odd := 1.0/6 + dd*(1.0/120+dd*(1.0/5040+dd*(1.0/362880+dd*(1.0/39916800))))
	return dd * (even + d*odd)
}

// Check returns what is wrong with a response, whose weights are nil or checked.
func (f Family) Check(y, weights []float64) error {
	for row, value := range y {
		switch {
		case math.IsNaN(value) || math.IsInf(value, 0):
			return fault.Invalid("y has %s at row %v: drop such rows", fault.NotFinite(value), fault.Position(row))
		case f == Poisson && value < 0:
			return fault.Invalid(`y has the negative count %v at row %v, but family "poisson" needs counts of zero or more`,
				value, fault.Position(row))
		case f == Binomial && value != math.Floor(value):
			return fault.Invalid(`y is %v at row %v, but family "binomial" needs two classes, such as 0 and 1. `+
				"Give a proportion as a row of each class, with their counts as weights", value, fault.Position(row))
		}
	}
	least, most := extremes(y, nil)
	for row := 0; f == Binomial && row < len(y); row++ {
		if y[row] != least && y[row] != most {
			return fault.Invalid(`y has more than two classes, among them %v, %v and %v, but family "binomial" needs exactly two`,
				least, y[row], most)
		}
	}
	return f.checkSpread(y, weights, least, most)
}

// checkSpread is given the extremes of all rows.
func (f Family) checkSpread(y, weights []float64, lowest, highest float64) error {
	switch least, most := extremes(y, weights); {
	case f == Binomial && lowest == highest:
		return fault.Invalid(`y has only one class, %v, but family "binomial" needs two`, least)
	case f == Binomial && least == most:
		return fault.Invalid("y has only one class among the rows that have any weight: every row of the other class is " +
			"held out or has a weight of zero. In cross-validation, stratify the folds or use fewer")
	case f == Poisson && most == 0 && highest > 0:
		return fault.Invalid("y is zero in all rows that have any weight: every positive count is held out or has a weight of zero")
	case f == Poisson && most == 0:
		return fault.Invalid(`y is zero in every row, but family "poisson" needs a positive count`)
	case f == Poisson && !(most > 1e-50 && most < 1e50):
		return fault.Invalid("the greatest count in y is %.3g, which is too extreme for float64 arithmetic: change its units", most)
	}
	return nil
}

// extremes returns the least and the greatest value of positive weight.
func extremes(values, weights []float64) (least, most float64) {
	least, most = math.Inf(1), math.Inf(-1)
	for row, value := range values {
		if weights == nil || weights[row] > 0 {
			least, most = min(least, value), max(most, value)
		}
	}
	return least, most
}
