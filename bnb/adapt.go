package bnb

import (
	"math"

	"l0bnb/cd"
)

// workOf estimates the multiplications that a node took. Unlike seconds, it is the same in every run.
func (s *search) workOf(point *cd.Point) float64 {
	active := float64(len(point.Cols))
	return 50_000 + active*(30*active+2*float64(s.set.Len()))
}

// adapt takes up the levers that have a cost of their own, once the search has spent a good part of it.
func (s *search) adapt() error {
	const mostColumns, mostForPairs = 2500, 6000
	n, p, work := float64(s.design.N), float64(s.design.P), s.earlierWork+s.work
	if s.opts.tuning.eager {
		work = math.Inf(1)
	}
	// All inner products allow fixing, enumeration and the shift, but make each node read longer rows.
	few := p <= mostColumns || (p <= mostForPairs && s.problem.Room <= 2)
	pays := few && (work > (n+500)*p*p/16 || 3*s.set.Len() > 2*s.design.P)
	if pays && !s.set.Complete() && s.set.CanComplete() && !s.opts.tuning.tiny {
		if err := s.verifyLeaves(); err != nil {
			return err
		}
		if err := s.set.Fill(); err != nil {
			return err
		}
	}
	fits := p <= mostColumns && 32*p*p < float64(s.budget.workingSet)
	if s.set.Complete() && !s.shifted && fits && work > p*p*p && s.opts.tuning.on(diagonal) {
		s.set.ShiftDiagonal()
		s.shifted = !s.crew.Stopped()
	}
	return nil
}
