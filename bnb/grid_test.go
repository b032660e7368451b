package bnb

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// checkPoint compares one result of a grid with enumeration at its own parameters.
func checkPoint(t *testing.T, pr *problem, result *Result) {
	t.Helper()
	at := *pr
	at.opts.Lambda0, at.opts.Lambda2, at.opts.BigM, at.opts.K = []float64{result.Lambda0}, []float64{result.Lambda2}, result.BigM, nil
	if result.K != Unset {
		at.opts.K = []int{result.K}
	}
	newOracle(&at).enumerate().check(t, "grid", result)
}

func TestGivenGridSolvesEveryCombinationInOrder(t *testing.T) {
	pr := planted(seeded(1), 30, 8, 4, 1, 1)
	pr.opts.Lambda2, pr.opts.K, pr.opts.Lambda0 = []float64{0.1, 0}, []int{5, 0, 2, 20}, []float64{0.001, 0.05}
	results, err := GridSolve(context.Background(), pr.matrix(), pr.y, pr.opts)
	if err != nil || len(results) != 16 {
		t.Fatal(len(results), err)
	}
	for i, r := range results {
		if r.Lambda2 != pr.opts.Lambda2[i/8] || r.K != pr.opts.K[i/2%4] || r.Lambda0 != pr.opts.Lambda0[i%2] {
			t.Errorf("point %d is λ2 = %v, k = %d, λ0 = %v", i, r.Lambda2, r.K, r.Lambda0)
		}
		checkPoint(t, pr, r)
	}
}

func TestAutomaticGridGivesDistinctProvedModels(t *testing.T) {
	for seed := range howMany(100) {
		pr := smallProblem(seed)
		pr.opts.Lambda0, pr.opts.K, pr.opts.MaxNonzeros = nil, nil, 2+seed%8
		pr.opts.tuning.Tiny = seed%2 == 0
		results, err := GridSolve(context.Background(), pr.matrix(), pr.y, pr.opts)
		if err != nil || len(results) == 0 {
			t.Fatal(pr, results, err)
		}
		for i, r := range results {
			checkPoint(t, pr, r)
			repeats := func(earlier *Result) bool { return slices.Equal(earlier.Support, r.Support) }
			if len(r.Support) > pr.opts.MaxNonzeros || slices.ContainsFunc(results[:i], repeats) || (i > 0 && r.Lambda0 >= results[i-1].Lambda0) {
				t.Errorf("%v: point %d is %v at λ0 = %v", pr, i, r.Support, r.Lambda0)
			}
		}
	}
}

func TestAutomaticGridFindsEveryModelThatSomeLambda0Picks(t *testing.T) {
	for seed := range uint64(10) {
		pr := planted(seeded(seed), 40, 9, 5, 1, 1)
		pr.opts.MaxNonzeros, pr.opts.GapTol = 7, 1e-9
		results, err := GridSolve(context.Background(), pr.matrix(), pr.y, pr.opts)
		if err != nil {
			t.Fatal(err)
		}
		truth := newOracle(pr).enumerate()
		for truth.lambda0 = 0.5; truth.lambda0 > 1e-6; truth.lambda0 *= 0.9 {
			optimum, least := truth.best(0, 0), 0.5
			for _, r := range results {
				least = min(least, truth.objectiveOf(r))
			}
			truth.k = 7
			if small := truth.best(0, 0); small == optimum && least > optimum+1e-9 {
				t.Errorf("seed %d: at λ0 = %v the path's best is %v and the optimum %v", seed, truth.lambda0, least, optimum)
			}
			truth.k = 9
		}
	}
}

func TestToolkitGridFollowsItsRule(t *testing.T) {
	for _, tiny := range []bool{false, true} {
		pr := planted(seeded(2), 30, 7, 4, 1, 1)
		pr.opts.MaxNonzeros, pr.opts.Normalize, pr.opts.tuning.Tiny = 100, tiny, tiny
		results, err := ToolkitPath(context.Background(), pr.matrix(), pr.y, pr.opts)
		if err != nil || len(results[len(results)-1].Support) != 7 {
			t.Fatal(results, err)
		}
		truth, beta := newOracle(pr), make([]float64, 7)
		for i, r := range results {
			var lambda0, bigM float64
			for j, x := range truth.x {
				u, s := floats.Dot(x, truth.residual(beta)), floats.Dot(x, x)+0.02
				if beta[j] == 0 && u*u/(2*s) > lambda0 {
					lambda0, bigM = u*u/(2*s), math.Abs(u)/s
				}
			}
			if i == 0 {
				lambda0 *= 0.99
			} else {
				lambda0, bigM = min(lambda0, 0.95*results[i-1].Lambda0), 1.2*floats.Norm(beta, math.Inf(1))
			}
			if math.Abs(r.Lambda0/lambda0-1) > 1e-9 || math.Abs(r.BigM/bigM-1) > 1e-9 {
				t.Errorf("point %d has λ0 = %v and M = %v, not %v and %v", i, r.Lambda0, r.BigM, lambda0, bigM)
			}
			checkPoint(t, pr, r)
			clear(beta)
			for at, j := range r.Support {
				beta[j] = r.Coef[at] * truth.units[j]
			}
		}
	}
}
