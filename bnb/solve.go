// Package bnb finds the best sparse linear model and proves it, by branch-and-bound:
//
//	minimise ½‖y − Xβ‖² + λ0‖β‖₀ + λ2‖β‖²
//
// Reaching a limit, or the end of the context, is no error: the result holds the best model so far,
// a valid bound and a status that says why the search ended.
package bnb

import (
	"context"

	"l0bnb/core/fault"
	"l0bnb/core/matrix"
)

// Solve solves one problem. It needs one Lambda0, one K or both.
func Solve(ctx context.Context, x matrix.Matrix, y []float64, opts Options) (*Result, error) {
	if len(opts.Lambda0) == 0 && len(opts.K) == 0 {
		return nil, fault.Invalid("solve needs lambda_0, k or both; gridsolve picks lambda_0 itself")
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

// GridSolve returns a result for each combination of Lambda2, K and Lambda0. Given neither of the
// last two, it picks λ0 values and returns each distinct model once, up to MaxNonzeros. After an
// interrupt it returns the points so far.
func GridSolve(ctx context.Context, x matrix.Matrix, y []float64, opts Options) ([]*Result, error) {
	return inSession(ctx, x, y, opts, func(s *session) error {
		if len(opts.Lambda0) == 0 && len(opts.K) == 0 {
			return s.solveAutomaticGrid()
		}
		return s.solveGivenGrid()
	})
}

// ToolkitPath follows the grid of the L0BnB toolkit's fit_path, which sets BigM at each point from
// the model before. Lambda0, if given, is the grid.
func ToolkitPath(ctx context.Context, x matrix.Matrix, y []float64, opts Options) ([]*Result, error) {
	if len(opts.K) > 0 || len(opts.Lambda2) > 1 {
		return nil, fault.Invalid("fit_path takes one lambda_2 and no k")
	}
	return inSession(ctx, x, y, opts, (*session).solveToolkitGrid)
}

func (s *session) solveGivenGrid() error {
	ks, lambda0s := s.opts.K, s.opts.Lambda0
	if len(ks) == 0 {
		ks = []int{Unset}
	}
	if len(lambda0s) == 0 {
		lambda0s = []float64{0}
	}
	s.points = len(s.opts.Lambda2) * len(ks) * len(lambda0s)
	var last []int32
	for _, lambda2 := range s.opts.Lambda2 {
		for _, k := range ks {
			for _, lambda0 := range lambda0s {
				result, model, err := s.solve(point{lambda0, lambda2, s.opts.BigM, k}, last, Unset)
				if err != nil {
					return err
				}
				if last = model.Cols; !s.keep(result) {
					return nil
				}
			}
		}
	}
	return nil
}
