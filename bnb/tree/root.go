package tree

import (
	"math"
	"slices"

	"l0bnb/bnb/bound"
	"l0bnb/cd"
	"l0bnb/core/fault"
)

const (
	rootAccuracy = 0.01
	// RootGrowth is how many columns one pass over X adds to the working set at the root.
	RootGrowth = 64
	rootPasses = 40
)

// plantRoot opens the root, finds a first model, and grows the working set until it holds the root's solution.
func (s *search) plantRoot() (err error) {
	root := &node{}
	s.open.push(root)
	if err = s.findFirstModel(); err != nil {
		return err
	}
	root.Start = s.goal.Best.Start()
	if root.bound, err = s.kit().Single(); err != nil {
		return err
	}
	root.estimate, s.lowerBound = root.bound, root.bound
	if root.bound < s.goal.Cutoff() && s.needsEveryColumn() {
		if searchable, err := s.takeEveryColumn(); !searchable {
			return err
		}
	}
	root.Start = s.goal.Best.Start()
	for pass := 0; pass < rootPasses && root.bound < s.goal.Cutoff(); pass++ {
		s.report()
		if proved, err := s.boundRoot(root); proved || err != nil {
			return err
		}
	}
	return nil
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
	k.Relaxation.Reset()
	point, err := k.Relaxation.Solve(root.Subproblem, root.bound, s.goal.Cutoff(), rootAccuracy)
	if err == nil && !w.Design.Crew.Stopped() {
		err = k.OfferNear(k.Relaxation.Rounded())
	}
	if err != nil {
		return false, err
	}
	root.Start = point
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

// takeEveryColumn fills the working set, and reports whether there is a tree to search. Where the
// bound will be of no use it limits the search, or settles for local search.
func (s *search) takeEveryColumn() (bool, error) {
	const mostColumns, work = 5000, 3e9
	w := s.space
	p, rank := w.Design.P-len(w.Constraints.Exclude), w.Design.Rank
	hopeless := s.task.Problem.Lambda2 == 0 && p > rank
	if s.outcome.Unbounded = hopeless; hopeless && w.NodeLimit == math.MaxInt-1 && math.IsInf(w.Clock.Limit, 1) {
		s.nodeLimit = int(max(20, work/(float64(p)*float64(rank)+5000)))
	}
	if err := s.searchLocally(); err != nil {
		return false, err
	}
	// Sign constraints can rule exact fits out, and pairs can be enumerated.
	signed := slices.Contains(w.Constraints.Lower, 0) || slices.Contains(w.Constraints.Upper, 0)
	if hopeless && p > mostColumns && (!w.Set.CanComplete() || (!signed && s.task.Problem.Room > 2)) {
		s.nodeLimit = 0
		return false, nil
	}
	if !w.Set.CanComplete() {
		return false, fault.New(fault.OutOfMemory, "without a ridge a proof needs the inner products of all %d columns", p)
	}
	err := inTurn(w.Set.Fill, func() error { return s.kit().OfferNear(s.goal.Best.Cols) }, s.shiftEvenly)
	return err == nil, err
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
