package bnb

import (
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/precise"
	"l0bnb/core/design"
	"l0bnb/core/double"
	"l0bnb/core/fault"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

const (
	// A fit in 32 digits takes rows·columns² steps. Coefficients get one where that is next to nothing,
	// and where they are blurred and it takes well under a second.
	freeRefit, dearRefit = 2e4, 5e7
	blurred              = 1e-10
	// Beyond this many times the residual, the terms of a model cancel too far to judge it in float64.
	cancelling = 1e4
	// Smaller floats lose digits.
)

// fillModel puts a model into the user's units, and returns what those very coefficients cost.
func (s *session) fillModel(result *Result, model *cd.Model) (objective float64, err error) {
	d := s.space.Design
	cols, rough := design.InRisingOrder(model.Cols, model.Coef)
	beta, size := s.refine(cols, rough, model), 0.0
	result.Support, result.Coef = make([]int, len(cols)), make([]float64, len(cols))
	for i, b := range beta {
		col := int(cols[i])
		lower, upper := s.space.Constraints.Bounds(col)
		coef := b.Mul(double.Of(d.Scale(col))).Div(double.Of(d.YScale)).Hi
		if !(math.Abs(coef) <= math.MaxFloat64) || (math.Abs(coef) < rounding.LeastNormal && math.Abs(b.Hi)*d.Norm(col) > rounding.Epsilon*math.Sqrt(d.YY)) {
			return 0, fault.Invalid("the coefficient of %v is too extreme for float64: change its units or those of y", d.Describe(col))
		}
		result.Support[i], result.Coef[i] = col, max(lower, min(upper, coef))
		result.AtBound = result.AtBound || math.Abs(b.Hi) >= result.BigM*(1-1e-9)
		rough[i], size = b.Hi, size+math.Abs(b.Hi)*d.Norm(col)
	}
	var squares float64
	switch {
	case d.Loss != nil:
		result.Intercept, squares, err = s.judgeDeviance(model, cols, result.Coef, size)
	case len(cols) > 0 && (size > cancelling*math.Sqrt(max(2*model.Loss, 1e-6*d.YY)) || float64(d.N*len(cols)) < freeRefit/8):
		result.Intercept, squares = d.JudgePrecisely(0, cols, result.Coef)
	default:
		result.Intercept = d.Intercept(cols, result.Coef)
		squares, err = s.squaredResidual(cols, rough)
	}
	result.RSS = d.Unscaled(squares)
	return squares/2 + result.Lambda2*kernel.Dot(rough, rough) + result.Lambda0*model.Weight(), err
}

func (s *session) squaredResidual(cols []int32, coef []float64) (float64, error) {
	d := s.space.Design
	if len(cols) == 0 {
		return d.YY, nil
	}
	residual, err := memory.Scratch(d.Arena, &s.residual, d.N)
	if err != nil {
		return 0, err
	}
	s.space.Set.Residual(0, residual, cols, coef)
	return kernel.LongDot(residual, residual), nil
}

// refine returns coefficients for the same columns, to the last bit where that is worth its time.
func (s *session) refine(cols []int32, rough []float64, model *cd.Model) []double.Float {
	d, beta := s.space.Design, make([]double.Float, len(cols))
	terms := make([]precise.Term, len(cols))
	for i, col := range cols {
		beta[i], terms[i] = double.Of(rough[i]), precise.Term{Index: i, Penalty: s.space.Set.Penalty(int(col)), Guess: rough[i]}
	}
	steps := float64(d.N+len(cols)) * float64(len(cols)*len(cols))
	if steps == 0 || d.Loss != nil || steps > dearRefit || (steps > freeRefit && model.Blur < blurred) || len(cols) > precise.MostColumns {
		return beta
	}
	triangle, err := precise.Factor(d, 0, cols)
	if err != nil { // a stop
		return beta
	}
	fit, ok := triangle.Fit(terms, d.Crew.Stopped)
	if !ok || fit.Loss > model.Loss || slices.Contains(fit.Coef, double.Float{}) {
		return beta
	}
	return fit.Coef
}
