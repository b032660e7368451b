package bnb

import (
	"context"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"l0bnb/bnb/bound"
)

func (pr *problem) path(t *testing.T) []*Result {
	t.Helper()
	results, err := GridSolve(context.Background(), pr.matrix(), pr.y, pr.opts)
	if err != nil {
		t.Fatal(err)
	}
	return results
}

// advised returns the number that follows some words of a note.
func advised(t *testing.T, note, words string) float64 {
	t.Helper()
	found := regexp.MustCompile(words + ` (\d+(\.\d+)?)`).FindStringSubmatch(note)
	if found == nil {
		t.Fatalf("%q does not say %q", note, words)
	}
	value, err := strconv.ParseFloat(found[1], 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// hopeless asks for twelve of many columns that are noise.
func hopeless(t *testing.T) *problem {
	if testing.Short() {
		t.Skip("a search works for seconds before it gives up")
	}
	pr := planted(seeded(5), 40, 500, 2, 0.3, 1)
	pr.opts.K, pr.opts.Lambda2 = []int{12}, []float64{0.002}
	return pr
}

// long leaves a test to `make test-long`.
func long(t *testing.T) {
	if os.Getenv("L0BNB_LONG_TESTS") == "" {
		t.Skip("`make test-long` runs it")
	}
}

func TestHopelessSearchEndsAlikeOnAnyThreadsAndItsAdviceWorks(t *testing.T) {
	long(t)
	t.Parallel()
	pr := hopeless(t)
	pr.opts.Threads = 2
	r := pr.solve(t)
	if r.Status != NodeLimit || len(r.Support) != 12 || !(0 < r.LowerBound && r.LowerBound < r.Objective) {
		t.Fatalf("%v with %v and the bound %v", r.Status, r.Support, r.LowerBound)
	}
	pr.opts.Threads = 3
	if again := pr.solve(t); again.Nodes != r.Nodes || again.Note != r.Note || !slices.Equal(again.Support, r.Support) {
		t.Errorf("%d nodes and %q, but then %d and %q", r.Nodes, r.Note, again.Nodes, again.Note)
	}

	ridged, smaller := *pr, *pr
	ridged.opts.Lambda2 = []float64{advised(t, r.Note, "lambda_2 =")}
	smaller.opts.K = []int{int(advised(t, r.Note, "k up to"))}
	for _, follower := range []*problem{&ridged, &smaller} {
		if got := follower.solve(t); got.Status != Optimal || got.Note != "" {
			t.Errorf("%v: %v with the note %q", follower, got.Status, got.Note)
		}
	}
}

func TestAnyLimitLetsAHopelessSearchRunOnAndTellsTheTimeLeft(t *testing.T) {
	t.Parallel()
	pr := hopeless(t)
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	// With no limit, the search ends at the first forecast.
	forecastAt := 0
	pr.opts.TimeLimit, pr.opts.Progress = math.Inf(1), func(now Progress) {
		if forecastAt == 0 && now.SecondsLeft > 1e4*now.Seconds {
			forecastAt = now.Nodes
		}
		if forecastAt > 0 && now.Nodes > forecastAt+1000 {
			cancel()
		}
	}
	if r, err := Solve(ctx, pr.matrix(), pr.y, pr.opts); err != nil || r.Status != Interrupted || r.Note != "" {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestAutomaticPathGoesOnPastAHopelessPointWithOneAdviceThatWorks(t *testing.T) {
	long(t)
	t.Parallel()
	pr := hopeless(t)
	pr.opts.K, pr.opts.MaxNonzeros = nil, 12
	results := pr.path(t)
	first := slices.IndexFunc(results, func(r *Result) bool { return r.Status == NodeLimit })
	if first < 1 || first == len(results)-1 {
		t.Fatalf("of %d points, the first without a proof is %d", len(results), first)
	}
	for i, r := range results[first:] {
		if before := results[first+i-1]; r.RSS >= before.RSS || (r.Status != Optimal && r.Note != results[first].Note) {
			t.Errorf("size %d has the RSS %v after %v, and the note %q", len(r.Support), r.RSS, before.RSS, r.Note)
		}
	}
	pr.opts.Lambda2 = []float64{advised(t, results[first].Note, "lambda_2 =")}
	for _, r := range pr.path(t) {
		if r.Status != Optimal {
			t.Errorf("%v: size %d ends with %v", pr, len(r.Support), r.Status)
		}
	}
}

func TestAdviceNamesNoRidgeThatWouldLeaveNoModel(t *testing.T) {
	t.Parallel()
	pr := hopeless(t)
	pr.opts.K, pr.opts.Lambda0, pr.opts.Lambda2 = nil, []float64{0.012}, []float64{0}
	pr.cols = planted(seeded(6), 40, 6000, 2, 0, 1).cols
	r := pr.solve(t)
	if r.Status != NodeLimit || !strings.Contains(r.Note, "fits exactly") {
		t.Fatalf("%v with the note %q", r.Status, r.Note)
	}
	if pr.opts.Lambda2 = []float64{advised(t, r.Note, "lambda_2 =")}; len(pr.solve(t).Support) == 0 {
		t.Errorf("%q leads to the empty model", r.Note)
	}
}

func TestSearchThatMayGiveUpSkipsOnlyNodesThatBringNoProof(t *testing.T) {
	hard := planted(seeded(5), 100, 500, 2, 0.3, 1)
	hard.opts.K, hard.opts.Lambda2, hard.opts.MayGiveUp = []int{12}, []float64{0.002}, true
	for _, limit := range []int{25, 2000} {
		hard.opts.NodeLimit = limit
		if r := hard.solve(t); r.Status != NodeLimit || r.Nodes > limit/2 || len(r.Support) != 12 || r.Note != "" {
			t.Errorf("%v after %d of %d nodes, with the note %q", r.Status, r.Nodes, limit, r.Note)
		}
	}
	easy := planted(seeded(5), 100, 40, 2, 0.3, 1)
	easy.opts.K = []int{8}
	needed := easy.solve(t).Nodes
	easy.opts.NodeLimit, easy.opts.MayGiveUp = 5000, true
	if r := easy.solve(t); r.Status != Optimal || r.Nodes != needed || needed < 20 {
		t.Errorf("%v after %d nodes, where %d are needed", r.Status, r.Nodes, needed)
	}
}

func TestSearchThatGivesUpStillLooksBeyondSingleSwaps(t *testing.T) {
	pr := hopeless(t)
	pr.opts.K, pr.opts.Lambda2, pr.opts.NodeLimit = []int{12}, []float64{0}, 0
	descended := pr.solve(t)
	pr.opts.NodeLimit = Unset
	if r := pr.solve(t); r.Nodes != 0 || r.Objective >= descended.Objective {
		t.Errorf("%v after %d nodes, and %v by descent alone", r.Objective, r.Nodes, descended.Objective)
	}
}

func TestTimeLimitOrEndlessNodesLetASearchWithNoBoundGoOn(t *testing.T) {
	pr := hopeless(t)
	pr.cols, pr.opts.Lambda2 = planted(seeded(6), 40, 5001, 2, 0, 1).cols, []float64{0}
	for _, limit := range []func(*Options){
		func(o *Options) { o.TimeLimit = math.Inf(1) },
		func(o *Options) { o.NodeLimit = math.MaxInt },
	} {
		ctx, cancel := context.WithCancel(context.Background())
		o := pr.opts
		limit(&o)
		o.Progress = func(now Progress) {
			if now.Nodes > 0 {
				cancel()
			}
		}
		if r, err := Solve(ctx, pr.matrix(), pr.y, o); err != nil || r.Status != Interrupted {
			t.Errorf("%+v, %v", r, err)
		}
		cancel()
	}
}

func TestASmallBudgetSkipsTheRootsBeyondOneThatIsFarOff(t *testing.T) {
	pr := planted(seeded(5), 100, 500, 2, 0.3, 1)
	o := &pr.opts
	o.K, o.Lambda2, o.MayGiveUp, o.NodeLimit = []int{10, 11, 12}, []float64{0.002, 1}, true, 25
	relaxed := map[[2]float64]bool{}
	o.Threads, o.audit = 1, func(c bound.Claim) {
		if c.Dual != nil {
			relaxed[[2]float64{c.Problem.Lambda2, float64(c.Problem.Room)}] = true
		}
	}
	path, err := GridSolve(context.Background(), pr.matrix(), pr.y, *o)
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range path {
		skipped := r.Lambda2 < 1 && r.K > 10
		if relaxed[[2]float64{r.Lambda2, float64(r.K)}] == skipped || len(r.Support) != r.K || (skipped && r.Status != NodeLimit) {
			t.Errorf("λ2 = %v and k = %d: %v with %d columns, among the relaxed %v", r.Lambda2, r.K, r.Status, len(r.Support), relaxed)
		}
	}
}
