package bnb

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"l0bnb/cd"
	"l0bnb/cd/block"
	"l0bnb/cd/glm"
	"l0bnb/core"
	"l0bnb/core/double"
	"l0bnb/core/fault"
	"l0bnb/core/kernel"
	"l0bnb/core/loss"
	"l0bnb/core/memory"
)

// Family is the distribution of the response. The loss is half its deviance.
type Family int

// The families.
const (
	Gaussian = Family(loss.Gaussian) // squared error
	Binomial = Family(loss.Binomial) // logistic: y has two whole values, of which the greater is the event
	Poisson  = Family(loss.Poisson)  // log-linear: y is not negative
)

func (f Family) String() string {
	if f < Gaussian || f > Poisson {
		return strconv.Itoa(int(f))
	}
	return [...]string{"gaussian", "binomial", "poisson"}[f]
}

// checkResponse comes after that of the weights.
func (o *Options) checkResponse(y []float64) error {
	if o.Family < Gaussian || o.Family > Poisson {
		return require(false, "family", "a known one", o.Family)
	}
	if o.Offset != nil && len(o.Offset) != len(y) {
		return fault.Invalid("X has %d rows but offset has %d values", len(y), len(o.Offset))
	}
	for row, value := range o.Offset {
		const mostLink = 1e6
		switch {
		case math.IsNaN(value) || math.IsInf(value, 0):
			return fault.Invalid("offset has %s at row %v: drop such rows, as those with an exposure of zero", fault.NotFinite(value), fault.Position(row))
		case o.Family != Gaussian && math.Abs(value) > mostLink:
			return fault.Invalid("offset is %g at row %v, but must be on the scale of the link, such as the logarithm of an exposure", value, fault.Position(row))
		}
	}
	if o.Family == Gaussian {
		return nil
	}
	return loss.Family(o.Family).Check(y, o.SampleWeight)
}

// response returns y less the offset, where that is all that an offset does.
func (o *Options) response(y []float64, arena *memory.Arena) ([]float64, error) {
	if o.Family != Gaussian || o.Offset == nil {
		return y, nil
	}
	rest, err := memory.Make[float64](arena, len(y))
	for i := range rest {
		rest[i] = y[i] - o.Offset[i]
	}
	return rest, err
}

// judgeDeviance returns the best intercept for a model's coefficients as they are stated, and their standardised
// deviance. size is the sum of the norms of its terms.
func (s *session) judgeDeviance(model *cd.Model, cols []int32, stated []float64, size float64) (intercept, deviance float64, err error) {
	const cancelling = 100
	d := s.space.Design
	if len(cols) == 0 && model.Shift == 0 {
		return d.Intercept(nil, nil), d.YY, nil
	}
	space, err := memory.Scratch(d.Arena, &s.residual, 3*d.N)
	if err != nil {
		return 0, 0, err
	}
	fit, residual, curvature := space[:d.N], space[d.N:2*d.N], space[2*d.N:]
	lossAt := func(move float64) float64 {
		return s.space.Set.Misfit(0, residual, curvature, model.Cols, model.Coef, model.Shift+move)
	}
	if size*math.Sqrt(d.Loss.Curvature) > cancelling*math.Sqrt(d.YY) {
		beta := []double.Float{double.Of(model.Shift).Mul(double.Of(d.YScale))}
		for i, col := range cols {
			beta = append(beta, double.Of(stated[i]).Mul(double.Of(d.YScale)).Div(double.Of(d.Scale(int(col)))))
		}
		d.CombinePrecisely(0, fit, cols, beta)
		lossAt = func(move float64) float64 { return d.Loss.Evaluate(fit, move, residual, curvature) }
	}
	// A fit may have ended early, and rounding its coefficients moves their best intercept too.
	const mostSteps, negligible = 40, 1e-20
	move, least := 0.0, lossAt(0)
	for count := 0; count < mostSteps && d.Centred(); count++ {
		pull := kernel.Dot(d.Loss.Unit, residual)
		step := pull / d.Loss.UnitCurvature(curvature)
		if !(pull*step > negligible*d.YY) {
			break
		}
		next := move + max(-1, min(1, step/d.Loss.Scale))
		value := lossAt(next)
		if !(value < least) {
			break
		}
		move, least = next, value
	}
	return d.ShiftedIntercept(cols, stated, double.Sum(model.Shift, move)), 2 * least, nil
}

// fillUnshrunken is fillPlainFits for a deviance. It also finds out whether the model's columns separate.
func (s *session) fillUnshrunken(result *Result, model *cd.Model, cols []int32) {
	set := s.space.Set
	fitter, ok := s.space.Kits[0].SetFitter().(*glm.Fitter)
	if !ok || set.Add(cols) != nil {
		return
	}
	defer func(problem core.Problem) { set.Problem = problem }(set.Problem)
	set.Problem = core.Unconstrained(0)
	plain, err := fitter.Fit(block.Holding(set, cols), model.Start(), math.Inf(1))
	if err != nil {
		return
	}
	result.UnshrunkenRSS = min(result.RSS, s.space.Design.Unscaled(2*plain.Loss))
	if result.Lambda2 == 0 && !result.AtBound {
		result.Separated, _ = fitter.Separates()
	}
}

func (s *session) noteSeparation(result *Result) {
	if !result.Separated {
		return
	}
	what := "some rows of one class from all of the other"
	if s.opts.Family == Poisson {
		what = "some zero counts from the positive ones"
	}
	advice := "Set lambda_2 above zero, or big_m, for coefficients that can be read."
	if s.opts.Criterion != NoCriterion {
		advice = "Refit these columns with lambda_2 above zero for coefficients that can be read."
	}
	result.Note = strings.TrimSpace(result.Note + " The model's columns separate " + what + ", so larger coefficients always fit " +
		"better and none are best. These are within rounding of the least deviance, and the bound holds. " + advice)
}

// withoutZeros turns a set into the model of its nonzeros.
func (s *session) withoutZeros(set *cd.Model) *cd.Model {
	model := *set
	model.Chosen, model.Size = nil, 0
	for _, col := range model.Cols {
		if _, included := slices.BinarySearch(s.units.Included, col); !included {
			model.Size++
		}
	}
	return &model
}
