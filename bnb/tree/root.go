package tree

import (
	"slices"

	"l0bnb/bnb/bound"
	"l0bnb/cd"
)

const (
	rootAccuracy = 0.01
	// RootGrowth is how many columns one pass over X adds to the working set at the root.
	RootGrowth = 64
	rootPasses = 40
	// coldStart is how many times the usual work a relaxation takes that has no near point to start from.
	coldStart = 8
)

// plantRoot opens the root, finds a first model, and grows the working set until it holds the root's solution.
func (s *search) plantRoot() (err error) {
	root := &node{head: true, bound: s.lowerBound}
	s.open.push(root)
	if err = s.findFirstModel(); err != nil {
		return err
	}
	if scouts := s.goal.Ranks() && s.task.Ranking.Scout; !scouts {
		if err = s.equip(); err != nil {
			return err
		}
	}
	if s.goal.Ranks() {
		if err = inTurn(s.searchLocally, s.fillList); err != nil || s.task.Ranking.Scout {
			return err
		}
	}
	root.Start = s.goal.Best.Start()
	single, err := s.kit().Single()
	if err != nil {
		return err
	}
	root.bound = max(root.bound, single)
	root.estimate, s.lowerBound, s.tops = root.bound, root.bound, []node{*root}
	if root.bound < s.goal.Cutoff() && s.isFarOff() {
		s.outcome.Ending = OutOfNodes
		return s.searchLocally()
	}
	if root.bound < s.goal.Cutoff() && s.needsEveryColumn() {
		if relax, err := s.prepareWithoutRidge(); !relax {
			return err
		}
	}
	root.Start = s.goal.Best.Start()
	for pass, proved := 0, false; pass < rootPasses && root.bound < s.goal.Cutoff() && !proved; pass++ {
		s.report()
		if proved, err = s.boundRoot(root); err == nil && !proved && s.takesAnyColumn(root.Start) {
			err = s.takeEveryColumn()
		}
		if err != nil {
			return err
		}
	}
	if s.tops[0] = *root; root.bound >= s.goal.Cutoff() || s.space.NodeLimit == 0 {
		return nil
	}
	return inTurn(s.fillList, s.considerCurvature)
}

func (s *search) findFirstModel() error {
	w := s.space
	if err := w.Prepare(); err != nil {
		return err
	}
	w.Set.Problem = s.task.Problem
	err := w.Set.Add(slices.Concat(s.task.Seed, w.warmCols))
	// Ties go to the seed, so that a path does not waver between equal models.
	if err == nil {
		err = s.kit().OfferNear(s.task.Seed)
	}
	if err == nil && len(w.warmCols) > 0 {
		err = s.kit().OfferNear(w.warmCols)
	}
	return err
}

// boundRoot solves the root on the working set and verifies it. It reports that the bound is as good
// as all columns would give, and otherwise adds the columns that were missing.
func (s *search) boundRoot(root *node) (bool, error) {
	w, k := s.space, s.kit()
	k.Relaxer.Reset()
	point, err := k.Relaxer.Solve(root.Subproblem, root.bound, s.goal.Cutoff(), rootAccuracy)
	if err == nil && !w.Design.Crew.Stopped() {
		err = k.OfferNear(k.Relaxer.Rounded())
	}
	if err != nil {
		return false, err
	}
	root.Start, s.work = point, s.work+coldStart*k.Relaxer.Work(point)
	s.open.recount()

	value, needed := point.Bound, min(s.goal.Cutoff(), point.Bound-0.05*(s.goal.Cutoff()-point.Bound))
	if !point.Proved {
		claims := []cd.Claim{{Point: point, Needed: needed}, w.Verifier.Exploration(s.goal.Best)}
		if err = w.Verifier.Verify(claims, w.growth(max(RootGrowth, len(point.Cols)))); err == nil {
			claims[1].Missing = claims[1].Missing[:min(len(claims[1].Missing), RootGrowth/4)]
			err = w.Verifier.AddMissing(claims)
		}
		if value = claims[0].Bound; err == nil {
			err = k.OfferNear(s.goal.Best.Cols)
		}
	}
	root.bound = max(root.bound, k.Admit(bound.Claim{Subproblem: root.Subproblem, Bound: value, Dual: point}))
	root.estimate, s.lowerBound = root.bound, root.bound
	return value >= needed, err
}

// takesAnyColumn reports that the relaxation of tall data has spread over all that it was given. It then
// gains little from the ridge, and much from the shift.
func (s *search) takesAnyColumn(point *cd.Point) bool {
	w := s.space
	return w.Design.P < w.Design.Rank && w.canFill() && !w.Set.Complete() &&
		len(point.Cols) > max(RootGrowth, 4*s.goal.Best.Size, point.Known()*9/10)
}

func (s *search) takeEveryColumn() error {
	err := inTurn(s.space.Set.Fill, func() error { return s.kit().OfferNear(s.goal.Best.Cols) })
	// On few columns a slight shift spoils the estimates for branching, and the best one soon follows.
	if err != nil || FewColumns(s.space.Design.P, &s.space.Tuning) {
		return err
	}
	return s.shiftEvenly()
}

// searchLocally improves the best model, in turn with passes over X for the columns that it misses.
func (s *search) searchLocally() error {
	for pass := 0; pass < rootPasses && !s.space.Set.Complete(); pass++ {
		before := s.goal.Best
		err := s.space.Widen([]*cd.Model{before}, RootGrowth)
		if err == nil {
			err = s.kit().OfferNear(before.Cols)
		}
		if s.report(); err != nil || s.goal.Best == before {
			return err
		}
	}
	return nil
}
