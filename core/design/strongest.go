package design

import (
	"math"
	"slices"

	"l0bnb/core"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
	"l0bnb/core/rounding"
)

// Step is the best change to one coefficient with the others held, and what it saves.
type Step struct {
	Col          int32
	Size, Saving float64
}

// StrongestStep returns the step from zero that lowers ½‖residual‖² plus its column's penalty most.
// Every penalty has the given ridge.
func (d *Design) StrongestStep(residual []float64, ridge float64, penaltyOf func(col int) core.Penalty) (Step, error) {
	type rival struct {
		col  int32
		most float64
	}
	step := func(col int, u, squared float64) Step {
		penalty := penaltyOf(col)
		fixed := penalty.Fixed()
		penalty.Ridge += squared / 2
		return Step{int32(col), math.Abs(fixed.Prox(u, squared)), penalty.Gain(u)}
	}
	leastCurvature := 2 * ridge
	if d.settings.Normalize {
		leastCurvature += 1 - rounding.Norm(d.N)
	}
	rivals, sure := make([][]rival, d.Parts()), make([]float64, d.Parts())
	err := d.Scan([]Probe{{Residual: residual}}, func(part, _, col int, u, slack float64) float64 {
		squared := d.Norm(col) * d.Norm(col)
		slack += math.Abs(u) * rounding.Norm(d.N) // stands in for the error of the norm
		below, above := step(col, u-slack, squared).Saving, step(col, u+slack, squared).Saving
		if most := max(below, above); most > sure[part] {
			rivals[part] = append(rivals[part], rival{int32(col), most})
		}
		if math.Abs(u) > slack {
			sure[part] = max(sure[part], min(below, above))
		}
		return math.Sqrt(2 * leastCurvature * sure[part])
	})
	if err != nil {
		return Step{}, err
	}
	column, err := memory.Make[float64](d.Arena, d.N)
	if err != nil {
		return Step{}, err
	}
	defer memory.Free(d.Arena, column)
	best, least := Step{}, slices.Max(sure)
	for _, r := range slices.Concat(rivals...) {
		if r.most >= least && !d.Crew.Stopped() {
			d.Fill(0, column, 0, []int32{r.col}, 0, d.N)
			if s := step(int(r.col), kernel.LongDot(column, residual), kernel.LongDot(column, column)); s.Saving > best.Saving {
				best = s
			}
		}
	}
	if d.Crew.Stopped() {
		err = parallel.ErrStopped
	}
	return best, err
}
