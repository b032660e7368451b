package bnb

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"l0bnb/bnb/lever"
)

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 3)) }

// hardProblem is far from proved after thousands of nodes.
func hardProblem() *problem {
	pr := planted(seeded(1), 60, 3000, 12, 0.5, 3)
	pr.opts.K, pr.opts.Lambda2 = []int{8}, []float64{0.05}
	return pr
}

func withoutTimes(result *Result) *Result {
	result.Seconds = 0
	for i := range result.History {
		result.History[i].Seconds, result.History[i].SecondsLeft = 0, 0
	}
	if math.IsNaN(result.FullRSS) { // which equals nothing
		result.FullRSS = -1
	}
	if math.IsNaN(result.AkaikeWeight) {
		result.AkaikeWeight = -1
	}
	return result
}

func TestAnswerIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	problems := []*problem{hardProblem(), widerProblem(1), widerProblem(2), widerProblem(3), planted(seeded(1), 300, 400, 10, 1, 3)}
	tight := &problems[4].opts
	tight.K, tight.Lambda2, tight.MemoryLimit, tight.NodeLimit = []int{12}, []float64{1e-3}, 12<<20, 40
	problems[0].opts.NodeLimit = 600
	for _, pr := range problems {
		pr.opts.Threads = 1
		want := withoutTimes(pr.solve(t))
		for _, pr.opts.Threads = range []int{2, 7} {
			if got := withoutTimes(pr.solve(t)); !reflect.DeepEqual(got, want) {
				t.Errorf("%v: %d threads give %+v, and one gives %+v", pr, pr.opts.Threads, got, want)
			}
		}
	}
}

func TestBoundRisesWithMoreNodes(t *testing.T) {
	pr := hardProblem()
	pr.opts.NodeLimit = 1
	root := pr.solve(t)
	pr.opts.NodeLimit = 800
	later := pr.solve(t)
	if root.Status != NodeLimit || later.Nodes != 800 || root.LowerBound <= 0 || later.LowerBound < 1.02*root.LowerBound {
		t.Errorf("the bound is %v at the root (%v) and %v after %d nodes", root.LowerBound, root.Status, later.LowerBound, later.Nodes)
	}
}

func TestInterruptKeepsTheModelAndTheBound(t *testing.T) {
	pr := hardProblem()
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	var last Progress
	pr.opts.K = []int{8, 9}
	pr.opts.Progress = func(now Progress) {
		if ctx.Err() == nil && now.Nodes > 50 {
			last = now
			cancel()
		}
	}
	results, err := GridSolve(ctx, pr.matrix(), pr.y, pr.opts)
	if err != nil || len(results) != 1 {
		t.Fatal(results, err)
	}
	if r := results[0]; r.Status != Interrupted || r.Objective > last.Objective || r.LowerBound < last.LowerBound || r.LowerBound <= 0 {
		t.Errorf("the result is %+v after the progress %+v", r, last)
	}
}

func TestInterruptBeforeAnyWorkGivesTheEmptyModel(t *testing.T) {
	pr := hardProblem()
	pr.opts.K = nil
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	automatic, err := GridSolve(ctx, pr.matrix(), pr.y, pr.opts)
	toolkit, toolkitErr := ToolkitPath(ctx, pr.matrix(), pr.y, pr.opts)
	if err != nil || toolkitErr != nil || len(automatic) != 1 || len(toolkit) != 1 {
		t.Fatal(automatic, toolkit, err, toolkitErr)
	}
	for _, r := range append(automatic, toolkit...) {
		if r.Status != Interrupted || len(r.Support) != 0 || r.LowerBound != 0 || math.Abs(r.Objective-0.5) > 1e-12 {
			t.Errorf("%+v", r)
		}
	}
}

func TestTimeLimitIsAnOutcome(t *testing.T) {
	pr := hardProblem()
	pr.opts.TimeLimit = 0.2
	if r := pr.solve(t); r.Status != TimeLimit || r.Gap <= pr.opts.GapTol || r.LowerBound > r.Objective {
		t.Errorf("%+v", r)
	}
}

func TestSmallMemoryLimitProvesTheSameModel(t *testing.T) {
	pr := planted(seeded(2), 80, 2000, 5, 0.3, 1)
	pr.opts.Lambda0, pr.opts.Lambda2 = []float64{0.02}, []float64{0.1}
	want := pr.solve(t)
	pr.opts.MemoryLimit = 9 << 20
	if got := pr.solve(t); got.Status != Optimal || want.Status != Optimal || !slices.Equal(got.Support, want.Support) {
		t.Errorf("%v %v in little memory, and otherwise %v %v", got.Status, got.Support, want.Status, want.Support)
	}
}

func TestModelTooLargeForMemoryEndsWithAStatus(t *testing.T) {
	pr := planted(seeded(3), 20, 3000, 5, 0, 1)
	pr.opts.Lambda0, pr.opts.Lambda2, pr.opts.MemoryLimit = []float64{1e-12}, []float64{10}, 9<<20
	if r := pr.solve(t); r.Status != MemoryLimit || !strings.Contains(r.Note, "memory_limit") || r.LowerBound > r.Objective {
		t.Errorf("%v with the note %q", r.Status, r.Note)
	}
}

