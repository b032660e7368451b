package bnb

import (
	"errors"
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/core"
	"l0bnb/core/design"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// toolkitNoBound is the M that the toolkit uses for none.
const toolkitNoBound = 1e20

// solveToolkitGrid ends with the first model of MaxNonzeros or more, or when no column is left that
// would lower the loss.
func (s *session) solveToolkitGrid() error {
	grid := s.opts.Lambda0
	if len(grid) > 0 {
		s.points = len(grid)
	}
	at, seed, err := s.firstToolkitPoint()
	for err == nil || errors.Is(err, parallel.ErrStopped) {
		result, model, failure := s.solve(at, seed, Unset)
		if failure != nil {
			return failure
		}
		if !s.keep(result) || len(model.Cols) >= s.opts.MaxNonzeros || len(s.results) == len(grid) {
			return nil
		}
		if seed = model.Cols; len(seed) > 0 {
			at.bigM = s.opts.MMultiplier * largestCoefficient(model)
		}
		if len(grid) > 0 {
			at.lambda0 = grid[len(s.results)]
			continue
		}
		var step design.Step
		if step, err = s.strongestStep(model, at.lambda2); err != nil || step.Saving <= s.floor() || at.lambda0 <= s.floor() {
			break
		}
		at.lambda0 = min(0.95*at.lambda0, step.Saving)
	}
	if errors.Is(err, parallel.ErrStopped) {
		return nil
	}
	return err
}

func (s *session) firstToolkitPoint() (at point, seed []int32, err error) {
	at = point{s.design.YY / 2, s.opts.Lambda2[0], toolkitNoBound, Unset}
	if len(s.opts.Lambda0) == 0 {
		step, err := s.strongestStep(&cd.Model{}, at.lambda2)
		if err == nil && step.Saving > 0 {
			at.lambda0, at.bigM = 0.99*step.Saving, step.Size
		}
		return at, nil, err
	}
	at.lambda0, seed = s.opts.Lambda0[0], distinct(s.opts.GridWarmStart)
	if err = s.prepare(); err == nil {
		err = s.set.Add(seed)
	}
	if err == nil && len(seed) > 0 {
		s.set.Problem = withNoLimits(at.lambda2)
		if ridge := s.workers[0].local.Fit(seed); len(ridge.Cols) > 0 {
			at.bigM = s.opts.MMultiplier * largestCoefficient(ridge)
		}
	}
	return at, seed, err
}

// strongestStep returns the best step that one column outside the model can take.
func (s *session) strongestStep(model *cd.Model, lambda2 float64) (design.Step, error) {
	if err := s.prepare(); err != nil {
		return design.Step{}, err
	}
	s.set.Problem = withNoLimits(lambda2)
	residual := memory.Make[float64](s.design.Arena, s.design.N)
	defer memory.Free(s.design.Arena, residual)
	s.set.Residual(0, residual, model.Cols, model.Coef)
	return s.design.StrongestStep(residual, lambda2, func(col int) core.Penalty {
		if slices.Contains(model.Cols, int32(col)) {
			return core.Penalty{}
		}
		return s.set.Penalty(col)
	})
}

func withNoLimits(lambda2 float64) core.Problem {
	return core.Problem{Lambda2: lambda2, BigM: math.Inf(1), Room: core.Unlimited}
}

func largestCoefficient(model *cd.Model) float64 {
	return max(slices.Max(model.Coef), -slices.Min(model.Coef))
}
