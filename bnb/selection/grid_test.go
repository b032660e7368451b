package selection

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"l0bnb/bnb"
	"l0bnb/core/matrix"
)

const rows, columns = 60, 12

// planted returns data in which the first few columns matter, each less than the one before.
func planted(few int, noise float64) (matrix.Matrix, []float64) {
	random := rand.New(rand.NewPCG(1, 2))
	values, y := make([]float64, rows*columns), make([]float64, rows)
	for i := range y {
		y[i] = 3 + noise*random.NormFloat64()
		for j := range columns {
			values[j*rows+i] = random.NormFloat64()
			if j < few {
				y[i] += values[j*rows+i] * math.Pow(0.8, float64(j))
			}
		}
	}
	return matrix.NewDense(values, 0, rows, columns, 1, rows), y
}

func solve(t *testing.T, grid Grid, x matrix.Matrix, y []float64, set func(*bnb.Options)) Candidates {
	t.Helper()
	opts := bnb.DefaultOptions()
	opts.Threads, opts.MaxNonzeros = 1, grid.DefaultMaxNonzeros(x, nil, true)
	set(&opts)
	found, err := grid.Solve(context.Background(), x, y, opts)
	if err != nil {
		t.Fatal(err)
	}
	return found
}

func repeated(weight float64) []float64 { return slices.Repeat([]float64{weight}, rows) }

func TestAGridOfSizesRunsFromTheIncludedToTheUsable(t *testing.T) {
	x, y := planted(3, 1)
	for _, c := range []struct {
		set         func(*bnb.Options)
		least, most int
	}{
		{func(*bnb.Options) {}, 0, columns},
		{func(o *bnb.Options) { o.Include, o.Exclude = []int{4, 2, 4}, []int{7, 7} }, 2, columns - 1},
		{func(o *bnb.Options) { o.MaxNonzeros = 3 }, 0, 3},
		{func(o *bnb.Options) { o.MaxNonzeros, o.Include = 1, []int{0, 1} }, 2, 2},
		{func(o *bnb.Options) { o.MaxNonzeros, o.K = 1, []int{4, 5} }, 4, 5},
	} {
		results := solve(t, SizesForCV, x, y, c.set).Results
		if len(results) != c.most-c.least+1 || results[0].K != c.least || results[len(results)-1].K != c.most {
			t.Errorf("%d sizes from %d, not %d to %d", len(results), results[0].K, c.least, c.most)
		}
	}
}

func TestOnlyWeightsThatAreCountsSetN(t *testing.T) {
	x, y := planted(3, 1)
	halfLeftOut := slices.Concat(repeated(0.5)[:rows/2], make([]float64, rows/2))
	for _, c := range []struct {
		weights []float64
		n       float64
	}{{nil, rows}, {repeated(1.0 / rows), rows}, {repeated(2.5), rows}, {repeated(2), 2 * rows}, {halfLeftOut, rows / 2}} {
		result := solve(t, Prices, x, y, func(o *bnb.Options) { o.K, o.SampleWeight = []int{2}, c.weights }).Results[0]
		if n := Observations(result); n != c.n || !near(BIC(result)-AIC(result), 3*(math.Log(c.n)-2)) {
			t.Errorf("n is %v, not %v", n, c.n)
		}
		if most, want := SizesForEBIC.DefaultMaxNonzeros(x, c.weights, true), min(20, int(c.n/(1+math.Log(columns)))); most != want {
			t.Errorf("with n = %v the sizes end at %d, not %d", c.n, most, want)
		}
	}
	if most := SizesForEBIC.DefaultMaxNonzeros(x, repeated(2), false); most != 17 {
		t.Errorf("weights that are not counts let the sizes run to %d", most)
	}
}

func TestTheRidgeIsNoMisfit(t *testing.T) {
	x, y := planted(3, 0.1)
	fits := solve(t, Prices, x, y, func(o *bnb.Options) { o.K, o.Lambda2 = []int{3}, []float64{0, 0.3} }).Results
	for i, criterion := range []func(*bnb.Result) float64{AIC, BIC, EBIC, Cp, AdjustedR2} {
		if plain, ridge := criterion(fits[0]), criterion(fits[1]); !near(ridge, plain) {
			t.Errorf("criterion %d is %v without the ridge and %v with it", i, plain, ridge)
		}
	}
}

