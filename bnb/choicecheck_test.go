package bnb

import (
	"context"
	"math"
	"strings"
	"testing"
)

func TestBadChoicesAreNamed(t *testing.T) {
	nan, groups, ones := math.NaN(), []int{7, 7, 3, 3, 9}, []float64{1, 1, 1, 1, 1}
	priced := func(factors ...float64) func(*Options) {
		return func(o *Options) { o.Lambda0, o.PenaltyFactor = []float64{0.01}, factors }
	}
	// A message must hold each of the words between the bars.
	for _, bad := range []struct {
		words string
		spoil func(*Options)
	}{
		{"criterion", func(o *Options) { o.Criterion = 99 }},
		{"criterion|-1", func(o *Options) { o.Criterion, o.CriterionPrice = ByPrice, -1 }},
		{"criterion|NaN", func(o *Options) { o.Criterion, o.CriterionPrice = ByPrice, nan }},
		{"criterion|Inf", func(o *Options) { o.Criterion, o.CriterionPrice = ByPrice, math.Inf(1) }},
		{"criterion|lambda_0", func(o *Options) { o.Criterion, o.Lambda0 = BIC, []float64{0.01} }},
		{"criterion|lambda_2", func(o *Options) { o.Criterion, o.Lambda2 = BIC, []float64{0.5} }},
		{"criterion|lambda_2", func(o *Options) { o.Criterion, o.Lambda2 = BIC, []float64{0, 0.5} }},
		{"ebic|penalty_factor", func(o *Options) { o.Criterion, o.PenaltyFactor = EBIC, ones }},
		{"n_best|0", func(o *Options) { o.NBest = 0 }},
		{"n_best|10001", func(o *Options) { o.NBest = 10001 }},
		{"n_best|criterion|lambda_0", func(o *Options) { o.NBest, o.K = 3, nil }},
		{"column_groups|2|5 columns", func(o *Options) { o.ColumnGroups = []int{1, 2} }},
		{"include|exclude|group", func(o *Options) { o.ColumnGroups, o.Include, o.Exclude = groups, []int{2}, []int{3} }},
		{"include|3|k = 2", func(o *Options) { o.ColumnGroups, o.Include = groups, []int{0, 2, 4} }},
		{"hierarchy|products", func(o *Options) { o.Hierarchy = true }},
		{"parents|5", func(o *Options) { o.Hierarchy, o.Parents = true, [][2]int{{4, 5}} }},
		{"parents|-1", func(o *Options) { o.Hierarchy, o.Parents = true, [][2]int{{-1, 0}} }},
		{"parent|k = 2", func(o *Options) { o.Hierarchy, o.Parents, o.Include = true, [][2]int{{4, 0}, {4, 1}}, []int{4} }},
		{"hierarchy|exclude|column 0", func(o *Options) {
			o.Hierarchy, o.Parents, o.Include, o.Exclude = true, [][2]int{{4, 0}}, []int{4}, []int{0}
		}},
		{"penalty_factor|2|5 columns", priced(1, 1)},
		{"penalty_factor|-1|column 2", priced(1, 1, -1, 1, 1)},
		{"penalty_factor|NaN|column 0", priced(nan, 1, 1, 1, 1)},
		{"penalty_factor|Inf|column 4", priced(1, 1, 1, 1, math.Inf(1))},
		{"penalty_factor|group|column 3", func(o *Options) { priced(1, 1, 1, 2, 1)(o); o.ColumnGroups = groups }},
		{"lambda_0|too large", func(o *Options) { priced(1, 1e12, 1, 1, 1)(o); o.Lambda0[0] = 1e298 }},
		{"lambda_0|too large", func(o *Options) { o.NBest, o.Lambda0 = 20, []float64{math.MaxFloat64} }},
		{"penalty_factor|lambda_0|criterion", func(o *Options) { o.PenaltyFactor = ones }},
	} {
		pr := planted(seeded(1), 12, 5, 2, 0, 1)
		pr.opts.K, pr.opts.Lambda2 = []int{2}, []float64{0}
		bad.spoil(&pr.opts)
		_, err := GridSolve(context.Background(), pr.matrix(), pr.y, pr.opts)
		wantWords(t, err, bad.words)
	}
}

func wantWords(t *testing.T, err error, words string) {
	t.Helper()
	for word := range strings.SplitSeq(words, "|") {
		if !isBadInput(err) || !strings.Contains(err.Error(), word) {
			t.Errorf("wanted an error with %q, and got %v", words, err)
			return
		}
	}
}

func TestSolveRefusesAList(t *testing.T) {
	pr := planted(seeded(1), 12, 5, 2, 0, 1)
	pr.opts.K, pr.opts.NBest = []int{2}, 2
	_, err := Solve(context.Background(), pr.matrix(), pr.y, pr.opts)
	wantWords(t, err, "n_best|gridsolve")
	if pr.opts.NBest = 1; pr.solve(t).Rank != 1 {
		t.Error("a list of one has no rank 1")
	}
}

