package design

import (
	"math"
	"slices"

	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// Step is the best change to one coefficient with the others held, and what it saves.
type Step struct {
	Col          int32
	Size, Saving float64
}

// StrongestStep returns the step that lowers ½‖residual‖² + ridge·‖β‖² most among the columns that
// are not skipped: Saving = (xᵀr)²/2s and Size = |xᵀr|/s, where s = ‖x‖² + 2·ridge.
func (d *Design) StrongestStep(residual []float64, ridge float64, skip func(col int) bool) (Step, error) {
	type rival struct {
		col  int32
		most float64
	}
	step := func(col int, u float64) Step {
		s := d.norm(col)*d.norm(col) + 2*ridge
		return Step{int32(col), math.Abs(u) / s, u * u / (2 * s)}
	}
	leastCurvature := 2 * ridge
	if d.settings.Normalize {
		leastCurvature += 1 - 1e-9
	}
	rivals, sure := make([][]rival, d.Parts()), make([]float64, d.Parts())
	err := d.Scan([]Probe{{Residual: residual}}, func(part, _, col int, u, slack float64) float64 {
		if most := step(col, math.Abs(u)+slack).Saving; most > sure[part] && !skip(col) {
			rivals[part] = append(rivals[part], rival{int32(col), most})
			sure[part] = max(sure[part], step(col, max(0, math.Abs(u)-slack)).Saving)
		}
		return math.Sqrt(2 * leastCurvature * sure[part])
	})

	var best Step
	column, least := memory.Make[float64](d.Arena, d.N), slices.Max(sure)
	defer memory.Free(d.Arena, column)
	for _, r := range slices.Concat(rivals...) {
		if r.most >= least && !d.Crew.Stopped() {
			d.Fill(0, column, 0, []int32{r.col}, 0, d.N)
			if s := step(int(r.col), kernel.Dot(column, residual)); s.Saving > best.Saving {
				best = s
			}
		}
	}
	if d.Crew.Stopped() {
		err = parallel.ErrStopped
	}
	return best, err
}
