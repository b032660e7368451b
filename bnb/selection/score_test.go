package selection

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"l0bnb/bnb"
)

func TestScoresFollowTheirFormulas(t *testing.T) {
	weights := []float64{1, 3, 0}
	// The means are ¾ and ¾, or 3 and 3.
	links := []float64{math.Log(3), math.Log(3), math.NaN()}
	classes, counts := []float64{1, 0, 7}, []float64{6, 0, -1}
	for _, c := range []struct {
		family  bnb.Family
		measure Measure
		y       []float64
		rows    [2]float64
	}{
		{bnb.Binomial, Deviance, classes, [2]float64{-2 * math.Log(0.75), -2 * math.Log(0.25)}},
		{bnb.Binomial, SquaredError, classes, [2]float64{0.0625, 0.5625}},
		{bnb.Binomial, AbsoluteError, classes, [2]float64{0.25, 0.75}},
		{bnb.Binomial, ErrorRate, classes, [2]float64{0, 1}},
		{bnb.Poisson, Deviance, counts, [2]float64{2 * (6*math.Ln2 - 3), 6}},
		{bnb.Poisson, SquaredError, counts, [2]float64{9, 9}},
		{bnb.Gaussian, Deviance, counts, [2]float64{(6 - links[0]) * (6 - links[0]), links[1] * links[1]}},
	} {
		got, err := c.measure.Score(c.family, c.y, links, weights)
		if want := (c.rows[0] + 3*c.rows[1]) / 4; err != nil || !(math.Abs(got-want) <= 1e-14*want) {
			t.Errorf("measure %d for %v: %v, not %v, and the error %v", c.measure, c.family, got, want, err)
		}
	}
}

func TestASureMistakeHasAFiniteDeviance(t *testing.T) {
	if got, err := Deviance.Score(bnb.Binomial, []float64{0, 1}, []float64{1000, 1000}, nil); got != 1000 {
		t.Errorf("%v, and the error %v", got, err)
	}
}

func TestTheAreaIsTheShareOfPairsOutOfOrderWithTiesAsHalves(t *testing.T) {
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 3))
		y, links, weights := []float64{0, 1}, []float64{0, float64(rng.IntN(2))}, []float64{1, 0.3}
		for levels := 1 + rng.IntN(12); rng.IntN(20) > 0; {
			y, links = append(y, float64(rng.IntN(2))), append(links, float64(rng.IntN(levels)-2))
			weights = append(weights, float64(rng.IntN(3))*math.Exp(2*rng.NormFloat64()))
		}
		var wrong, pairs float64
		for a := range y {
			for b := range y {
				pair := y[a] * (1 - y[b]) * weights[a] * weights[b]
				wrong, pairs = wrong+pair*max(0, min(1, 0.5+links[b]-links[a])), pairs+pair
			}
		}
		given := slices.Clone(links)
		if got, err := AreaAboveCurve.Score(bnb.Binomial, y, given, weights); err != nil || !(math.Abs(got-wrong/pairs) < 1e-12) || !slices.Equal(given, links) {
			t.Errorf("seed %d: %v, not %v, and the error %v", seed, got, wrong/pairs, err)
		}
	}
}

func TestWhatCannotBeScoredIsNamed(t *testing.T) {
	for words, c := range map[string]struct {
		measure    Measure
		family     bnb.Family
		y, weights []float64
	}{
		"only one class":     {AreaAboveCurve, bnb.Binomial, []float64{0, 1}, []float64{0, 1}},
		`not "poisson"`:      {ErrorRate, bnb.Poisson, []float64{0, 1}, nil},
		"y is 2 at row 1":    {Deviance, bnb.Binomial, []float64{0, 2}, nil},
		"y is -1 at row 0":   {Deviance, bnb.Poisson, []float64{-1, 2}, nil},
		"is -1 at row 1":     {Deviance, bnb.Poisson, []float64{1, 2}, []float64{1, -1}},
		"no row of positive": {Deviance, bnb.Poisson, []float64{1, 2}, []float64{0, 0}},
		"3 responses":        {Deviance, bnb.Gaussian, []float64{1, 2, 3}, nil},
	} {
		if _, err := c.measure.Score(c.family, c.y, []float64{0, 1}, c.weights); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("wanted %q, and got %v", words, err)
		}
	}
}
