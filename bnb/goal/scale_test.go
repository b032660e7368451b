package goal

import (
	"math"
	"math/rand/v2"
	"testing"
)

// A finished search seldom shows a fault in LeastIn, since the line was drawn to make it reach the cutoff.
func TestASpanIsBoundedAtEveryWeight(t *testing.T) {
	const columns = 30
	rng := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		rule := Rule{N: 5 + 100*rng.Float64(), Price: 6 * rng.Float64(), Whole: rng.IntN(3) > 0}
		rule.Extended = rule.Whole && rng.IntN(2) == 0
		s := Scale{Criterion: rule.For(Data{YScale: 1, Floor: 1e-11, Columns: columns, Heaviest: columns})}
		from, step := rng.IntN(columns), 1.0
		span := Span{From: float64(from), To: float64(from + rng.IntN(columns-from+1)), LeastLoss: 0.2 * rng.Float64()}
		if !rule.Whole {
			step = 1.0 / 8
		}
		bound, lambda0, score := rng.Float64(), 0.1*rng.Float64(), s.Score(rng.Float64(), span.From)
		least, line := s.LeastIn(span, bound, lambda0), s.line(score, lambda0, span)
		for weight := span.From; weight <= span.To; weight += step {
			if got := s.Score(max(span.LeastLoss, bound-lambda0*weight), weight); got < least {
				t.Fatalf("%+v, %+v: the weight %v can score %v, below the bound %v", rule, span, weight, got, least)
			}
			if got := s.Score(line*(1+1e-12)-lambda0*weight, weight); got < score-1e-9*math.Abs(score) {
				t.Fatalf("%+v, %+v: the weight %v scores %v on the line for %v", rule, span, weight, got, score)
			}
		}
	}
}
