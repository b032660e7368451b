package tree

import (
	"errors"

	"l0bnb/bnb/lever"
	"l0bnb/bnb/snapshot"
	"l0bnb/cd/coherence"
	"l0bnb/cd/shift"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// What adapt.go takes up was earned by work. A process that goes on from another's state takes it up before its first node.

// Inherit notes the levers that another process had.
func (w *Workspace) Inherit(levers snapshot.Levers) {
	w.inherited, w.owed = joined(w.inherited, levers), true
}

// Levers returns those that the workspace has or is owed.
func (w *Workspace) Levers() snapshot.Levers {
	if w.Set == nil {
		return w.inherited
	}
	own := snapshot.Levers{
		Columns: w.Set.IDs(), Complete: w.Set.Complete(), Neighbours: w.shared.Neighbours != nil, Shifts: int(w.shifts), TableTried: w.tableTried,
	}
	if table := w.shared.Coherence; table != nil {
		own.Core = append([]int32{}, table.Core...)
	}
	return joined(own, w.inherited)
}

// joined keeps the columns of the first, unless the second has more.
func joined(first, second snapshot.Levers) snapshot.Levers {
	if len(second.Columns) > len(first.Columns) {
		first.Columns = second.Columns
	}
	if first.Core == nil {
		first.Core = second.Core
	}
	first.Complete, first.Neighbours = first.Complete || second.Complete, first.Neighbours || second.Neighbours
	first.Shifts, first.TableTried = max(first.Shifts, second.Shifts), first.TableTried || second.TableTried
	return first
}

// equip builds what the workspace is owed, as far as there is room for it.
func (s *search) equip() error {
	w := s.space
	if !w.owed {
		return nil
	}
	for _, step := range []func() error{s.inheritColumns, s.inheritShifts, s.inheritNeighbours, s.inheritTable} {
		if err := step(); err != nil && !memory.IsShortage(err) {
			return err
		}
	}
	w.owed = false
	return nil
}

func (s *search) inheritColumns() error {
	set, cols := s.space.Set, s.space.inherited.Columns
	if !s.space.inherited.Complete || !set.CanComplete() {
		if set.Epoch() > 0 { // they would push out the columns that have just been of use
			return nil
		}
		return s.addIfRoom(s.missing(cols))
	}
	// Add sorts what it is given, so the parts of a sweep need it called for each rising run.
	for from, to := 0, 1; s.space.inherited.Neighbours && to <= len(cols); to++ {
		if to == len(cols) || cols[to] < cols[to-1] {
			if err := set.Add(cols[from:to]); err != nil {
				return err
			}
			from = to
		}
	}
	return set.Fill()
}

func (s *search) inheritShifts() error {
	switch shiftStage(s.space.inherited.Shifts) {
	case shiftedBest:
		return s.shift(shiftedBest, shift.Best)
	case shiftedEvenly:
		return s.shiftEvenly()
	default:
		return nil
	}
}

func (s *search) inheritNeighbours() error {
	if !s.space.inherited.Neighbours {
		return nil
	}
	return s.space.findNeighbours()
}

func (s *search) inheritTable() (err error) {
	w, core := s.space, s.space.inherited.Core
	if core != nil && len(core) <= coherence.MostCore && !w.tableTried && w.Tuning.On(lever.Coherence) && !w.inBlocks() {
		if err = w.Set.Add(core); err == nil {
			w.shared.Coherence, err = coherence.Build(w.Set, core, 1)
		}
	}
	if w.Clock.Stopped() && w.shared.Coherence == nil { // a stop is no verdict on the data
		return parallel.ErrStopped
	}
	w.tableTried = w.tableTried || w.inherited.TableTried || core != nil
	return err
}

// refill is all that a finished search needs: its result has the fit on all columns if the working set had them.
func (w *Workspace) refill() error {
	if !w.inherited.Complete || !w.Set.CanComplete() || w.Design.Loss != nil || w.Design.P-len(w.Constraints.Exclude) >= w.Design.Rank {
		return nil
	}
	if err := w.Set.Fill(); !errors.Is(err, parallel.ErrStopped) && !memory.IsShortage(err) {
		return err
	}
	return nil
}
