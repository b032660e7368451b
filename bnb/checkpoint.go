package bnb

import (
	"errors"

	"l0bnb/bnb/checkpoint"
	"l0bnb/bnb/snapshot"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// openCheckpoint returns nil for a call that has none.
func (o *Options) openCheckpoint() (*checkpoint.Keeper, error) {
	if o.Checkpoint == "" || o.helps() {
		return nil, nil
	}
	return checkpoint.Open(o.Checkpoint, o.checkpointEvery)
}

// claim makes sure that a journal is this problem's. After an interrupt that is not known, and it returns nil.
func (s *session) claim(journal *checkpoint.Keeper) (_ *checkpoint.Keeper, err error) {
	if journal == nil {
		return nil, nil
	}
	var problem snapshot.Problem
	s.space.Clock.Unhurried(func() { problem, err = s.identity.problem(s.space.Design.Crew) })
	if errors.Is(err, parallel.ErrStopped) {
		return nil, nil
	}
	if err == nil {
		err = journal.Claim(problem, s.opts.GapTol)
	}
	s.space.Inherit(journal.Levers)
	return journal, err
}

// closeCheckpoint makes the last write, unless the call has failed in a way that casts doubt on its state.
func (s *session) closeCheckpoint(journal *checkpoint.Keeper, err error) {
	if journal == nil || (err != nil && !memory.IsShortage(err)) {
		return
	}
	journal.Write()
	for _, result := range s.results {
		result.CheckpointWarning = journal.Warning()
	}
}
