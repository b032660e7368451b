package bnb

import (
	"math"
	"slices"

	"l0bnb/bnb/internal/sample"
	"l0bnb/cd"
	"l0bnb/core/design"
	"l0bnb/core/matrix"
	"l0bnb/core/rounding"
	"l0bnb/core/summary"
)

// X may be the few rows that package summary has made of many. They are centred and weighted already, and their number
// says nothing. All that depends on the rows as they were goes through the functions here.

// observations returns the n of the criteria.
func (o *Options) observations(x matrix.Matrix) float64 { return o.countRows(x, o.WeightsAreCounts) }

// countRows counts those of positive weight, or their copies if the weights may be and are counts.
func (o *Options) countRows(x matrix.Matrix, weightsAreCounts bool) float64 {
	n, _ := x.Dims()
	switch rows := summary.Of(x); {
	case rows == nil:
		return sample.Observations(n, o.SampleWeight, weightsAreCounts)
	case weightsAreCounts && !rows.Fractional:
		return rows.Weight
	default:
		return float64(rows.Weighted)
	}
}

// restoreCounts gives a design on a summary those of the rows.
func (s *session) restoreCounts(d *design.Design) {
	if s.rows != nil {
		d.Weight, d.Rank = s.rows.Weight, s.rows.Weighted-int(bit(s.opts.Intercept))
	}
}

// restoreIntercept is for a result that has its coefficients.
func (s *session) restoreIntercept(result *Result) {
	if s.rows != nil && s.opts.Intercept {
		result.Intercept = s.rows.Intercept(result.Support, result.Coef)
	}
}

func (s *session) hasWholeWeights() bool {
	if s.rows != nil {
		return !s.rows.Fractional
	}
	return !slices.ContainsFunc(s.opts.SampleWeight, func(weight float64) bool { return weight != math.Floor(weight) })
}

// A summary is exact for data that is off by rounding.Summary. So each fit's residual is off by that times the length of its
// coefficients, which matters where columns nearly depend on one another. The rows themselves are out of reach, so the bound
// gives way, and a gap remains where the summary cannot decide.

// summaryShare is the share of gap_tol that the search uses, which leaves the rest for that.
const summaryShare = 0.9

// measureSummary finds how long the coefficients of any fit can be, on columns of unit norm.
func (s *session) measureSummary(x matrix.Matrix, y []float64) {
	if s.rows == nil {
		return
	}
	w := s.space
	w.GapTol *= summaryShare
	usable := func(col int) bool { return !w.Constraints.Exclude[int32(col)] }
	s.blur = summaryBlur{anyFit: summary.Amplification(x, usable, w.Clock.Interrupted), leastResidual: s.rows.LeastResidual(y)}
}

// summaryBlur holds shares of ‖y‖.
type summaryBlur struct{ anyFit, stated, leastResidual float64 }

// noteModel covers a model whose columns depend on one another more closely than those that Amplification has kept.
func (s *session) noteModel(model *cd.Model) {
	d, squares := s.space.Design, 0.0
	for i := 0; s.rows != nil && i < len(model.Cols); i++ {
		size := model.Coef[i] * d.Norm(int(model.Cols[i]))
		squares += size * size / d.YY
	}
	s.blur.stated = max(s.blur.stated, math.Sqrt(squares))
}

// onTheRows turns a bound on the summary into one on the rows. It allows as much again for the error of the objective.
func (s *session) onTheRows(bound float64) float64 {
	d, length := s.space.Design, s.blur.anyFit
	if s.rows == nil || d.YY == 0 || math.IsInf(bound, 0) {
		return bound
	}
	if ridge := slices.Min(s.opts.Lambda2); ridge > 0 && d.MaxNorm > 0 {
		length = min(length, d.MaxNorm/math.Sqrt(2*ridge))
	}
	off := 2 * rounding.Summary * (1 + max(length, s.blur.stated))
	if rule := s.choice.Rule; rule != nil {
		// No criterion counts a loss below the floor, and none is above the empty model's.
		floor := math.Sqrt(2 * rounding.Floor)
		least := max(floor, s.blur.leastResidual)
		return bound + 2*rule.N*math.Log(max(floor, 1-off/least))
	}
	return max(0, bound-min(1, off)*math.Sqrt(2*bound*d.YY))
}
