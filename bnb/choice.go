package bnb

import (
	"math"
	"slices"
	"strconv"

	"l0bnb/bnb/goal"
	"l0bnb/bnb/grid"
	"l0bnb/bnb/internal/sample"
	"l0bnb/core/fault"
	"l0bnb/core/matrix"
	"l0bnb/core/units"
)

// Criterion is an information criterion: n·log(RSS/n), or the deviance of another family than Gaussian, plus a price for each coefficient.
type Criterion int

// The criteria.
const (
	NoCriterion Criterion = iota
	AIC                   // a price of 2
	BIC                   // a price of log n
	EBIC                  // BIC, plus twice the log of the number of models of the size
	ByPrice               // Options.CriterionPrice
)

func (c Criterion) String() string {
	if c < NoCriterion || c > ByPrice {
		return strconv.Itoa(int(c))
	}
	return [...]string{"", "aic", "bic", "ebic", "price"}[c]
}

// mostBest keeps the upkeep of a list small beside the search.
const mostBest = 10_000

// choosesSets reports that a model is a set of units, and not just its nonzeros.
func (o *Options) choosesSets() bool {
	return o.Criterion != NoCriterion || o.NBest != Unset || o.ColumnGroups != nil || o.Hierarchy || o.PenaltyFactor != nil
}

func (o *Options) namesPoints() bool {
	return len(o.Lambda0) > 0 || len(o.K) > 0 || o.Criterion != NoCriterion
}

// dropDefaultRidge makes zero the default of Lambda2 under a criterion.
func (o *Options) dropDefaultRidge() {
	if o.Criterion != NoCriterion && len(o.Lambda2) == 1 && &o.Lambda2[0] == o.defaultLambda2 && o.Lambda2[0] == defaultLambda2 {
		o.Lambda2 = []float64{0}
	}
}

// capEBIC sets the largest size where any data would be fitted exactly, and reports that it has.
func (o *Options) capEBIC(x matrix.Matrix, u *units.Units) (capped bool) {
	if capped = o.Criterion == EBIC && len(o.K) == 0 && o.fitsAnything(x); capped {
		_, p := x.Dims()
		trusted := sample.TrustedSize(o.observations(x), p)
		o.K = []int{max(trusted, len(u.Included)+len(u.Required))}
	}
	return capped
}

// fitsAnything reports that there are no more rows than columns to choose from, the intercept's among them.
func (o *Options) fitsAnything(x matrix.Matrix) bool {
	_, p := x.Dims()
	if o.Intercept {
		p++
	}
	return float64(p-len(distinct(o.Exclude))) >= o.countRows(x, false)
}

func (o *Options) checkChoice(x matrix.Matrix) error {
	switch {
	case o.NBest != Unset && (o.NBest < 1 || o.NBest > mostBest):
		return require(false, "n_best", "from 1 to "+strconv.Itoa(mostBest), o.NBest)
	case o.NBest != Unset && !o.namesPoints():
		return fault.Invalid("n_best needs criterion, k or lambda_0 to rank the models by")
	case o.PenaltyFactor != nil && len(o.K) > 0 && len(o.Lambda0) == 0 && o.Criterion == NoCriterion:
		return fault.Invalid("penalty_factor multiplies lambda_0, so it does nothing with k alone: set lambda_0 or criterion too")
	case o.Criterion == NoCriterion:
		return nil
	case o.Criterion < NoCriterion || o.Criterion > ByPrice:
		return require(false, "criterion", "a known one", o.Criterion)
	case len(o.Lambda0) > 0:
		return fault.Invalid("criterion takes the place of lambda_0: give only one of them")
	case slices.ContainsFunc(o.Lambda2, func(lambda2 float64) bool { return lambda2 != 0 }):
		return fault.Invalid("a criterion belongs to the unshrunken fit, so lambda_2 must be 0 with criterion, not %v", slices.Max(o.Lambda2))
	case o.Criterion == EBIC && o.PenaltyFactor != nil:
		return fault.Invalid(`criterion "ebic" counts models by their size, so it cannot take penalty_factor: use "bic" or a number`)
	case len(o.K) == 0 && o.Criterion != EBIC && o.fitsAnything(x):
		return fault.Invalid("X has no more rows than columns, counting any intercept, so some large model fits exactly, " +
			`and this criterion would prefer it. Set k, the largest size to consider, or use criterion "ebic"`)
	case o.Criterion == ByPrice:
		return require(o.CriterionPrice >= 0 && o.CriterionPrice <= 1e100, "criterion", "finite and not negative", o.CriterionPrice)
	}
	return nil
}

// units returns what the search chooses among, or nil where that is plain columns under squared error.
func (o *Options) units(x matrix.Matrix) (*units.Units, error) {
	if !o.choosesSets() && o.Family == Gaussian {
		return nil, nil
	}
	u, err := units.New(x, units.Spec{
		Groups: o.ColumnGroups, Factors: o.PenaltyFactor, Hierarchy: o.Hierarchy, Parents: o.Parents, Include: o.Include, Exclude: o.Exclude,
	})
	if err != nil {
		return nil, err
	}
	what := "columns"
	if o.ColumnGroups != nil {
		what = "groups"
	}
	if least := len(u.Included) + len(u.Required); len(o.K) > 0 && slices.Min(o.K) < least {
		if len(u.Required) > 0 {
			what += ", with the parents that hierarchy adds"
		}
		return nil, fault.Invalid("include has %d %s, which is more than k = %d", least, what, slices.Min(o.K))
	}
	return u, nil
}

func (o *Options) choice(x matrix.Matrix) grid.Choice {
	choice := grid.Choice{Length: max(1, o.NBest), Exact: o.NBest != Unset && len(o.Lambda0) == 0 && o.Criterion == NoCriterion}
	if o.Criterion != NoCriterion {
		n := o.observations(x)
		prices := map[Criterion]float64{AIC: 2, BIC: math.Log(n), EBIC: math.Log(n), ByPrice: o.CriterionPrice}
		choice.Rule = &goal.Rule{
			N: n, Price: prices[o.Criterion], Extended: o.Criterion == EBIC, Intercept: o.Intercept, Whole: o.PenaltyFactor == nil,
			Deviance: o.Family != Gaussian,
		}
	}
	return choice
}
