package bnb

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// Without a shift, the first two searches do not end within their nodes.

func TestACopiedColumnDoesNotPutTheProofOutOfReach(t *testing.T) {
	pr := planted(seeded(3), 400, 70, 6, 0.2, 2)
	pr.opts.Criterion, pr.opts.NodeLimit = BIC, 3000
	want := pr.solve(t)
	for _, original := range []int{want.Support[0], 69} {
		copied := *pr
		copied.cols = append(slices.Clip(pr.cols), floats.ScaleTo(make([]float64, len(pr.y)), -2, pr.cols[original]))
		if r := copied.solve(t); r.Status != Optimal || math.Abs(r.Objective-want.Objective) > 1e-3 || r.LowerBound > want.Objective+1e-9 {
			t.Errorf("a copy of column %d: %v at %v with the bound %v, and %v without it", original, r.Status, r.Objective, r.LowerBound, want.Objective)
		}
	}
}

func TestFullSetsOfDummiesAreProvedAsContrastsAre(t *testing.T) {
	const rows, factors, levels = 1500, 60, 3
	rng := seeded(4)
	full, contrasts := &problem{opts: DefaultOptions()}, &problem{opts: DefaultOptions()}
	y := make([]float64, rows)
	for factor := range factors {
		dummies := make([][]float64, levels)
		for level := range dummies {
			dummies[level] = make([]float64, rows)
		}
		for i := range y {
			level := rng.IntN(levels)
			if dummies[level][i] = 1; factor < 25 {
				y[i] += 0.3*float64(level) + 0.2*rng.NormFloat64()
			}
		}
		for pr, cols := range map[*problem][][]float64{full: dummies, contrasts: dummies[1:]} {
			pr.y, pr.cols = y, append(pr.cols, cols...)
			pr.opts.ColumnGroups = append(pr.opts.ColumnGroups, slices.Repeat([]int{factor}, len(cols))...)
			pr.opts.Criterion, pr.opts.NodeLimit = BIC, 60
		}
	}
	r, want := full.solve(t), contrasts.solve(t)
	if r.Status != Optimal || math.Abs(r.Objective-want.Objective) > 1e-3 || !slices.Equal(r.SelectedGroups, want.SelectedGroups) {
		t.Errorf("%v with %v at %v, and contrasts give %v at %v", r.Status, r.SelectedGroups, r.Objective, want.SelectedGroups, want.Objective)
	}
}

func TestEBICTellsWhenItsOwnLimitIsReached(t *testing.T) {
	pr := planted(seeded(1), 30, 40, 0, 0, 0.1)
	pr.opts.Criterion = EBIC
	if r := pr.solve(t); r.Size == r.K || r.Note != "" {
		t.Errorf("noise gives the size %d of %d, and the note %q", r.Size, r.K, r.Note)
	}
	for j := range 8 {
		floats.AddScaled(pr.y, math.Pow(3, float64(j+1)), pr.cols[j])
	}
	r := pr.solve(t)
	if r.Size != r.K || !strings.Contains(r.Note, "Set k") {
		t.Errorf("the size %d of %d has the note %q", r.Size, r.K, r.Note)
	}
	if pr.opts.K = []int{r.K}; strings.Contains(pr.solve(t).Note, "Set k") {
		t.Error("a k that the user has set gets the note too")
	}
}
