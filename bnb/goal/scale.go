package goal

import (
	"math"

	"l0bnb/core/rounding"
)

// Scale scores a set from its loss and its weight: by loss + Lambda0·weight, or by a criterion.
type Scale struct {
	Lambda0   float64
	Criterion *Criterion
	// GapTol is relative, but absolute for a criterion. Floor is the difference in loss that counts as none.
	GapTol, Floor float64
}

// Span is the range of weights that one tree is to cover.
type Span struct {
	From, To float64
	// LeastLoss bounds the loss of every set, and Elsewhere the scores of the sets of other weights.
	LeastLoss, Elsewhere float64
}

// Holds reports that a weight is in the span.
func (s Span) Holds(weight float64) bool { return weight >= s.From && weight <= s.To }

// Score returns that of a set.
func (s *Scale) Score(loss, weight float64) float64 {
	if s.Criterion != nil {
		return s.Criterion.Score(loss, weight)
	}
	return loss + s.Lambda0*weight
}

// Least is Score rounded down.
func (s *Scale) Least(loss, weight float64) float64 {
	if s.Criterion != nil {
		return s.Criterion.Score(loss, weight) - s.Criterion.rounding(loss, weight)
	}
	return (loss + s.Lambda0*weight) * (1 - rounding.Sum(2))
}

func (s *Scale) floor() float64 {
	if s.Criterion != nil {
		return s.Criterion.Resolution()
	}
	return s.Floor
}

// Tolerance returns how far below a score a bound may be.
func (s *Scale) Tolerance(score float64) float64 {
	if s.Criterion != nil {
		return 0.75 * max(s.GapTol, s.floor())
	}
	return score - within(score, s.GapTol, s.Floor)
}

// line returns the least loss + lambda0·weight at which no set of a span is below a score. The loss that has that
// score is convex in the weight, so it stays under any line that is above it at both ends.
func (s *Scale) line(score, lambda0 float64, span Span) float64 {
	if s.Criterion == nil {
		return score
	}
	return max(s.Criterion.Loss(score, span.From)+lambda0*span.From, s.Criterion.Loss(score, span.To)+lambda0*span.To)
}

// LeastIn bounds the scores of a span's sets, given that loss + lambda0·weight is at least bound. The score is
// concave in the weight along that line, and again along the least loss, so it is least at an end or where they meet.
func (s *Scale) LeastIn(span Span, bound, lambda0 float64) float64 {
	if s.Criterion == nil || math.IsInf(bound, 1) {
		return bound
	}
	lowest := max(span.LeastLoss, s.Criterion.LeastLoss)
	least := func(weight float64) float64 {
		return s.Least(max(lowest, bound*(1-rounding.Sum(2))-lambda0*weight), weight)
	}
	result := min(least(span.From), least(span.To))
	if meeting := (bound - lowest) / lambda0; span.Holds(meeting) && s.Criterion.Whole {
		result = min(result, least(math.Floor(meeting)), least(math.Ceil(meeting)))
	} else if span.Holds(meeting) {
		result = min(result, s.Least(lowest, meeting))
	}
	return result
}
