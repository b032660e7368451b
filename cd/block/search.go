package block

import (
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/workset"
)

// mostSearchWork limits one descent, in multiplications, so that large models leave time for the bound.
const mostSearchWork = 1 << 29

// Search finds good sets among the units of the working set, on one goroutine. Nothing here is part of the proof.
type Search struct {
	w      *workset.Set
	Fitter Fitter
	projection
}

// NewSearch returns a search for sets of w's problem.
func NewSearch(w *workset.Set, fitter Fitter) *Search { return &Search{w: w, Fitter: fitter} }

// Fit returns the model of the set of some blocks. near may be nil. A model that costs bar or more may be a rough one.
func (s *Search) Fit(blocks []int32, near *cd.Point, bar float64) (*cd.Model, error) {
	for _, b := range blocks {
		bar -= s.w.Problem.Lambda0 * s.w.Blocks()[b].Weight
	}
	model, err := s.Fitter.Fit(blocks, near, bar)
	if err != nil {
		return nil, err
	}
	return Label(s.w, model, blocks), nil
}

// Feasible returns a set that keeps to the hierarchy, with as many units of cols, in their order, as the room allows.
func (s *Search) Feasible(cols []int32) []int32 {
	blocks := Needed(s.w, nil)
	for _, col := range cols {
		if len(blocks) >= s.w.Problem.Room {
			break
		}
		with := Holding(s.w, []int32{col})
		if len(with) == 0 || slices.Contains(blocks, with[0]) {
			continue
		}
		with = slices.Sorted(slices.Values(append(with, blocks...)))
		if with = append(with, Needed(s.w, with)...); len(with) <= s.w.Problem.Room {
			blocks = slices.Sorted(slices.Values(with))
		}
	}
	return blocks
}

// Improve descends from the set nearest to cols, by adding, dropping or swapping one unit at a time.
func (s *Search) Improve(cols []int32) (*cd.Model, error) {
	const shortlist = 4 // since a bound on a coefficient can spoil the first move
	lambda0 := s.w.Problem.Lambda0
	cost := func(loss, weight float64, _ int) float64 { return loss + lambda0*weight }
	model, err := s.Fit(s.Feasible(cols), nil, math.Inf(1))
	for work, swaps := 0, false; err == nil && work < mostSearchWork && !s.w.Design.Crew.Stopped(); {
		bar, before := model.Objective(lambda0)-s.Fitter.Allowance(), model
		work += (len(model.Cols) + 16) * len(model.Cols) * s.w.Len()
		var moves []Move
		moves, err = s.Moves(model, swaps, Wanted{cost, bar, shortlist})
		for i := 0; i < len(moves) && err == nil && model == before; i++ {
			var next *cd.Model
			if next, err = s.Fit(moves[i].Blocks, model.Start(), bar); err == nil && next.Objective(lambda0) < bar {
				model = next
			}
		}
		if model == before && swaps {
			break
		}
		swaps = model == before
	}
	return model, err
}
