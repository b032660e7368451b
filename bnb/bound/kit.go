package bound

import (
	"errors"
	"math"
	"sync"

	"l0bnb/bnb/goal"
	"l0bnb/bnb/lever"
	"l0bnb/cd"
	"l0bnb/cd/block"
	"l0bnb/cd/coherence"
	"l0bnb/cd/glm"
	"l0bnb/cd/local"
	"l0bnb/cd/subsets"
	"l0bnb/cd/workset"
	"l0bnb/core/parallel"
)

// Shared is what the bounds of all threads and of all points of a grid have in common.
type Shared struct {
	Set    *workset.Set
	Tuning *lever.Tuning
	// Audit, if set, hears of every bound, perhaps on several goroutines at once.
	Audit func(Claim)

	// The tree sets these between rounds. The first two are nil until they would pay.
	Neighbours *subsets.Neighbours
	Coherence  *coherence.Table
	// NodeWork is that of a usual relaxation, or more where relaxations are of no use.
	NodeWork float64

	triangle sharedTriangle
	settled  sync.Map // for the audit
}

// Relaxer solves the relaxations of nodes: for squared error package cd those of plain columns and package block
// all others, and package glm those of other losses.
type Relaxer interface {
	Reset()
	Cluttered() bool
	Solve(sub cd.Subproblem, known, cutoff, accuracy float64) (*cd.Point, error)
	// These are of the last node.
	Candidates() []cd.Candidate
	Rounded() []int32
	Work(point *cd.Point) float64
	Excesses(yield func(col int32, excess float64) bool)
}

// Kit is one thread's solvers.
type Kit struct {
	*Shared
	// Goal is that of the search or the dive that the kit now serves.
	Goal    *goal.Goal
	Relaxer Relaxer
	// Relaxation is the Relaxer of plain columns.
	Relaxation *cd.Relaxation
	Fitter     *cd.Fitter

	worker     int
	local      *local.Search
	enumerator *subsets.Enumerator
	sweeper    *subsets.Sweeper
	curver     coherence.Bounder
	ways       []way
	layout     cd.Layout
	free       []int32

	// These are for a goal that ranks.
	sets          *block.Search
	deviance      *glm.Fitter // nil for squared error
	setEnumerator *block.Enumerator
	units         block.Layout
	rises         []float64
}

// NewKit returns the solvers for one worker of the crew.
func NewKit(shared *Shared, worker int) *Kit {
	set := shared.Set
	k := &Kit{
		Shared: shared, Relaxation: cd.NewRelaxation(set, worker), Fitter: cd.NewFitter(set, worker),
		worker: worker, enumerator: subsets.NewEnumerator(set, worker), ways: ways(shared.Tuning, set.Constraints.Units, set.Design.Loss == nil),
	}
	k.local, k.Relaxation.Newton = local.NewSearch(set, k.Fitter), shared.Tuning.On(lever.Newton)
	k.sweeper, k.Relaxer = subsets.NewSweeper(k.enumerator), k.Relaxation
	switch u := set.Constraints.Units; {
	case set.Design.Loss != nil:
		k.deviance = glm.NewFitter(set, worker)
		k.sets, k.Relaxer = block.NewSearch(set, k.deviance), glm.NewRelaxation(set, worker)
	case u != nil:
		if k.sets = block.NewSearch(set, block.Squares{Fitter: k.Fitter, Set: set}); !u.Plain() {
			k.Relaxer, k.setEnumerator = block.NewRelaxation(set, worker), block.NewEnumerator(set, worker)
		}
	}
	return k
}

// SetFitter returns the fitter of a goal that ranks.
func (k *Kit) SetFitter() block.Fitter { return k.sets.Fitter }

// inBlocks reports that the solvers of plain columns under squared error do not serve.
func (k *Kit) inBlocks() bool { return k.Relaxer != k.Relaxation }

// Improve returns a good model near the one on cols.
func (k *Kit) Improve(cols []int32) (*cd.Model, error) {
	u, search := k.Set.Constraints.Units, k.Tuning.On(lever.LocalSearch)
	switch {
	case u == nil && search:
		return k.local.Improve(cols)
	case u == nil:
		return k.Fitter.Fit(cols)
	case !search:
		return k.sets.Fit(k.sets.Feasible(cols), nil, math.Inf(1))
	case k.inBlocks() || u.Hierarchical():
		return k.sets.Improve(cols)
	}
	model, err := k.local.Improve(cols)
	if err != nil {
		return nil, err
	}
	return block.Label(k.Set, model, block.Holding(k.Set, model.Cols)), nil
}

// OfferNear offers the goal a good model near the one on cols.
func (k *Kit) OfferNear(cols []int32) error { return k.offer(k.Improve(cols)) }

// Consider offers the goal the model on cols.
func (k *Kit) Consider(cols []int32) error {
	if k.Ranks() {
		return k.offer(k.sets.Fit(k.sets.Feasible(cols), nil, math.Inf(1)))
	}
	return k.offer(k.Fitter.Fit(cols))
}

// OfferNeighbours offers a goal that ranks the sets that are one move from a model's.
func (k *Kit) OfferNeighbours(model *cd.Model, wanted block.Wanted) error {
	moves, err := k.sets.Moves(model, true, wanted)
	for i := 0; i < len(moves) && err == nil && !k.Set.Design.Crew.Stopped(); i++ {
		set := block.Label(k.Set, &cd.Model{}, moves[i].Blocks)
		if list := &k.Goal.List; moves[i].Cost < list.Bar() && !list.Has(set.Chosen) {
			err = k.offer(k.sets.Fit(moves[i].Blocks, model.Start(), math.Inf(1)))
		}
	}
	return err
}

func (k *Kit) offer(model *cd.Model, err error) error {
	if err == nil {
		k.Goal.Offer(model)
	}
	return err
}

func unlessStopped(err error) error {
	if errors.Is(err, parallel.ErrStopped) {
		return nil
	}
	return err
}

// Bar returns the goal's bar.
func (k *Kit) Bar() float64 { return k.Goal.Bar() }

// Cutoff returns the goal's cutoff.
func (k *Kit) Cutoff() float64 { return k.Goal.Cutoff() }
