package bnb

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"l0bnb/bnb/internal/hostile"
	"l0bnb/core/matrix"
	"l0bnb/core/summary"
)

// solveSummarised cuts a problem's rows into parts at random, and solves it from their summaries.
func solveSummarised(pr *hostile.Problem, o Options) ([]*Result, error) {
	n, p, rng := len(pr.Y), len(pr.Cols), rand.New(rand.NewPCG(uint64(pr.Seed), 17))
	var numbers []float64
	for from, to, values := 0, 0, slices.Concat(pr.Cols...); from < n; from = to {
		to = min(n, from+pick(rng, 1, 5, n/2+1, n))
		rows := summary.Rows{X: matrix.NewDense(values, from, to-from, p, 1, n), Y: pr.Y[from:to]}
		if pr.Weights != nil {
			rows.Weights = pr.Weights[from:to]
		}
		part, err := rows.Reduce(false)
		if err != nil {
			return nil, err
		}
		numbers = append(numbers, part.Numbers()...)
	}
	all, err := summary.Read(numbers)
	if err != nil {
		return nil, err
	}
	x, y, err := all.Problem(pr.Matrix(), o.Intercept)
	if o.SampleWeight = nil; err != nil {
		return nil, err
	}
	return GridSolve(context.Background(), x, y, o)
}

// cancels reports a model whose terms are so far above its residual that a summary cannot give its objective to the digits
// that the oracle asks for. Its bound must hold all the same.
func cancels(pr *hostile.Problem, results []*Result) bool {
	return slices.ContainsFunc(results, func(r *Result) bool {
		size := 0.0
		for i, col := range r.Support {
			alone := &hostile.Problem{Cols: pr.Cols[:1], Y: pr.Cols[col], Weights: pr.Weights, Intercept: pr.Intercept, BigM: 1}
			size += math.Abs(r.Coef[i]) * math.Sqrt(hostile.NewOracle(alone).YY)
		}
		return size > 1e4*math.Sqrt(max(r.RSS, 1e-3*r.TSS))
	})
}

func rival[T any](cols []T, cost float64, found bool) string {
	if !found {
		return ""
	}
	return fmt.Sprintf("wrong bound: %v costs %v", cols, cost)
}

func TestNoHostileSummaryGetsAWrongProof(t *testing.T) {
	var solved, proved atomic.Int64
	eachSeed(*hostileFrom, howMany(2**resumeCount), func(seed int) {
		judge := func(what fmt.Stringer, results []*Result, err error, broken func() string) {
			if solved.Add(1); err != nil {
				t.Errorf("%v: %v", what, err)
			} else if fault := broken(); fault != "" {
				t.Errorf("%v: %s", what, fault)
			} else if allProved(results) {
				proved.Add(1)
			}
		}
		if pr := hostile.New(seed); len(pr.Cols) <= 16 {
			o := hostileOptions(pr)
			results, err := solveSummarised(pr, o)
			judge(pr, results, err, func() string {
				truth := hostile.NewOracle(pr)
				if lower, _ := highestBound(results[0]); cancels(pr, results) {
					return rival(truth.Rival(nil, nil, lower))
				}
				return brokenPromise(truth, o, results[0])
			})
		}
		if c := newChoiceCheck(t, hostile.NewChoice(seed), &seedList{}); len(c.Cols) <= 16 && c.Base == nil {
			o := choiceOptions(c.Choice)
			if words, _ := c.refusal(o); words == "" {
				results, err := solveSummarised(c.Problem, o)
				judge(c.Choice, results, err, func() string {
					if last := results[len(results)-1]; cancels(c.Problem, results) {
						return rival(c.truth.Rival(last.Rank, last.LowerBound))
					}
					return brokenList(c.truth, o, results)
				})
			}
		}
	})
	if t.Logf("%d of %d were proved", proved.Load(), solved.Load()); proved.Load() < solved.Load()*4/5 {
		t.Error("too few were proved")
	}
}