func TestTheToolkitsPathTakesNoChoice(t *testing.T) {
	for name, set := range map[string]func(*Options){
		"criterion":      func(o *Options) { o.Criterion, o.Lambda2 = BIC, []float64{0} },
		"n_best":         func(o *Options) { o.NBest, o.Lambda0 = 2, []float64{0.01} },
		"column_groups":  func(o *Options) { o.ColumnGroups = []int{1, 1, 2} },
		"hierarchy":      func(o *Options) { o.Hierarchy, o.Parents = true, [][2]int{{2, 0}} },
		"penalty_factor": func(o *Options) { o.PenaltyFactor = []float64{1, 2, 3} },
	} {
		pr := planted(seeded(1), 12, 3, 2, 0, 1)
		set(&pr.opts)
		_, err := ToolkitPath(context.Background(), pr.matrix(), pr.y, pr.opts)
		wantWords(t, err, "fit_path|"+name)
	}
}

func TestOnlyEBICPicksItsOwnLimitOnWideData(t *testing.T) {
	const n, p = 12, 12
	pr := planted(seeded(1), n, p, 2, 0, 1)
	pr.opts.Lambda2, pr.opts.CriterionPrice = []float64{0}, 4
	for _, pr.opts.Criterion = range []Criterion{AIC, BIC, ByPrice} {
		_, err := Solve(context.Background(), pr.matrix(), pr.y, pr.opts)
		wantWords(t, err, "exact|k")
	}
	pr.opts.Criterion = EBIC
	if r, want := pr.solve(t), int(n/(1+math.Log(p))); r.K != want || r.Lambda0 != 0 || r.Status != Optimal {
		t.Errorf("%v with k = %d and λ0 = %v, and wanted k = %d", r.Status, r.K, r.Lambda0, want)
	}
}

func TestTheInterceptCountsTowardAnExactFit(t *testing.T) {
	pr := planted(seeded(1), 12, 11, 0, 0, 1)
	pr.opts.Criterion = BIC
	_, err := Solve(context.Background(), pr.matrix(), pr.y, pr.opts)
	wantWords(t, err, "intercept|exact|k")
	if pr.opts.Intercept = false; pr.solve(t).Status != Optimal {
		t.Error("no proof without the intercept")
	}
}

func TestParentsWithoutHierarchyAreIgnored(t *testing.T) {
	pr := planted(seeded(1), 30, 3, 1, 0, 0.1)
	pr.opts.K = []int{1}
	want := pr.solve(t)
	pr.opts.Parents = [][2]int{{0, 1}, {1, 2}, {2, 0}}
	if got := pr.solve(t); got.Objective != want.Objective || len(got.Support) != 1 {
		t.Errorf("%v at %v, and wanted %v at %v", got.Support, got.Objective, want.Support, want.Objective)
	}
}

func TestAPathStartsAtAFinitePrice(t *testing.T) {
	pr := planted(seeded(1), 30, 4, 4, 0, 0.1)
	pr.opts.PenaltyFactor, pr.opts.TimeLimit = []float64{math.SmallestNonzeroFloat64, 1, 1, 2}, 10
	path, err := GridSolve(context.Background(), pr.matrix(), pr.y, pr.opts)
	if err != nil || len(path) == 0 {
		t.Fatalf("%d points and the error %v", len(path), err)
	}
	if last := path[len(path)-1]; last.Size != 4 || math.IsInf(path[0].Lambda0, 0) {
		t.Errorf("the path runs from λ0 = %v to %v", path[0].Lambda0, last.Support)
	}
}

func TestAPathOfSetsEndsOnAConstantResponse(t *testing.T) {
	for name, set := range map[string]func(*Options){
		"prices":      func(o *Options) { o.PenaltyFactor = []float64{1, 3, 0.5, 2} },
		"huge prices": func(o *Options) { o.PenaltyFactor = []float64{1e-300, 1, 1, 1e12} },
		"groups":      func(o *Options) { o.ColumnGroups = []int{0, 0, 1, 2} },
		"parents":     func(o *Options) { o.Hierarchy, o.Parents, o.Include = true, [][2]int{{3, 0}}, []int{3} },
	} {
		pr := planted(seeded(1), 30, 4, 0, 0, 1)
		clear(pr.y)
		set(&pr.opts)
		ctx := &countdown{Context: context.Background()}
		ctx.left.Store(100_000)
		if path, err := GridSolve(ctx, pr.matrix(), pr.y, pr.opts); err != nil || len(path) != 1 || ctx.Err() != nil {
			t.Errorf("%s: %d points and the error %v, with the context %v", name, len(path), err, ctx.Err())
		}
	}
}
