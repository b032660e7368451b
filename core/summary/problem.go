package summary

import (
	"math"

	"l0bnb/core/double"
	"l0bnb/core/fault"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/rounding"
)

// reduced is the X of a Problem.
type reduced struct {
	matrix.Matrix
	summary *Summary
}

// Of returns the summary that x was made from by Problem, or nil.
func Of(x matrix.Matrix) *Summary {
	if r, ok := matrix.Unnamed(x).(*reduced); ok {
		return r.summary
	}
	return nil
}

// Problem returns a few rows on which, without an intercept, any coefficients have the loss that they have on all rows
// with the best intercept, or with none. It takes the names of outline, which has the columns of X.
func (s *Summary) Problem(outline matrix.Matrix, intercept bool) (x matrix.Matrix, y []float64, err error) {
	_, p := outline.Dims()
	switch {
	case p != s.order-1:
		return nil, nil, fault.Invalid("the rows of X have %d columns, where %d were expected", s.order-1, p)
	case s.Weighted == 0:
		return nil, nil, fault.Invalid("sample_weight is zero in every row: at least one weight must be positive")
	case !(s.Weight > 1e-200 && s.Weight < 1e200):
		return nil, nil, fault.Invalid("the sum of sample_weight must be between 1e-200 and 1e200, not %v", s.Weight)
	}
	n := s.order + 1
	values, names := make([]float64, s.order*n), make([]string, p)
	for col := range s.order {
		if column := values[col*n:][:n]; !s.fill(column, col, intercept) {
			return nil, nil, tooExtreme(outline, col)
		}
	}
	for col := range names {
		names[col] = matrix.Name(outline, col, 0)
	}
	x, err = matrix.WithNames(&reduced{matrix.NewDense(values, 0, n, p, 1, n), s}, names)
	return x, values[p*n:], err
}

// fill leaves zeros for a column of which nothing is left. It reports that the squares of any other were in range.
func (s *Summary) fill(column []float64, col int, intercept bool) bool {
	least, most := s.least[col], s.most[col]
	if (least == 0 && most == 0) || (intercept && !math.IsInf(most, 1) && most-least <= rounding.LastBit*max(most, -least)) {
		return true
	}
	if copy(column, s.Row(col)); !intercept {
		column[s.order] = math.Sqrt(s.Weight) * s.means[col].Hi
	}
	squares := kernel.Dot(column, column)
	return squares > 1e-200 && squares < 1e280
}

func tooExtreme(x matrix.Matrix, col int) error {
	var what any = "y"
	if _, p := x.Dims(); col < p {
		what = matrix.Describe(x, col)
	}
	return fault.Invalid("%v has values that are too extreme to be summed over rows in float64: change its units", what)
}

// Intercept returns the best one for some coefficients.
func (s *Summary) Intercept(cols []int, coef []float64) float64 {
	rest := s.means[s.order-1]
	for i, col := range cols {
		rest = rest.Sub(s.means[col].Mul(double.Of(coef[i])))
	}
	return rest.Hi
}