func TestWideLeastSquaresSaysThatItHasNoBound(t *testing.T) {
	for _, p := range []int{300, 6000} {
		pr := planted(seeded(4), 30, p, 3, 0, 0.5)
		pr.opts.K, pr.opts.Lambda2, pr.opts.NodeLimit = []int{6}, []float64{0}, 30
		if r := pr.solve(t); r.Status != NodeLimit || r.Gap < 0.99 || len(r.Support) != 6 || !strings.Contains(r.Note, "lambda_2") {
			t.Errorf("p = %d: %v with gap %v, %d columns and the note %q", p, r.Status, r.Gap, len(r.Support), r.Note)
		}
	}
}

func TestBestSingleColumnIsProvedInOnePass(t *testing.T) {
	pr := planted(seeded(5), 25, 7000, 0, 1, 1)
	pr.opts.K, pr.opts.Lambda2, pr.opts.NodeLimit = []int{1}, []float64{0}, 1
	truth, best := newOracle(pr), 0.0
	for _, x := range truth.x {
		best = max(best, math.Abs(floats.Dot(x, truth.response)))
	}
	if r := pr.solve(t); r.Status != Optimal || math.Abs(r.Objective-(1-best*best)/2) > 1e-12 {
		t.Errorf("%v at %v, but the greatest correlation is %v", r.Status, r.Objective, best)
	}
}

// With a weak ridge the active set reaches the rank of X, where Newton steps meet singular matrices.
func TestRootConvergesWhereTheActiveSetFillsTheRank(t *testing.T) {
	for seed := range howMany(10) {
		pr := planted(seeded(uint64(seed)), 40, 150, 0, 0, 1)
		pr.opts.Lambda0, pr.opts.Lambda2, pr.opts.NodeLimit = []float64{1e-3}, []float64{1e-5}, 0
		// Below its knee the relaxed penalty is the Lasso's, and any scaled residual bounds that.
		truth, slope := newOracle(pr), 2*math.Sqrt(1e-3*1e-5)
		residual, beta := slices.Clone(truth.response), make([]float64, len(pr.cols))
		for step := range 3000 * len(beta) {
			j := step % len(beta)
			pull := floats.Dot(truth.x[j], residual) + beta[j]
			next := math.Copysign(max(0, math.Abs(pull)-slope), pull)
			floats.AddScaled(residual, beta[j]-next, truth.x[j])
			beta[j] = next
		}
		lasso := floats.Dot(residual, residual)/2 + slope*floats.Norm(beta, 1)
		if bound := pr.solve(t).LowerBound; bound > lasso || bound < 0.95*lasso {
			t.Errorf("seed %d: the root's bound is %v, and the Lasso's value %v", seed, bound, lasso)
		}
	}
}

func TestOffsetsAndUnitsLeaveTheModelAlone(t *testing.T) {
	for _, p := range []int{20, 400} {
		pr := planted(seeded(7), 60, p, 4, 0.3, 1)
		pr.opts.K, pr.opts.Lambda2 = []int{4}, []float64{0.2}
		for _, col := range pr.cols {
			for i := range col {
				col[i] = math.Round(col[i] * 64) // exact beside an offset of 2⁵⁰
			}
		}
		want := pr.solve(t)
		for j, col := range pr.cols {
			floats.AddConst([]float64{0x1p50, 0, -1e9}[j%3], col)
			floats.Scale([]float64{1, 0x1p-600, 0x1p600, 0x1p-330}[j%4], col)
		}
		if got := pr.solve(t); !slices.Equal(got.Support, want.Support) || math.Abs(got.Objective-want.Objective) > 1e-12 {
			t.Errorf("p = %d: %v at %v, and from clean data %v at %v", p, got.Support, got.Objective, want.Support, want.Objective)
		}
	}
}

func TestLongColumnsAreReadInBands(t *testing.T) {
	pr := planted(seeded(8), 40_000, 7, 3, 1, 20)
	pr.opts.Lambda0 = []float64{2e-4}
	truth := newOracle(pr).enumerate()
	for _, pr.opts.tuning = range []lever.Tuning{{}, {Tiny: true}} {
		for _, pr.opts.MemoryLimit = range []int64{Unset, 16 << 20} {
			truth.check(t, "long columns", pr.solve(t))
		}
	}
}

func TestWarmStartIsNeverLost(t *testing.T) {
	pr := hardProblem()
	pr.opts.NodeLimit = 1500
	good := pr.solve(t)
	pr.opts.WarmStart, pr.opts.NodeLimit, pr.opts.tuning = make([]float64, len(pr.cols)), 0, lever.Tuning{Off: []lever.Lever{lever.LocalSearch}}
	for i, j := range good.Support {
		pr.opts.WarmStart[j] = good.Coef[i]
	}
	if r := pr.solve(t); r.Objective > good.Objective+1e-12 {
		t.Errorf("the warm start costs %v and the result %v", good.Objective, r.Objective)
	}
}
