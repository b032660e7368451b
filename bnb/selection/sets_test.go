package selection

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"l0bnb/bnb"
)

var (
	pairs   = []int{0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5}
	factors = []float64{1, 1, 2, 2, 0.5, 0.5, 1, 1, 3, 3, 1, 1}
)

func TestACriterionsObjectiveIsTheResultsOwn(t *testing.T) {
	x, y := planted(3, 1)
	for criterion, of := range map[bnb.Criterion]func(*bnb.Result) float64{bnb.AIC: AIC, bnb.BIC: BIC, bnb.EBIC: EBIC} {
		for name, set := range map[string]func(*bnb.Options){
			"plain":      func(*bnb.Options) {},
			"raw":        func(o *bnb.Options) { o.Intercept, o.Normalize = false, false },
			"counts":     func(o *bnb.Options) { o.SampleWeight = repeated(3) },
			"precisions": func(o *bnb.Options) { o.SampleWeight, o.WeightsAreCounts = repeated(3), false },
			"groups":     func(o *bnb.Options) { o.ColumnGroups, o.Include = pairs, []int{11} },
			"signs":      func(o *bnb.Options) { o.Lower = []float64{0} },
			"big_m":      func(o *bnb.Options) { o.BigM = 0.2 },
		} {
			found := solve(t, Prices, x, y, func(o *bnb.Options) {
				o.Criterion, o.Lambda2, o.NBest = criterion, []float64{0}, 5
				set(o)
			})
			for _, r := range found.Results {
				// A result's own criterion is that of the fit with no big_m, which is better where that binds.
				if excess := r.Objective - of(r); (r.AtBound && !(excess > 0)) || (!r.AtBound && !(math.Abs(excess) <= 1e-8)) {
					t.Errorf("%v, %s: rank %d has the objective %v and the criterion %v", criterion, name, r.Rank, r.Objective, of(r))
				}
			}
			if len(found.Results) != 5 {
				t.Errorf("%v, %s: %d results", criterion, name, len(found.Results))
			}
		}
	}
}

func TestListsAndCriteriaHaveNoEmptyModelAndNoEdge(t *testing.T) {
	x, y := planted(6, 0.1)
	for name, set := range map[string]func(*bnb.Options){
		"criterion": func(o *bnb.Options) { o.Criterion, o.Lambda2 = bnb.BIC, []float64{0} },
		"n_best":    func(o *bnb.Options) { o.NBest = 2 },
	} {
		found := solve(t, Prices, x, y, func(o *bnb.Options) { o.K = []int{1, 2, 3}; set(o) })
		if found.Empty != nil || len(found.EdgeWarnings) != len(found.Results) || strings.Join(found.EdgeWarnings, "") != "" {
			t.Errorf("%s: the empty model %v and the warnings %q", name, found.Empty, found.EdgeWarnings)
		}
		for _, grid := range []Grid{SizesForCV, SizesForEBIC} {
			opts := bnb.DefaultOptions()
			set(&opts)
			if _, err := grid.Solve(context.Background(), x, y, opts); err == nil || !strings.Contains(err.Error(), name) {
				t.Errorf("%s on a grid of sizes: %v", name, err)
			}
		}
	}
}

func TestAGridOfSizesCountsGroups(t *testing.T) {
	x, y := planted(3, 1)
	results := solve(t, SizesForCV, x, y, func(o *bnb.Options) { o.ColumnGroups, o.Include, o.Exclude = pairs, []int{0, 1}, []int{4} }).Results
	var sizes []int
	for _, r := range results {
		sizes = append(sizes, r.K)
	}
	if !slices.Equal(sizes, []int{1, 2, 3, 4, 5}) {
		t.Errorf("six groups, with one included and one excluded, have the sizes %v", sizes)
	}
}

func TestGridsWithFactorsTryPrices(t *testing.T) {
	x, y := planted(3, 1)
	prices := func(grid Grid, heldOut int) (values []float64) {
		found := solve(t, grid, x, y, func(o *bnb.Options) {
			o.PenaltyFactor, o.SampleWeight, o.MaxNonzeros = factors, repeated(1), 4
			clear(o.SampleWeight[heldOut : heldOut+10])
		})
		for _, r := range found.Results {
			if values = append(values, r.Lambda0); r.Size > 4 || (grid == SizesForCV && r.K != 4) {
				t.Errorf("a model of size %d at k = %d", r.Size, r.K)
			}
		}
		return values
	}
	if first, second := prices(SizesForCV, 0), prices(SizesForCV, 30); len(first) < 2 || slices.Min(first) <= 0 || !slices.Equal(first, second) {
		t.Errorf("two folds try %v and %v", first, second)
	}
	if got, want := prices(SizesForEBIC, 0), prices(Prices, 0); len(want) < 2 || !slices.Equal(got, want) {
		t.Errorf("the grid for EBIC tries %v, and the automatic path %v", got, want)
	}
}
