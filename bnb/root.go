package bnb

import (
	"math"
	"slices"

	"l0bnb/cd"
)

const (
	rootAccuracy = 0.01
	rootGrowth   = 64
	rootPasses   = 40
)

const noBoundNote = "With more columns than rows, lambda_2 = 0 and no big_m, any large set of columns fits exactly, " +
	"so there is no useful lower bound. Set lambda_2 above zero, or set big_m."

// plantRoot finds a first model, grows the working set until it holds the root's solution, and
// opens the root.
func (s *search) plantRoot(seed []int32) error {
	s.set.Problem = s.problem
	if err := s.set.Add(slices.Concat(seed, s.warmStart)); err != nil {
		return err
	}
	if s.fewColumns(s.design.P) && s.set.CanComplete() {
		if err := s.set.Fill(); err != nil {
			return err
		}
	}
	// Ties go to the seed, so that a path does not waver between equal models.
	w := &s.workers[0]
	s.offer(&s.findings, s.improve(w, seed))
	if len(s.warmStart) > 0 {
		s.offer(&s.findings, s.improve(w, s.warmStart))
	}
	bound, err := s.boundSingleColumn()
	if err != nil {
		return err
	}
	if s.lowerBound = bound; bound < s.cutoff() && s.needsEveryColumn() {
		if searchable, err := s.takeEveryColumn(); !searchable {
			return err
		}
	}

	root := &node{Subproblem: cd.Subproblem{Start: s.incumbent.Start()}, bound: bound, estimate: bound}
	s.open.push(root)
	for pass := 0; pass < rootPasses && root.bound < s.cutoff(); pass++ {
		s.report()
		if proved, err := s.boundRoot(root); proved || err != nil {
			return err
		}
	}
	return nil
}

// boundSingleColumn returns the bound that one pass over X gives where a model has room for just one
// column, and otherwise zero.
func (s *search) boundSingleColumn() (float64, error) {
	if s.problem.Room != 1 || len(s.constraints.Include) > 0 || s.set.Complete() || !s.opts.tuning.on(enumeration) {
		return 0, nil
	}
	step, err := s.design.StrongestStep(s.design.Y, s.problem.Lambda2, s.set.Penalty)
	if err == nil {
		err = s.set.Add([]int32{step.Col})
	}
	if err != nil {
		return 0, err
	}
	s.offer(&s.findings, s.workers[0].local.Fit([]int32{step.Col}))
	return max(0, s.design.YY/2-max(0, step.Saving-s.problem.Lambda0)-s.floor()/16), nil
}

// boundRoot solves the root on the working set and verifies it. It reports that the bound is as good
// as all columns would give, and otherwise adds the columns that were missing.
func (s *search) boundRoot(root *node) (bool, error) {
	w := &s.workers[0]
	w.relaxation.Reset()
	point := w.relaxation.Solve(root.Subproblem, root.bound, s.cutoff(), rootAccuracy)
	s.polish(&s.findings, w)
	root.Start = point
	s.open.recount()

	bound, needed := point.Bound, min(s.cutoff(), point.Bound-0.05*(s.cutoff()-point.Bound))
	var err error
	if !point.Proved {
		claims := []cd.Claim{{Point: point, Needed: needed}, s.set.Exploration(s.incumbent)}
		if err = s.set.Verify(claims, s.growth(max(rootGrowth, len(point.Cols)))); err == nil {
			claims[1].Missing = claims[1].Missing[:min(len(claims[1].Missing), rootGrowth/4)]
			err = s.set.AddMissing(claims)
		}
		if bound = claims[0].Bound; err == nil {
			s.offer(&s.findings, s.improve(w, s.incumbent.Cols))
		}
	}
	root.bound = max(root.bound, bound)
	root.estimate, s.lowerBound = root.bound, root.bound
	return bound >= needed, err
}

// needsEveryColumn reports that the slightest correlation with the residual would spoil a bound, so
// that no column can stay outside the working set.
func (s *search) needsEveryColumn() bool {
	price := s.problem.Lambda0
	if s.problem.Capped() {
		price = max(price, s.design.YY)
	}
	return s.problem.Room > 0 && s.design.YY > 0 &&
		s.set.Threshold(price) <= 1e-9*math.Sqrt(s.design.YY)*s.design.TypicalNorm
}

// takeEveryColumn fills the working set, and reports whether there is a tree to search. Where the
// bound will be of no use it limits the search, or settles for local search.
func (s *search) takeEveryColumn() (bool, error) {
	const mostColumns, work = 5000, 3e9
	p, rank := s.design.P-len(s.constraints.Exclude), s.design.Rank
	hopeless := s.problem.Lambda2 == 0 && p > rank
	if hopeless {
		s.note = noBoundNote
		if s.opts.NodeLimit == Unset && math.IsInf(s.opts.TimeLimit, 1) {
			s.nodeLimit = int(max(20, work/(float64(p)*float64(rank)+5000)))
		}
	}
	// Sign constraints can rule exact fits out, and pairs can be enumerated.
	signed := slices.Contains(s.opts.Lower, 0) || slices.Contains(s.opts.Upper, 0)
	worthTrying := !hopeless || p <= mostColumns || (s.set.CanComplete() && (signed || s.problem.Room <= 2))
	if worthTrying && s.set.CanComplete() {
		err := s.set.Fill()
		s.offer(&s.findings, s.improve(&s.workers[0], s.incumbent.Cols))
		return err == nil, err
	}

	s.closed, s.status = 0, NodeLimit
	if worthTrying {
		s.status = MemoryLimit
		s.note = "A proof needs the inner products of all columns, which do not fit in memory_limit. " +
			"Raise it, or set lambda_2 and either lambda_0 or k above zero."
	}
	for range rootPasses {
		before := s.incumbent
		claims := []cd.Claim{s.set.Exploration(before)}
		if err := s.set.Verify(claims, rootGrowth); err != nil {
			return false, err
		}
		if err := s.set.AddMissing(claims); err != nil {
			return false, err
		}
		if s.offer(&s.findings, s.improve(&s.workers[0], before.Cols)); s.incumbent == before {
			break
		}
	}
	return false, nil
}
