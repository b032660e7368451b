package bnb

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// unshrunken returns the problem of fitting all columns with no ridge.
func unshrunken(family Family, y []float64, cols ...[]float64) *problem {
	pr := &problem{cols: cols, y: y, opts: DefaultOptions()}
	pr.opts.Family, pr.opts.K, pr.opts.Lambda2 = family, []int{len(cols)}, []float64{0}
	return pr
}

func TestBadFamiliesAndOffsetsAreNamed(t *testing.T) {
	for words, spoil := range map[string]func(*problem){
		"family|7":                func(pr *problem) { pr.opts.Family = 7 },
		"one class":               func(pr *problem) { clear(pr.y) },
		"more than two classes":   func(pr *problem) { pr.y[0] = 2 },
		"negative count|row 1":    func(pr *problem) { pr.opts.Family, pr.y[1] = Poisson, -1 },
		"one class|weight":        func(pr *problem) { pr.opts.SampleWeight = pr.y },
		"4 rows|offset has 1":     func(pr *problem) { pr.opts.Offset = []float64{0} },
		"offset|row 2|exposure":   func(pr *problem) { pr.opts.Offset = []float64{0, 0, math.Inf(-1), 0} },
		"offset|row 0":            func(pr *problem) { pr.opts.Family, pr.opts.Offset = Gaussian, []float64{math.NaN(), 0, 0, 0} },
		"offset|row 3|link":       func(pr *problem) { pr.opts.Offset = []float64{0, 0, 0, 1e7} },
		"offset|too extreme|link": func(pr *problem) { pr.opts.Offset = []float64{-900, 900, -900, 900} },
	} {
		pr := unshrunken(Binomial, []float64{0, 1, 0, 1}, []float64{1, 2, 3, 4})
		spoil(pr)
		_, err := Solve(context.Background(), pr.matrix(), pr.y, pr.opts)
		wantWords(t, err, words)
	}
}

func TestAFactorsCoefficientIsTheLogOfItsOddsOrRateRatio(t *testing.T) {
	level := []float64{0, 0, 1, 1}
	odds := unshrunken(Binomial, []float64{0, 1, 0, 1}, level)
	odds.opts.SampleWeight = []float64{30, 10, 5, 20}
	rates := unshrunken(Poisson, []float64{1, 0, 40, 20}, level)
	rates.opts.Offset = []float64{0, math.Ln2, math.Log(10), math.Log(5)}
	for _, pr := range []*problem{odds, rates} {
		if r := pr.solve(t); r.Status != Optimal || math.Abs(r.Coef[0]-math.Log(12)) > 1e-8 || math.Abs(r.Intercept+math.Log(3)) > 1e-8 {
			t.Errorf("%v: %v with %v and the intercept %v", r.Family, r.Status, r.Coef, r.Intercept)
		}
	}
}

func TestSeparationIsNotedAndNothingElseIs(t *testing.T) {
	dose, cell, other := []float64{1, 2, 3, 3, 5, 6}, []float64{1, 1, 0, 0, 0, 0}, []float64{0, 0, 1, 1, 1, 1}
	apart, mixed := []float64{0, 0, 1, 1, 1, 1}, []float64{0, 1, 0, 1, 0, 1}
	with := func(pr *problem, set func(*Options)) *problem { set(&pr.opts); return pr }
	for name, c := range map[string]struct {
		*problem
		separated bool
		// deviance is the least, or NaN where no formula gives it.
		deviance float64
	}{
		"complete":            {unshrunken(Binomial, apart, dose), true, 0},
		"with a tie":          {unshrunken(Binomial, []float64{0, 0, 0, 1, 1, 1}, dose), true, 4 * math.Ln2},
		"a cell of one class": {unshrunken(Binomial, []float64{0, 0, 0, 1, 0, 1}, cell), true, 8 * math.Ln2},
		"a cell of zeros":     {unshrunken(Poisson, []float64{0, 0, 2, 0, 2, 0}, cell), true, 8 * math.Ln2},
		"all its levels":      {unshrunken(Poisson, []float64{0, 0, 2, 0, 2, 0}, cell, other), true, 8 * math.Ln2},
		"the allowed sign":    {with(unshrunken(Binomial, apart, dose), func(o *Options) { o.Lower = []float64{0} }), true, 0},
		"overlap":             {unshrunken(Binomial, mixed, dose), false, math.NaN()},
		"a far row":           {unshrunken(Binomial, []float64{0, 1, 0, 1, 1, 1}, []float64{1, 2, 3, 4, 5, 500}), false, math.NaN()},
		"exact counts":        {unshrunken(Poisson, []float64{2, 4, 8, 8, 32, 64}, dose), false, 0},
		"a ridge":             {with(unshrunken(Binomial, apart, dose), func(o *Options) { o.Lambda2 = []float64{1e-9} }), false, math.NaN()},
		"big_m":               {with(unshrunken(Binomial, apart, dose), func(o *Options) { o.BigM = 3 }), false, math.NaN()},
		"a bound":             {with(unshrunken(Binomial, apart, dose), func(o *Options) { o.Upper = []float64{2} }), false, math.NaN()},
		"the other sign":      {with(unshrunken(Binomial, apart, dose), func(o *Options) { o.Upper = []float64{0} }), false, math.NaN()},
	} {
		r := c.solve(t)
		if _, finite := highestBound(r); !finite || r.Status != Optimal || math.Abs(r.RSS-c.deviance) > 1e-9 {
			t.Errorf("%s: %v with the deviance %v at %v", name, r.Status, r.RSS, r.Coef)
		}
		if r.Separated != c.separated || strings.Contains(r.Note, "columns separate") != c.separated {
			t.Errorf("%s: separated is %v, with the note %q", name, r.Separated, r.Note)
		}
	}
}

