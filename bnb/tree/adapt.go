package tree

import (
	"math"

	"l0bnb/bnb/lever"
	"l0bnb/cd/shift"
	"l0bnb/cd/workset"
	"l0bnb/core/memory"
)

// shiftStage is the last way to shift the diagonal that has been tried.
type shiftStage int

const (
	unshifted shiftStage = iota
	shiftedEvenly
	shiftedBest
)

// spent returns the work that a costly lever is measured against.
func (s *search) spent() float64 {
	if s.space.Tuning.Eager {
		return math.Inf(1)
	}
	return s.space.work + s.work
}

// adapt takes up the levers that have a cost of their own, once the search has spent a good part of it.
func (s *search) adapt() error {
	const mostColumns, mostForPairs = 2500, 6000
	w := s.space
	n, p := float64(w.Design.N), float64(w.Design.P)
	// All inner products allow fixing, enumeration and the shift, but make each node read longer rows.
	few := p <= mostColumns || (p <= mostForPairs && s.task.Problem.Room <= 2)
	pays := few && (s.spent() > (n+500)*p*p/16 || 3*w.Set.Len() > 2*w.Design.P)
	if pays && !w.Set.Complete() && w.Set.CanComplete() && !w.Tuning.Tiny {
		if err := inTurn(s.verifyLeaves, w.Set.Fill); err != nil {
			return err
		}
	}
	if p <= mostColumns && s.spent() > p*p*p {
		return s.shift(shiftedBest, shift.Best)
	}
	return nil
}

func (s *search) shiftEvenly() error { return s.shift(shiftedEvenly, shift.Evenly) }

func (s *search) shift(stage shiftStage, apply func(*workset.Set) error) error {
	w := s.space
	if !w.Set.Complete() || w.shifts >= stage || !w.Tuning.On(lever.Diagonal) {
		return nil
	}
	// A shift only saves time, so the search goes on where it has no room.
	if err := apply(w.Set); err != nil && !memory.IsShortage(err) {
		return err
	}
	w.shifts = stage
	return nil
}
