package tree

import (
	"math"

	"l0bnb/bnb/lever"
	"l0bnb/cd/shift"
	"l0bnb/cd/subsets"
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
	return s.space.work + s.work + s.credit
}

// adapt takes up the levers that have a cost of their own, once the search has spent a good part of it.
func (s *search) adapt() error {
	if s.open.len()+len(s.leaves) == 0 {
		return nil
	}
	return inTurn(s.considerCurvature, s.considerFilling, s.considerShifts, s.considerSweeps)
}

// fillWork estimates the work of all inner products.
func (w *Workspace) fillWork() float64 {
	n, p := float64(w.Design.N), float64(w.Design.P)
	return (n + 500) * p * p / 40
}

// neighbourWork estimates the work of finding each column's neighbours among all inner products.
func neighbourWork(p int) float64 { return 2 * float64(p) * float64(p) }

func (w *Workspace) canFill() bool { return w.Set.CanComplete() && !w.Tuning.Tiny }

// All inner products allow fixing, enumeration, sweeps and the shift, but make each node read longer rows.
func (s *search) considerFilling() error {
	const mostColumns = 2500
	w := s.space
	if w.Set.Complete() || !w.canFill() || s.open.len()+len(s.leaves) == 0 {
		return nil
	}
	few := w.Design.P <= mostColumns || w.Design.P < w.Design.Rank
	forNodes := few && (s.spent() > 2*w.fillWork() || 3*w.Set.Len() > 2*w.Design.P)
	forSweeps := w.Tuning.On(lever.Sweep) && s.ledger.missed > w.fillWork()/2+neighbourWork(w.Design.P)
	if forNodes || forSweeps {
		return inTurn(s.verifyLeaves, w.Set.Fill)
	}
	return nil
}

func (s *search) considerShifts() error {
	const mostColumns = 2500
	switch p := float64(s.space.Design.P); {
	case p <= mostColumns && s.spent() > p*p*p/2:
		return s.shift(shiftedBest, shift.Best)
	case s.spent() > p*p*p/32:
		return s.shiftEvenly()
	}
	return nil
}

func (s *search) shiftEvenly() error { return s.shift(shiftedEvenly, shift.Evenly) }

func (s *search) shift(stage shiftStage, apply func(*workset.Set) error) error {
	w := s.space
	if !w.Set.Complete() || w.shifts >= stage || !w.Tuning.On(lever.Diagonal) || w.Design.Loss != nil {
		return nil
	}
	// A shift only saves time, so the search goes on where it has no room.
	if err := apply(w.Set); err != nil && !memory.IsShortage(err) {
		return err
	}
	w.shifts = stage
	return nil
}

// sweepPrice estimates the work of sweeping all columns for some reach, or is +∞.
func (s *search) sweepPrice(reach int) float64 {
	paid := max(0, min(s.goal.Best.Size, s.task.Problem.Room-reach))
	if s.space.Design.Loss != nil {
		return math.Inf(1)
	}
	if s.space.inBlocks() {
		return s.space.Kits[0].UnitPrice(paid, s.space.Set.Choices(), reach)
	}
	return s.space.sweepPrice(len(s.space.Constraints.Include)+paid, reach)
}

func (w *Workspace) sweepPrice(fixed, reach int) float64 {
	if reach > subsets.Deepest || !w.Tuning.On(lever.Sweep) || (!w.Set.Complete() && !w.canFill()) {
		return math.Inf(1)
	}
	return subsets.Price(w.Set, w.shared.Neighbours, w.Design.P, w.Design.P, fixed, reach)
}

func (s *search) considerSweeps() error {
	const fewForEnumerating = 80
	if p := s.space.Set.Len(); !s.space.Tuning.Eager && (p <= fewForEnumerating || s.ledger.missed < neighbourWork(p)) {
		return nil
	}
	return s.space.findNeighbours()
}

// findNeighbours turns sweeps on, where there is room for them.
func (w *Workspace) findNeighbours() (err error) {
	if w.shared.Neighbours != nil || !w.Set.Complete() || !w.Tuning.On(lever.Sweep) || w.inBlocks() {
		return nil
	}
	if w.shared.Neighbours, err = subsets.FindNeighbours(w.Set); memory.IsShortage(err) {
		return nil
	}
	return err
}
