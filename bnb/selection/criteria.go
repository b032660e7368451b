// Package selection helps to choose among fitted models: criteria, grids of sizes, predictions,
// cross-validation and the warnings that go with a choice. It uses bnb's public names alone.
package selection

import (
	"cmp"
	"math"

	"l0bnb/bnb"
)

// R2 returns the share of the total sum of squares, or of the empty model's deviance, that the model explains. Where y is constant
// that is 1 for an exact fit, else 0.
func R2(r *bnb.Result) float64 {
	switch {
	case r.TSS > 0:
		return 1 - r.RSS/r.TSS
	case r.RSS > 0:
		return 0
	}
	return 1
}

// Observations returns the n of the criteria: the sum of the weights where they are counts, and
// otherwise the number of rows that have any weight.
func Observations(r *bnb.Result) float64 {
	if r.WholeWeights || !hasPlainFits(r) {
		return r.Observations
	}
	return float64(r.Rows)
}

// AIC returns n·log(RSS/n) + 2d for a model of d coefficients, the intercept among them. In every
// criterion RSS is that of the unshrunken fit, or the ridge would count as misfit. In another family than
// Gaussian, the deviance takes the place of n·log(RSS/n).
func AIC(r *bnb.Result) float64 { return deviance(r) + 2*coefficients(r) }

// BIC returns n·log(RSS/n) + d·log n.
func BIC(r *bnb.Result) float64 { return deviance(r) + math.Log(Observations(r))*coefficients(r) }

// EBIC returns the extended BIC with γ = 1, which adds twice the log of the number of models of
// this size.
func EBIC(r *bnb.Result) float64 {
	size := slopes(r)
	return BIC(r) + 2*(logFactorial(r.Columns)-logFactorial(size)-logFactorial(r.Columns-size))
}

// Cp returns Mallows' RSS/σ² − n + 2d, with σ² from the least-squares fit on all columns. It is NaN
// where that fit is not known or has no degrees of freedom left.
func Cp(r *bnb.Result) float64 {
	n := Observations(r)
	freedom := n - float64(r.FullRank) - intercepts(r)
	if !hasPlainFits(r) || freedom <= 0 || r.Family != bnb.Gaussian {
		return math.NaN()
	}
	return freedom*(aboveRounding(r, unshrunkenRSS(r))/aboveRounding(r, r.FullRSS)) - n + 2*coefficients(r)
}

// AdjustedR2 returns 1 − (RSS/(n − d)) / (TSS/(n − 1)), with n for n − 1 where there is no
// intercept. It is NaN where the model has no degrees of freedom left.
func AdjustedR2(r *bnb.Result) float64 {
	n := Observations(r)
	if n <= coefficients(r) || r.Family != bnb.Gaussian {
		return math.NaN()
	}
	unexplained := 1 - R2(&bnb.Result{RSS: unshrunkenRSS(r), TSS: r.TSS})
	return 1 - unexplained*(n-intercepts(r))/(n-coefficients(r))
}

// hasPlainFits is false for a Result that its caller has filled from RSS, TSS and Observations alone.
func hasPlainFits(r *bnb.Result) bool { return r.Rows > 0 }

func unshrunkenRSS(r *bnb.Result) float64 {
	if hasPlainFits(r) {
		return r.UnshrunkenRSS
	}
	return r.RSS
}

// aboveRounding puts a floor under a sum of squares, so that exact fits tie and the smallest wins.
func aboveRounding(r *bnb.Result, squares float64) float64 {
	const epsilon = 0x1p-52
	return max(squares, epsilon*r.TSS, math.SmallestNonzeroFloat64)
}

func deviance(r *bnb.Result) float64 {
	if r.Family != bnb.Gaussian {
		return unshrunkenRSS(r)
	}
	n := Observations(r)
	return n * (math.Log2(aboveRounding(r, unshrunkenRSS(r)))*math.Ln2 - math.Log(n))
}

func coefficients(r *bnb.Result) float64 { return float64(slopes(r)) + intercepts(r) }

// slopes counts the coefficients beside the intercept, also for a Result that its caller has filled.
func slopes(r *bnb.Result) int { return cmp.Or(r.Coefficients, len(r.Support)) }

func intercepts(r *bnb.Result) float64 {
	if r.HasIntercept {
		return 1
	}
	return 0
}

func logFactorial(n int) float64 {
	value, _ := math.Lgamma(float64(n + 1))
	return value
}
