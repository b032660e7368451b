package grid

import (
	"errors"
	"slices"

	"l0bnb/cd"
	"l0bnb/core"
	"l0bnb/core/design"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// toolkitNoBound is the M that the toolkit uses for none.
const toolkitNoBound = 1e20

// ToolkitRule holds the arguments of the L0BnB toolkit's fit_path.
type ToolkitRule struct {
	Lambda0              []float64 // or nothing
	Lambda2, MMultiplier float64
	MaxNonzeros          int
	WarmStart            []int32
}

// Toolkit ends with the first model of MaxNonzeros or more, or when no column is left that would lower the loss.
func (p *Path) Toolkit(rule ToolkitRule) error {
	at, seed, err := p.firstToolkitPoint(rule)
	for err == nil || errors.Is(err, parallel.ErrStopped) {
		outcome, goOn, failure := p.solve(p.asRecorded(at), seed)
		if !goOn || len(outcome.Model.Cols) >= rule.MaxNonzeros || p.kept == len(rule.Lambda0) {
			return failure
		}
		if seed = outcome.Model.Cols; len(seed) > 0 {
			at.BigM = rule.MMultiplier * largestCoefficient(outcome.Model)
		}
		if len(rule.Lambda0) > 0 {
			at.Lambda0 = rule.Lambda0[p.kept]
			continue
		}
		var step design.Step
		if step, err = p.strongestStep(outcome.Model, at.Lambda2); err != nil || min(step.Saving, at.Lambda0) <= p.Space.Floor() {
			break
		}
		at.Lambda0 = min(0.95*at.Lambda0, step.Saving)
	}
	if errors.Is(err, parallel.ErrStopped) {
		return nil
	}
	return err
}

func (p *Path) firstToolkitPoint(rule ToolkitRule) (at Point, seed []int32, err error) {
	at = Point{p.Space.Design.YY / 2, rule.Lambda2, toolkitNoBound, AnySize}
	if len(rule.Lambda0) == 0 {
		step, err := p.strongestStep(&cd.Model{}, at.Lambda2)
		if err == nil && step.Saving > 0 {
			at.Lambda0, at.BigM = 0.99*step.Saving, step.Size
		}
		return at, nil, err
	}
	at.Lambda0, seed = rule.Lambda0[0], rule.WarmStart
	if err = p.Space.Prepare(); err == nil {
		err = p.Space.Set.Add(seed)
	}
	if err != nil || len(seed) == 0 {
		return at, seed, err
	}
	p.Space.Set.Problem = core.Unconstrained(at.Lambda2)
	ridge, err := p.Space.Kits[0].Fitter.Fit(seed)
	if err == nil && len(ridge.Cols) > 0 {
		at.BigM = rule.MMultiplier * largestCoefficient(ridge)
	}
	return at, seed, err
}

// strongestStep returns the best step that one column outside the model can take.
func (p *Path) strongestStep(model *cd.Model, lambda2 float64) (design.Step, error) {
	if err := p.Space.Prepare(); err != nil {
		return design.Step{}, err
	}
	d, set := p.Space.Design, p.Space.Set
	residual, err := memory.Make[float64](d.Arena, d.N)
	if err != nil {
		return design.Step{}, err
	}
	defer memory.Free(d.Arena, residual)
	set.Problem = core.Unconstrained(lambda2)
	set.Residual(0, residual, model.Cols, model.Coef)
	return d.StrongestStep(residual, lambda2, func(col int) core.Penalty {
		if slices.Contains(model.Cols, int32(col)) {
			return core.Penalty{}
		}
		return set.Penalty(col)
	})
}

func largestCoefficient(model *cd.Model) float64 {
	return max(slices.Max(model.Coef), -slices.Min(model.Coef))
}
