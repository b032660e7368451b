// Package bnb finds the best sparse linear model and proves it, by branch-and-bound:
//
//	minimise ½‖y − Xβ‖² + λ0‖β‖₀ + λ2‖β‖²
//
// For a yes-or-no or a count response, half the deviance takes the place of the first term.
//
// Reaching a limit, or the end of the context, is no error: the result holds the best model so far,
// a valid bound and a status that says why the search ended.
//
// This package holds the public names, the defaults and the checks, and states results in the user's
// units. The packages below it, apart from selection, are the solver's own and can change.
package bnb

import (
	"cmp"
	"context"

	"l0bnb/bnb/grid"
	"l0bnb/core/fault"
	"l0bnb/core/matrix"
)

// Solve solves one problem. It needs one Lambda0 or a Criterion, one K, or both.
func Solve(ctx context.Context, x matrix.Matrix, y []float64, opts Options) (*Result, error) {
	if !opts.namesPoints() {
		return nil, fault.Invalid("solve needs lambda_0, k or both, or a criterion; gridsolve picks lambda_0 itself")
	}
	if opts.NBest > 1 {
		return nil, fault.Invalid("solve returns one model; gridsolve takes n_best")
	}
	if len(opts.Lambda0) > 1 || len(opts.Lambda2) > 1 || len(opts.K) > 1 {
		return nil, fault.Invalid("solve takes one value each of lambda_0, lambda_2 and k; gridsolve takes several")
	}
	results, err := GridSolve(ctx, x, y, opts)
	if err != nil {
		return nil, err
	}
	return results[0], nil
}

// GridSolve returns a result, or the NBest, for each combination of Lambda2, K and Lambda0. Given neither
// of the last two nor a Criterion, it picks λ0 values and returns each distinct model once, up to
// MaxNonzeros. After an interrupt it returns the points so far.
func GridSolve(ctx context.Context, x matrix.Matrix, y []float64, opts Options) ([]*Result, error) {
	if !opts.namesPoints() {
		return inSession(ctx, x, y, opts, plan{points: Unset, rule: []float64{float64(opts.MaxNonzeros)}, run: func(path *grid.Path, o *Options) error {
			return path.Automatic(o.Lambda2, o.BigM, o.MaxNonzeros)
		}})
	}
	return inSession(ctx, x, y, opts, plan{points: len(opts.givenPoints()), run: func(path *grid.Path, o *Options) error {
		return path.Given(o.givenPoints())
	}})
}

// ToolkitPath follows the grid of the L0BnB toolkit's fit_path, which sets BigM at each point from
// the model before. Lambda0, if given, is the grid.
func ToolkitPath(ctx context.Context, x matrix.Matrix, y []float64, opts Options) ([]*Result, error) {
	if len(opts.K) > 0 || len(opts.Lambda2) > 1 {
		return nil, fault.Invalid("fit_path takes one lambda_2 and no k")
	}
	if opts.Family != Gaussian {
		return nil, fault.Invalid("fit_path fits squared error alone: use gridsolve for family %q", opts.Family)
	}
	if opts.choosesSets() {
		return nil, fault.Invalid("fit_path takes no criterion, n_best, column_groups, hierarchy or penalty_factor: use gridsolve")
	}
	rule := []float64{float64(opts.MaxNonzeros), opts.MMultiplier}
	for _, col := range distinct(opts.GridWarmStart) {
		rule = append(rule, float64(col))
	}
	return inSession(ctx, x, y, opts, plan{points: cmp.Or(len(opts.Lambda0), Unset), rule: rule, run: func(path *grid.Path, _ *Options) error {
		return path.Toolkit(grid.ToolkitRule{
			Lambda0: opts.Lambda0, Lambda2: opts.Lambda2[0], MMultiplier: opts.MMultiplier,
			MaxNonzeros: opts.MaxNonzeros, WarmStart: distinct(opts.GridWarmStart),
		})
	}})
}

func (o *Options) givenPoints() (points []grid.Point) {
	ks, lambda0s := o.K, o.Lambda0
	if len(ks) == 0 {
		ks = []int{Unset}
	}
	if len(lambda0s) == 0 {
		lambda0s = []float64{0}
	}
	for _, lambda2 := range o.Lambda2 {
		for _, k := range ks {
			for _, lambda0 := range lambda0s {
				points = append(points, grid.Point{Lambda0: lambda0, Lambda2: lambda2, BigM: o.BigM, K: k})
			}
		}
	}
	return points
}