func TestWarningsLieAtTheEdgesAndNameTheOption(t *testing.T) {
	x, y := planted(8, 0.1)
	_, exact := planted(2, 0)
	const raise = "Raise max_nonzeros"
	for name, c := range map[string]struct {
		grid        Grid
		y           []float64
		set         func(*bnb.Options)
		first, last string
	}{
		"a path cut short":      {Prices, y, func(o *bnb.Options) { o.MaxNonzeros = 4 }, "", raise},
		"a whole path":          {Prices, y, func(o *bnb.Options) { o.MaxNonzeros = columns }, "", ""},
		"all that are usable":   {Prices, y, func(o *bnb.Options) { o.Exclude = []int{0, 1} }, "", ""},
		"an exact fit":          {Prices, exact, func(o *bnb.Options) { o.MaxNonzeros = 4 }, "", ""},
		"shut out by bounds":    {Prices, y, func(o *bnb.Options) { o.Upper = []float64{0} }, "", ""},
		"sizes cut short":       {SizesForCV, y, func(o *bnb.Options) { o.MaxNonzeros = 4 }, "", raise},
		"all sizes":             {SizesForEBIC, y, func(*bnb.Options) {}, "", ""},
		"one size":              {SizesForCV, y, func(o *bnb.Options) { o.K = []int{3} }, "", ""},
		"some sizes":            {Prices, y, func(o *bnb.Options) { o.K = []int{3, 4, 5} }, "smaller values of k", "larger values of k"},
		"from one":              {Prices, y, func(o *bnb.Options) { o.K = []int{1, 2, 3} }, "", "larger values of k"},
		"from one, for folds":   {SizesForCV, y, func(o *bnb.Options) { o.K = []int{1, 2, 3} }, "smaller values of k", "larger values of k"},
		"some prices":           {Prices, y, func(o *bnb.Options) { o.Lambda0 = []float64{0.05, 0.02, 0.005} }, "larger values of lambda_0", "smaller values of lambda_0"},
		"some prices for folds": {SizesForCV, y, func(o *bnb.Options) { o.Lambda0 = []float64{1, 0.02, 0.005} }, "", "smaller values of lambda_0"},
	} {
		warnings := solve(t, c.grid, x, c.y, c.set).EdgeWarnings
		want := make([]string, len(warnings))
		want[0], want[len(want)-1] = c.first, c.last
		for i, warning := range warnings {
			if !strings.Contains(warning, want[i]) || (warning == "") != (want[i] == "") {
				t.Errorf("%s: result %d has %q, not %q", name, i, warning, want[i])
			}
		}
	}
}

func TestTheEmptyModelWinsOnNoise(t *testing.T) {
	x, y := planted(0, 1)
	found := solve(t, Prices, x, y, func(*bnb.Options) {})
	mean, squares := 0.0, 0.0
	for _, value := range y {
		mean += value / rows
	}
	for _, value := range y {
		squares += (value - mean) * (value - mean)
	}
	empty := found.Empty
	if len(empty.Support) != 0 || !near(empty.Intercept, mean) || !near(EBIC(empty), rows*math.Log(squares/rows)+math.Log(rows)) {
		t.Fatalf("the empty model is %+v", empty)
	}
	if slices.ContainsFunc(found.Results, func(r *bnb.Result) bool { return EBIC(r) < EBIC(empty) }) {
		t.Error("noise beats the empty model")
	}
}

func TestTheEmptyModelIsThatOfTheLeastK(t *testing.T) {
	x, y := planted(5, 1)
	for _, include := range [][]int{nil, {9, 1, 4}} {
		with := func(sizes ...int) Candidates {
			return solve(t, Prices, x, y, func(o *bnb.Options) {
				o.K, o.Include, o.SampleWeight, o.Upper = sizes, include, repeated(0.3), repeated(9)[:columns]
				o.SampleWeight[5], o.Upper[1] = 4, 0.1
			})
		}
		got, whole := with(5, 6).Empty, with(len(include), 6)
		want := whole.Results[0]
		if whole.Empty != nil || with(5).Empty != nil {
			t.Error("there is an empty model where none is needed")
		}
		if !slices.Equal(got.Support, want.Support) || !slices.EqualFunc(got.Coef, want.Coef, near) || got.Status != bnb.Optimal ||
			!near(got.Objective, want.Objective) || !near(Cp(got), Cp(want)) || !near(EBIC(got), EBIC(want)) {
			t.Errorf("the empty model is\n%+v, not\n%+v", got, want)
		}
	}
}

func TestAGapWarningNamesOnlyALimitThatCanBeRaised(t *testing.T) {
	for status, want := range map[bnb.Status]string{
		bnb.NodeLimit:      "the search reached its node_limit with a gap of 12.5%. Raise node_limit to go further. A note.",
		bnb.Interrupted:    "the search was interrupted with a gap of 12.5%. A note.",
		bnb.PrecisionLimit: "the search reached its precision_limit with a gap of 12.5%. A note.",
	} {
		if got := GapWarning(&bnb.Result{Status: status, Gap: 0.125, Note: "A note."}); !strings.HasSuffix(got, want) {
			t.Errorf("%v gives %q", status, got)
		}
	}
	if got := GapWarning(&bnb.Result{Status: bnb.Optimal}); got != "" {
		t.Errorf("a proved model gives %q", got)
	}
}
