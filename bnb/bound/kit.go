package bound

import (
	"l0bnb/bnb/goal"
	"l0bnb/bnb/lever"
	"l0bnb/cd"
	"l0bnb/cd/coherence"
	"l0bnb/cd/local"
	"l0bnb/cd/subsets"
	"l0bnb/cd/workset"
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
}

// Kit is one thread's solvers.
type Kit struct {
	*Shared
	// Goal is that of the search or the dive that the kit now serves.
	Goal       *goal.Goal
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
}

// NewKit returns the solvers for one worker of the crew.
func NewKit(shared *Shared, worker int) *Kit {
	set := shared.Set
	k := &Kit{
		Shared: shared, Relaxation: cd.NewRelaxation(set, worker), Fitter: cd.NewFitter(set, worker),
		worker: worker, enumerator: subsets.NewEnumerator(set, worker), ways: ways(shared.Tuning),
	}
	k.local, k.Relaxation.Newton = local.NewSearch(set, k.Fitter), shared.Tuning.On(lever.Newton)
	k.sweeper = subsets.NewSweeper(k.enumerator)
	return k
}

// Improve returns a good model near the one on cols.
func (k *Kit) Improve(cols []int32) (*cd.Model, error) {
	if !k.Tuning.On(lever.LocalSearch) {
		return k.Fitter.Fit(cols)
	}
	return k.local.Improve(cols)
}

// OfferNear offers the goal a good model near the one on cols.
func (k *Kit) OfferNear(cols []int32) error { return k.offer(k.Improve(cols)) }

// Consider offers the goal the model on cols.
func (k *Kit) Consider(cols []int32) error { return k.offer(k.Fitter.Fit(cols)) }

func (k *Kit) offer(model *cd.Model, err error) error {
	if err == nil {
		k.Goal.Offer(model)
	}
	return err
}

// Bar returns the goal's bar.
func (k *Kit) Bar() float64 { return k.Goal.Bar() }

// Cutoff returns the goal's cutoff.
func (k *Kit) Cutoff() float64 { return k.Goal.Cutoff() }