func TestAGaussianOffsetIsTakenOffTheResponse(t *testing.T) {
	pr := planted(seeded(1), 40, 8, 3, 0.5, 1)
	pr.opts.K = []int{3}
	offset := floats.ScaleTo(make([]float64, 40), 5, pr.cols[0])
	given := floats.AddTo(make([]float64, 40), pr.y, offset)
	floats.SubTo(pr.y, given, offset)
	want := pr.solve(t)
	pr.y, pr.opts.Offset = slices.Clone(given), offset
	if got := pr.solve(t); !slices.Equal(got.Coef, want.Coef) || got.Intercept != want.Intercept || got.TSS != want.TSS || !slices.Equal(pr.y, given) {
		t.Errorf("%v on %v, and wanted %v on %v", got.Coef, got.Support, want.Coef, want.Support)
	}
}

func TestConstantCountsGetTheEmptyModel(t *testing.T) {
	pr := unshrunken(Poisson, []float64{7, 7, 7}, []float64{1, 2, 4})
	if r := pr.solve(t); r.Status != Optimal || len(r.Support) > 0 || r.RSS != 0 || math.Abs(r.Intercept-math.Log(7)) > 1e-14 {
		t.Errorf("%v with %v, the intercept %v and the deviance %v", r.Status, r.Coef, r.Intercept, r.RSS)
	}
}

// A narrow bump is all but zero on the rows that it does not separate, and that is no fault of its units.
func TestAColumnMayVanishOnTheRowsThatAreLeft(t *testing.T) {
	pr := unshrunken(Binomial, []float64{1, 1, 0, 1, 0, 1}, []float64{1, 0.5, 1e-295, 1e-300, 1e-305, 0})
	if r := pr.solve(t); r.Status != Optimal || math.Abs(r.RSS-8*math.Ln2) > 1e-9 {
		t.Errorf("%v with the deviance %v", r.Status, r.RSS)
	}
}

// byYear returns the powers of a year less origin, and a rare level at which y is zero. y follows a wave.
func byYear(family Family, origin float64, degree int) *problem {
	const n = 300
	rng, y, cols := seeded(1), make([]float64, n), make([][]float64, degree+1)
	for row := range y {
		year, rare := float64(1990+row%31), 0.0
		if y[row] = math.Floor(rng.Float64() + 0.5 + 0.4*math.Sin(year/4)); row%50 == 0 {
			y[row], rare = 0, 1
		}
		for power := range degree {
			cols[power] = append(cols[power], math.Pow(year-origin, float64(power+1)))
		}
		cols[degree] = append(cols[degree], rare)
	}
	return unshrunken(family, y, cols...)
}

// Up to the fourth, the powers of a year are exact, and so span what those of the centred year do.
func TestRawPowersOfAYearAreProvedAsCentredOnesAre(t *testing.T) {
	for name, set := range map[string]func(*Options){
		"all":          func(o *Options) { o.GapTol = 1e-9 },
		"a sign":       func(o *Options) { o.Lower = append(slices.Repeat([]float64{math.Inf(-1)}, 4), 0) },
		"as one group": func(o *Options) { o.ColumnGroups, o.K = []int{0, 0, 0, 0, 1}, []int{2} },
		"by degree": func(o *Options) {
			o.Criterion, o.Hierarchy, o.Parents = BIC, true, [][2]int{{1, 0}, {2, 1}, {3, 2}}
		},
	} {
		for _, family := range []Family{Binomial, Poisson} {
			raw, centred := byYear(family, 0, 4), byYear(family, 2005, 4)
			set(&raw.opts)
			set(&centred.opts)
			got, want := raw.solve(t), centred.solve(t)
			if got.Status != Optimal || !slices.Equal(got.Support, want.Support) || math.Abs(got.RSS-want.RSS) > 1e-9*want.RSS {
				t.Errorf("%s, %v: %v with %v on %v, and wanted %v on %v", name, family, got.Status, got.RSS, got.Support, want.RSS, want.Support)
			}
		}
	}
}
