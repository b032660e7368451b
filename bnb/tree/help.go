package tree

import (
	"errors"
	"slices"

	"l0bnb/bnb/snapshot"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// Help works on a parcel of a task's tree, and turns it into the answer. It takes the parcel's models at their
// word: they only set the cutoff, and a bound holds whatever that is. The workspace must be prepared.
func (w *Workspace) Help(task Task, parcel *snapshot.Parcel) error {
	s := w.newSearch(task)
	s.helps = true
	w.Set.Problem, w.work, w.NodeLimit = task.Problem, parcel.Credit, parcel.Nodes+parcel.MostNodes
	w.Clock.Restart()
	w.Clock.Limit = parcel.MostSeconds
	w.Inherit(parcel.Levers)
	if err := s.checkNodes(parcel.Open); err != nil {
		return err
	}
	s.restore(&parcel.Search)
	// A tree that is only a part may not start again from the whole problem.
	s.upkeep.replanted, s.open.urgent, s.upkeep.stalls = true, parcel.Aim, w.stalls
	defer func() { w.stalls = s.upkeep.stalls }()
	err := s.equip()
	if err == nil && parcel.ProbeWork > 0 && len(s.tops) > 0 {
		err = s.sendProbes(parcel.ProbeWork)
	}
	begun := w.Clock.Seconds()
	for err == nil && s.open.len()+len(s.leaves) > 0 && s.nodes < w.NodeLimit && s.goal.Best.Size <= task.MostSize {
		if err = inTurn(s.exploreRound, s.verifyDueLeaves, s.adapt); err == nil && w.Clock.Stopped() {
			err = parallel.ErrStopped
		}
	}
	w.Clock.inGrace(func() {
		// A stop leaves the bounds that it did not reach as they were.
		_ = inTurn(s.verifyLeaves, s.verifyOwnNodes, func() error { return s.verifyUpTo(func() float64 { return parcel.Aim }) })
	})
	if parcel.Seconds = w.Clock.Seconds() - begun; memory.IsShortage(err) {
		parcel.Shortage = err.Error()
	} else if err != nil && !errors.Is(err, parallel.ErrStopped) {
		return err
	}
	parcel.Search, parcel.Levers = *s.snapshotOf(append(s.leaves, s.open.nodes...)), w.Levers()
	return nil
}

// verifyOwnNodes proves what it can of the open nodes' estimates while it has their points, which mean nothing to another process.
func (s *search) verifyOwnNodes() error {
	own := slices.DeleteFunc(slices.Clone(s.open.nodes), func(n *node) bool { return n.foreign || n.bound >= n.estimate })
	_, err := s.verifyNodes(own, 0, true)
	return err
}
