package selection

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/integrate"
	"gonum.org/v1/gonum/stat"

	"l0bnb/bnb"
	"l0bnb/core/fault"
	"l0bnb/core/loss"
)

// Means replaces linear predictors, such as those of Predict, by the responses that they expect.
func Means(family bnb.Family, links []float64) {
	for i, link := range links {
		links[i] = loss.Family(family).Mean(link)
	}
}

// Measure is a way to score predictions. Less is better.
type Measure int

// The measures. The last two are for Binomial alone.
const (
	Deviance Measure = iota // for Gaussian, the squared error
	SquaredError
	AbsoluteError
	ErrorRate
	AreaAboveCurve // one less the AUC
)

// Score returns the weighted mean loss of linear predictors. A binomial y is 0 or 1, and weights may be nil. Rows of no
// weight are not read.
func (m Measure) Score(family bnb.Family, y, links, weights []float64) (float64, error) {
	if len(links) != len(y) || (weights != nil && len(weights) != len(y)) {
		return 0, fault.Invalid("there are %d responses, %d predictions and %d weights", len(y), len(links), len(weights))
	}
	if m >= ErrorRate && family != bnb.Binomial {
		return 0, fault.Invalid(`the error rate and the AUC need family "binomial", not %q`, family)
	}
	var rows scoredRows
	for i, value := range y {
		weight := 1.0
		if weights != nil {
			weight = weights[i]
		}
		switch {
		case weight == 0:
		case !(weight > 0) || !isFinite(weight):
			return 0, fault.Invalid("a weight must be finite and not negative, but is %v at row %v", weight, fault.Position(i))
		case (family == bnb.Binomial && value != 0 && value != 1) || (family == bnb.Poisson && value < 0):
			return 0, fault.Invalid("y is %v at row %v, which family %q cannot score", value, fault.Position(i), family)
		default:
			rows.links, rows.weights, rows.events = append(rows.links, links[i]), append(rows.weights, weight), append(rows.events, value == 1)
			rows.losses = append(rows.losses, m.ofRow(loss.Family(family), value, links[i]))
		}
	}
	if len(rows.losses) == 0 {
		return 0, fault.Invalid("there is no row of positive weight to score")
	}
	mean := stat.Mean(rows.losses, rows.weights)
	if m != AreaAboveCurve || math.IsNaN(mean) {
		return mean, nil
	}
	return rows.areaAboveCurve()
}

func (m Measure) ofRow(family loss.Family, y, link float64) float64 {
	switch {
	case m == Deviance || math.IsNaN(link):
		return family.Deviance(y, link)
	case m == SquaredError:
		return math.Pow(y-family.Mean(link), 2)
	case m == AbsoluteError:
		return math.Abs(y - family.Mean(link))
	case (link > 0) != (y == 1):
		return 1
	}
	return 0
}

type scoredRows struct {
	links, weights, losses []float64
	events                 []bool
}

func (r scoredRows) areaAboveCurve() (float64, error) {
	if !slices.Contains(r.events, !r.events[0]) {
		return 0, fault.Invalid("the held-out rows have only one class, so they have no AUC: use fewer folds, or score by deviance")
	}
	stat.SortWeightedLabeled(r.links, r.events, r.weights)
	hits, falseAlarms, _ := stat.ROC(nil, r.links, r.events, r.weights)
	slices.Sort(falseAlarms) // rounding may have swapped equal neighbours
	return 1 - integrate.Trapezoidal(falseAlarms, hits), nil
}
