// Package grid picks the points of a path and has the tree search each. Between searches it may grow
// the working set and run local search. It proves nothing itself.
package grid

import (
	"math"

	"l0bnb/bnb/checkpoint"
	"l0bnb/bnb/tree"
	"l0bnb/core"
)

// AnySize is the K of a point with no limit on its size.
const AnySize = -1

// Point is one problem of a grid.
type Point struct {
	Lambda0, Lambda2, BigM float64
	K                      int
}

// Path runs the searches of a grid.
type Path struct {
	Space *tree.Workspace
	// Choice is read where the workspace has units.
	Choice Choice
	// Keep takes a point that belongs in the result.
	Keep func(Point, *tree.Outcome) error
	kept int
	// Journal is nil without a checkpoint.
	Journal *checkpoint.Keeper

	givenUp []Point
	// maxNonzeros is positive for a path that picks its own points.
	maxNonzeros int
	// end, if positive, is the work of the workspace at which searches give up.
	end float64
}

// patience returns the most work that is worth doing for a point.
func (p *Path) patience(usual float64) float64 {
	if p.end > 0 {
		return p.end - p.Space.Work()
	}
	return usual
}

// Problem returns a point as the tree states it.
func (p *Path) Problem(at Point) core.Problem {
	problem := core.Problem{Lambda0: at.Lambda0, Lambda2: at.Lambda2, BigM: at.BigM, Room: core.Unlimited}
	if all, included := p.sizes(); at.K != AnySize && at.K < all {
		problem.Room = at.K - included
	}
	return problem
}

// sizes returns the number of units and of included ones, as K counts them.
func (p *Path) sizes() (all, included int) {
	if u := p.Space.Constraints.Units; u != nil {
		return u.Count, len(u.Included)
	}
	return p.Space.Design.P, len(p.Space.Constraints.Include)
}

// solve searches a point from the model on seed, and keeps it. It reports whether to go on.
func (p *Path) solve(at Point, seed []int32) (*tree.Outcome, bool, error) {
	outcome, err := p.search(at, tree.Task{Seed: seed, MostSize: math.MaxInt, Patience: p.patience(tree.ADay)})
	if err != nil {
		return nil, false, err
	}
	goOn, err := p.keep(at, outcome)
	return outcome, goOn, err
}

// keep hands a point over and starts the next point's clock. It reports whether to go on.
func (p *Path) keep(at Point, outcome *tree.Outcome) (bool, error) {
	err := p.Keep(at, outcome)
	if p.kept++; outcome.Ending == tree.Hopeless {
		p.givenUp = append(p.givenUp, at)
	}
	p.Space.Clock.Restart()
	return err == nil && !p.Space.Clock.Interrupted(), err
}

// Given solves points in their order, each from the model before.
func (p *Path) Given(points []Point) error {
	var seed []int32
	for _, at := range points {
		outcome, goOn, err := p.solve(at, seed)
		if !goOn {
			return err
		}
		seed = outcome.Model.Cols
	}
	return nil
}
