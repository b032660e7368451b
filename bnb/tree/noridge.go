package tree

import (
	"math"
	"slices"

	"l0bnb/core/fault"
)

// needsEveryColumn reports that the slightest correlation with the residual would spoil a bound, so
// that no column can stay outside the working set.
func (s *search) needsEveryColumn() bool {
	d, problem := s.space.Design, s.task.Problem
	price := problem.Lambda0
	if problem.Capped() {
		price = max(price, d.YY)
	}
	return problem.Room > 0 && d.YY > 0 && s.space.Set.Threshold(price) <= 1e-9*math.Sqrt(d.YY)*d.TypicalNorm
}

// prepareWithoutRidge is for a search that needs every column. It reports whether to relax the root.
func (s *search) prepareWithoutRidge() (relax bool, err error) {
	w := s.space
	p, rank := w.Design.P-len(w.Constraints.Exclude), w.Design.Rank
	if err := s.searchLocally(); err != nil {
		return false, err
	}
	if s.outcome.Unbounded = s.task.Problem.Lambda2 == 0 && p > rank; s.outcome.Unbounded {
		return s.prepareWithoutBound(p)
	}
	if !w.Set.CanComplete() {
		return false, needsAllProducts(p)
	}
	err = s.takeEveryColumn()
	return err == nil, err
}

func needsAllProducts(p int) error {
	return fault.New(fault.OutOfMemory, "without a ridge a proof needs the inner products of all %d columns", p)
}

// prepareWithoutBound is for p usable columns of which any large set fits exactly. Only the curvature bound
// and sweeps can close the top of that tree, unless sign constraints rule exact fits out.
func (s *search) prepareWithoutBound(p int) (relax bool, err error) {
	w := s.space
	if !w.Limited {
		s.patience = min(s.patience, aMinute)
	}
	if w.structured() {
		return s.prepareUnitsWithoutBound(p)
	}
	if w.NodeLimit > 0 {
		s.credit = aMinute / 8
		err = s.considerCurvature()
	}
	if s.credit = 0; err != nil || s.open.len() == 0 {
		return false, err
	}
	if !w.Set.CanComplete() {
		if w.Insistent || (p <= mostToRelax && !s.upkeep.replanted) {
			return false, needsAllProducts(p)
		}
		s.patience = 0
		return false, nil
	}
	signed := slices.Contains(w.Constraints.Lower, 0) || slices.Contains(w.Constraints.Upper, 0)
	needsSweeps := !signed && w.tooWideToRelax(p)
	affordable := func() bool { return s.workOfSweeping() <= aMinute }
	if needsSweeps && !affordable() {
		s.patience = 0
		return false, nil
	}
	if err = s.takeEveryColumn(); err == nil && !signed && affordable() && !FewColumns(p, &w.Tuning) {
		// The neighbours tell a truer price.
		if err = w.findNeighbours(); err == nil && affordable() && w.shared.Neighbours != nil {
			s.leastNodeWork = aMinute
			return false, nil
		}
		if needsSweeps && !w.Limited {
			s.patience = 0
		}
	}
	return err == nil && !s.upkeep.replanted && s.patience > 0, err
}

// mostToRelax is the most columns at which a limit on nodes buys relaxations that have no ridge.
const mostToRelax = 5000

// tooWideToRelax reports that relaxations without a ridge are not worth their time to this user.
func (w *Workspace) tooWideToRelax(p int) bool {
	const mostToTry = 160
	if w.Limited {
		return !w.Insistent && p > mostToRelax
	}
	return p > min(mostToRelax, max(2*w.Design.Rank, mostToTry))
}

func (s *search) workOfSweeping() (work float64) {
	for _, n := range s.open.nodes {
		work += s.sweepPrice(s.kit().Reach(n.Paid()))
	}
	return work
}
