package precise

import (
	"math"
	"slices"

	"l0bnb/core"
	"l0bnb/core/double"
	"l0bnb/core/rounding"
)

// Term is one column of a fit.
type Term struct {
	Index   int // among the triangle's columns
	Penalty core.Penalty
	// Guess is a coefficient near the best one. It only saves time.
	Guess float64
}

// Fit is the least ½‖y − Xβ‖² + λ2‖β‖² within the boxes.
type Fit struct {
	Coef []double.Float // by term
	// Bound is proved. Loss is what the coefficients cost at the most, once they are rounded to float64.
	Bound, Loss float64
	// Rank counts the independent terms that no bound holds.
	Rank int
}

// fitter is an active-set method for bounded least squares, with the ridge as further rows.
//
// At its end the residual ρ is orthogonal to the loose columns, and each held column is pushed against
// its bound, so the dual at ρ is ½‖ρ‖². A column within the grain of the span of the loose ones is
// taken to lie in it. Its u is then zero, which changes the dual by uj·βj.
type fitter struct {
	terms   []Term
	columns [][]double.Float // by term, and then y
	norms   []float64
	beta    []double.Float
	held    []bool

	// After project: what the basis leaves of each column and of the residual, and their weights on it.
	left, weights [][]double.Float
	basis         []int
}

// Fit solves for the terms, which all have the same ridge. It reports false if it does not end, or
// after a stop.
func (t *Triangle) Fit(terms []Term, stopped func() bool) (Fit, bool) {
	f := t.newFitter(terms)
	for range 20 + 5*len(terms) {
		if f.project(); f.step() && !f.release(t.noise) {
			return f.conclude(t.noise), true
		}
		if len(terms) > 32 && stopped() {
			break
		}
	}
	return Fit{}, false
}

func (t *Triangle) newFitter(terms []Term) *fitter {
	count, y := len(terms), t.columns[len(t.columns)-1]
	f := &fitter{terms: terms, beta: make([]double.Float, count), held: make([]bool, count)}
	var ridgeRows []double.Float
	if count > 0 && terms[0].Penalty.Ridge > 0 {
		ridgeRows = make([]double.Float, count)
	}
	for i, term := range terms {
		column, box := t.columns[term.Index], term.Penalty
		f.norms = append(f.norms, math.Sqrt(double.Dot(column, column).Hi))
		if column = slices.Concat(column, ridgeRows); ridgeRows != nil {
			column[len(y)+i] = double.Of(2 * box.Ridge).Sqrt()
		}
		f.columns = append(f.columns, column)
		if f.held[i] = term.Guess == box.Lower || term.Guess == box.Upper; f.held[i] {
			f.beta[i] = double.Of(term.Guess)
		}
	}
	f.columns, f.norms = append(f.columns, slices.Concat(y, ridgeRows)), append(f.norms, math.Sqrt(double.Dot(y, y).Hi))
	f.left, f.weights = make([][]double.Float, count+1), make([][]double.Float, count+1)
	return f
}

// project is modified Gram-Schmidt on the loose columns.
func (f *fitter) project() {
	last := len(f.terms)
	for i, column := range f.columns {
		f.left[i], f.weights[i] = append(f.left[i][:0], column...), f.weights[i][:0]
	}
	for i, b := range f.beta {
		if b.Hi != 0 {
			double.Axpy(f.left[last], b.Neg(), f.columns[i])
		}
	}
	f.basis = f.basis[:0]
	for i := range f.terms {
		squares := double.Dot(f.left[i], f.left[i])
		if f.held[i] || f.dependent(i, squares) {
			continue
		}
		f.basis = append(f.basis, i)
		for j := range f.left {
			if j != i && !slices.Contains(f.basis, j) {
				weight := double.Dot(f.left[i], f.left[j]).Div(squares)
				double.Axpy(f.left[j], weight.Neg(), f.left[i])
				f.weights[j] = append(f.weights[j], weight)
			}
		}
	}
}

func (f *fitter) dependent(i int, squares double.Float) bool {
	return math.Sqrt(squares.Hi) <= rounding.Grain*f.norms[i]
}

// step moves toward the best loose coefficients. It reports that it got there, and else holds one.
func (f *fitter) step() bool {
	step := f.weights[len(f.terms)]
	for at, i := range slices.Backward(f.basis) {
		double.Axpy(step[:at], step[at].Neg(), f.weights[i])
	}
	length, blocker, end := double.Of(1), -1, 0.0
	for at, i := range f.basis {
		bound := math.Copysign(f.terms[i].Penalty.End(step[at].Hi), step[at].Hi)
		// Farther bounds are out of reach, and may overflow.
		if math.Abs(bound-f.beta[i].Hi) <= 2*math.Abs(step[at].Hi) && step[at].Hi != 0 {
			if reach := double.Of(bound).Sub(f.beta[i]).Div(step[at]); reach.Sub(length).Hi < 0 {
				length, blocker, end = reach, i, bound
			}
		}
	}
	for at, i := range f.basis {
		f.beta[i] = f.beta[i].Add(length.Mul(step[at]))
	}
	if blocker >= 0 {
		f.beta[blocker], f.held[blocker] = double.Of(end), true
	}
	return blocker < 0
}

// release lets go of the held column that would gain most, and reports whether there was one.
func (f *fitter) release(noise float64) bool {
	best, most := -1, noise*f.size()
	for i, term := range f.terms {
		squares := double.Dot(f.left[i], f.left[i])
		if !f.held[i] || f.dependent(i, squares) {
			continue
		}
		u := double.Dot(f.left[i], f.left[len(f.terms)]).Hi
		inward := (u > 0 && f.beta[i].Hi < term.Penalty.Upper) || (u < 0 && f.beta[i].Hi > term.Penalty.Lower)
		if along := math.Abs(u) / math.Sqrt(squares.Hi); inward && along > most {
			best, most = i, along
		}
	}
	if best >= 0 {
		f.held[best] = false
	}
	return best >= 0
}

func (f *fitter) size() float64 {
	size := f.norms[len(f.terms)]
	for i, b := range f.beta {
		size += math.Abs(b.Hi) * f.norms[i]
	}
	return size
}

func (f *fitter) conclude(noise float64) Fit {
	residual, size := f.left[len(f.terms)], f.size()
	norm, slack := math.Sqrt(double.Dot(residual, residual).Hi), noise*size
	low, high, moved := max(0, norm*(1-4*rounding.Epsilon)-slack), norm+slack, rounding.Statement*size
	fit := Fit{Coef: f.beta, Bound: low * low / 2, Loss: (high*high + moved*moved) / 2, Rank: len(f.basis)}
	for i, b := range f.beta {
		if !slices.Contains(f.basis, i) {
			// Rounding a loose coefficient costs only its square, since the loss is flat there.
			term := double.Dot(f.left[i], residual).Hi * b.Hi
			fit.Loss += rounding.Statement * math.Abs(term)
			fit.Bound += min(0, term)
		}
	}
	return fit
}
