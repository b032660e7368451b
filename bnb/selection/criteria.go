// Package selection helps to choose among fitted models: criteria, predictions and cross-validation.
package selection

import (
	"math"

	"l0bnb/bnb"
)

// R2 returns the share of the total sum of squares that the model explains. Where y is constant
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

// AIC returns n·log(RSS/n) + 2d for a model of d coefficients, the intercept among them.
func AIC(r *bnb.Result) float64 { return deviance(r) + 2*coefficients(r) }

// BIC returns n·log(RSS/n) + d·log n.
func BIC(r *bnb.Result) float64 { return deviance(r) + math.Log(r.Observations)*coefficients(r) }

// EBIC returns the extended BIC with γ = 1, which adds twice the log of the number of models of
// this size.
func EBIC(r *bnb.Result) float64 {
	size := len(r.Support)
	return BIC(r) + 2*(logFactorial(r.Columns)-logFactorial(size)-logFactorial(r.Columns-size))
}

// deviance has a floor at rounding error, so that exact fits tie and the smallest of them wins.
func deviance(r *bnb.Result) float64 {
	const epsilon = 0x1p-52
	rss := max(r.RSS, epsilon*r.TSS, math.SmallestNonzeroFloat64)
	return r.Observations * (math.Log2(rss)*math.Ln2 - math.Log(r.Observations))
}

func coefficients(r *bnb.Result) float64 {
	if r.HasIntercept {
		return float64(len(r.Support) + 1)
	}
	return float64(len(r.Support))
}

func logFactorial(n int) float64 {
	value, _ := math.Lgamma(float64(n + 1))
	return value
}
