package selection

import (
	"math"
	"strings"
	"testing"
)

func TestFoldsCountByTheirWeights(t *testing.T) {
	for _, unit := range []float64{1, 1e200} {
		choice, err := Choose([]float64{unit, 2 * unit, math.NaN(), 5 * unit}, []float64{2, 1, 0, 1}, []float64{0})
		if err != nil {
			t.Fatal(err)
		}
		mean := (2*1 + 2 + 5) / 4.0
		variance := (2*1.25*1.25 + 0.25*0.25 + 2.75*2.75) / 4
		if !near(choice.Mean[0], mean*unit) || !near(choice.StandardError[0], math.Sqrt(variance/2)*unit) {
			t.Errorf("in units of %v: %+v", unit, choice)
		}
	}
}

func TestChoosePicksTheBestAndTheSimplestNearIt(t *testing.T) {
	nan := math.NaN()
	for _, c := range []struct {
		name               string
		losses, complexity []float64
		best, oneSE        int
	}{
		{"the best one's error sets the reach", []float64{0, 2.9, 1, 7, 2.9, 3}, []float64{1, 2, 3}, 2, 1},
		{"complexity need not be in order", []float64{1, 2.5, 2.9, 3, 2.5, 2.9}, []float64{3, 1, 2}, 0, 1},
		{"equal means go to the simplest", []float64{1, 1, 1, 1}, []float64{5, 4}, 1, 1},
		{"equal complexity goes to the least mean", []float64{2.9, 2.5, 1, 2.9, 2.5, 3}, []float64{1, 1, 2}, 2, 1},
		{"a failed candidate is never chosen", []float64{nan, 4, 0, 6}, []float64{1, 2}, 1, 1},
		{"one fold leaves no reach", []float64{1.01, 1}, []float64{1, 2}, 1, 1},
	} {
		weights := []float64{1, 1}[:len(c.losses)/len(c.complexity)]
		choice, err := Choose(c.losses, weights, c.complexity)
		if err != nil || choice.Best != c.best || choice.OneSE != c.oneSE {
			t.Errorf("%s: got %+v, %v", c.name, choice, err)
		}
	}
}

func TestChooseNamesWhatIsWrong(t *testing.T) {
	for words, c := range map[string][3][]float64{
		"0 candidates":    {nil, {1}, nil},
		"3 losses":        {{1, 2, 3}, {1, 1}, {1}},
		"one is -1":       {{1, 2}, {1, -1}, {1}},
		"one is NaN":      {{1, 2}, {1, math.NaN()}, {1}},
		"positive weight": {{1, 2}, {0, 0}, {1}},
		"no candidate":    {{1, math.Inf(1)}, {1, 1}, {1}},
	} {
		if _, err := Choose(c[0], c[1], c[2]); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("wanted an error with %q, got %v", words, err)
		}
	}
}

func TestTheFinalModelGetsMoreNodesThanAFold(t *testing.T) {
	fold, _ := Default("node_limit")
	final, _ := Default("final_node_limit")
	if fold[0] <= 0 || final[0] <= fold[0] {
		t.Errorf("a fold gets %v nodes and the final model %v", fold, final)
	}
}
