package tree

import (
	"slices"

	"l0bnb/bnb/bound"
	"l0bnb/cd"
)

// The tree's bound is the least proved bound of its nodes. An open node inherits that of its last
// verified ancestor, which is often the root. The functions here bring it up toward the estimates.

// upkeep says when the search next looks after its bound.
type upkeep struct {
	boundDue, refreshDue int // in nodes
	lastCallMade         bool
	// stalls counts the working set's epochs since a leaf was last closed.
	stalls int
	// replantDue is the work at which a tree over the core is next tried.
	replantDue float64
	replanted  bool
}

// followBound keeps the tree's bound fresh. That reads every open node and may verify many, so it is
// done at intervals that grow with the tree, and once shortly before a time limit.
func (s *search) followBound() error {
	if !s.space.Set.Complete() && s.refreshIsDue() {
		if err := s.verifyAll(); err != nil {
			return err
		}
	}
	s.updateBoundIfDue()
	return nil
}

// refreshIsDue also sets the time of the next one.
func (s *search) refreshIsDue() bool {
	lastCall := !s.upkeep.lastCallMade && s.space.Clock.Seconds() > 0.85*s.space.Clock.Limit
	due := s.nodes >= max(s.upkeep.refreshDue, 4000) || lastCall
	if due {
		s.upkeep.refreshDue, s.upkeep.boundDue, s.upkeep.lastCallMade = s.nodes+s.nodes/2, 0, lastCall || s.upkeep.lastCallMade
	}
	return due
}

func (s *search) updateBoundIfDue() {
	if s.nodes >= s.upkeep.boundDue {
		s.updateBound()
		s.upkeep.boundDue = s.nodes + s.open.len()/16
	}
}

// settleBound makes the bound as good as the search so far allows.
func (s *search) settleBound() {
	_ = s.verifyAll() // a stop leaves the bounds that it did not reach as they were
	s.updateBound()
}

func (s *search) updateBound() { s.lowerBound = s.provedBound() }

func (s *search) provedBound() float64 {
	open, _ := least(s.open.nodes)
	waiting, _ := least(s.leaves)
	lent, _ := least(s.lent())
	return max(s.lowerBound, s.goal.Proved(min(open, waiting, lent, s.closed)))
}

// verifyAll verifies the leaves, and the open nodes that hold the tree's bound down.
func (s *search) verifyAll() error {
	if err := s.verifyLeaves(); err != nil {
		return err
	}
	return s.verifyUpTo(func() float64 { return s.aim(s.open.nodes) })
}

// aim is most of the way from the nodes' least bound to their least estimate.
func (s *search) aim(nodes []*node) float64 {
	lowest, estimate := least(nodes)
	return lowest + 0.9*(min(estimate, s.closed, s.goal.Cutoff())-lowest)
}

// verifyUpTo raises the open nodes' bounds to an aim. One that falls short gets the columns it missed and is solved
// again, since a single such node spoils the bound.
func (s *search) verifyUpTo(nextAim func() float64) error {
	const tries = 4
	for try := 1; ; try++ {
		aim := nextAim()
		var short, unsolved []*node
		for _, n := range s.open.nodes {
			if n.bound < min(aim, n.estimate) && (!n.foreign || n.Alive == nil) {
				if short = append(short, n); n.foreign {
					unsolved = append(unsolved, n)
				}
			}
		}
		if len(unsolved) > 0 {
			if err := s.solveAgain(unsolved); err != nil {
				return err
			}
		}
		claims, err := s.verifyNodes(short, aim, try == tries)
		short = slices.DeleteFunc(short, func(n *node) bool { return n.bound >= aim })
		if err != nil || len(short) == 0 || try == tries {
			return err
		}
		if err := s.space.Verifier.AddMissing(claims); err != nil {
			return err
		}
		if err := s.solveAgain(short); err != nil {
			return err
		}
	}
}

// verifyNodes raises the nodes' bounds to aim where it can, or else as far as it can if last is set.
func (s *search) verifyNodes(nodes []*node, aim float64, last bool) ([]cd.Claim, error) {
	var claims []cd.Claim
	claimOf := map[*cd.Point]int{} // siblings share their parent's point
	for _, n := range nodes {
		if _, seen := claimOf[n.Start]; !seen {
			claimOf[n.Start] = len(claims)
			if claims = append(claims, cd.Claim{Point: n.Start, Needed: aim}); last {
				claims[len(claims)-1].Needed = n.bound
			}
		}
	}
	err := s.verify(claims)
	for _, n := range nodes {
		n.raise(s.kit(), claims[claimOf[n.Start]].Bound)
	}
	return claims, err
}

// solveAgain gives open nodes a point of their own on the present working set.
func (s *search) solveAgain(nodes []*node) error {
	if err := s.loadDecisions(nodes); err != nil {
		return err
	}
	defer s.open.recount()
	auditor := s.kit()
	return s.space.Design.Crew.Try(len(nodes), func(worker, task int) error {
		n, relaxation := nodes[task], s.space.Kits[worker].Relaxer
		relaxation.Reset()
		point, err := relaxation.Solve(n.Subproblem, n.bound, s.goal.Cutoff(), bound.NodeAccuracy)
		if err != nil {
			return err
		}
		if n.Start, n.estimate, n.foreign = point, max(n.bound, point.Bound), false; point.Proved {
			n.raise(auditor, point.Bound)
		}
		return nil
	})
}
