package bnb

import (
	"math"
	"slices"

	"l0bnb/cd"
)

// The tree's bound is the least proved bound of its nodes. An open node inherits that of its last
// verified ancestor, which is often the root. The functions here bring it up toward the estimates.

// followBound keeps the tree's bound fresh. That reads every open node and may verify many, so it is
// done at intervals that grow with the tree, and once shortly before a time limit.
func (s *search) followBound() error {
	lastCall := !s.lastCallMade && s.clock.seconds() > 0.85*s.opts.TimeLimit
	if (s.nodes >= max(s.refreshDue, 4000) || lastCall) && !s.set.Complete() {
		s.refreshDue, s.boundDue, s.lastCallMade = s.nodes+s.nodes/2, 0, lastCall || s.lastCallMade
		if err := s.verifyAll(); err != nil {
			return err
		}
	}
	if s.nodes >= s.boundDue {
		s.updateBound()
		s.boundDue = s.nodes + s.open.len()/16
	}
	return nil
}

// settleBound makes the bound as good as the search so far allows.
func (s *search) settleBound() {
	_ = s.verifyAll() // a stop leaves the bounds that it did not reach as they were
	s.updateBound()
}

func (s *search) updateBound() {
	open, _ := least(s.open.nodes)
	waiting, _ := least(s.leaves)
	if bound := min(open, waiting, s.closed); !math.IsInf(bound, 1) {
		s.lowerBound = max(s.lowerBound, bound)
	}
}

// verifyAll verifies the leaves, and the open nodes that hold the tree's bound down. One that falls
// short gets the columns it missed and is solved again, since a single such node spoils the bound.
func (s *search) verifyAll() error {
	const tries = 4
	if err := s.verifyLeaves(); err != nil {
		return err
	}
	for try := 1; ; try++ {
		bound, goal := least(s.open.nodes)
		goal = bound + 0.9*(min(goal, s.closed, s.cutoff())-bound)
		var short []*node
		for _, n := range s.open.nodes {
			if n.bound < min(goal, n.estimate) {
				short = append(short, n)
			}
		}
		claims, err := s.verifyNodes(short, goal, try == tries)
		short = slices.DeleteFunc(short, func(n *node) bool { return n.bound >= goal })
		if err != nil || len(short) == 0 || try == tries {
			return err
		}
		if err := s.set.AddMissing(claims); err != nil {
			return err
		}
		if err := s.solveAgain(short); err != nil {
			return err
		}
	}
}

// verifyNodes raises the nodes' bounds to goal where it can, or else as far as it can if last is set.
func (s *search) verifyNodes(nodes []*node, goal float64, last bool) ([]cd.Claim, error) {
	var claims []cd.Claim
	claimOf := map[*cd.Point]int{} // siblings share their parent's point
	for _, n := range nodes {
		if _, seen := claimOf[n.Start]; !seen {
			claimOf[n.Start] = len(claims)
			if claims = append(claims, cd.Claim{Point: n.Start, Needed: goal}); last {
				claims[len(claims)-1].Needed = n.bound
			}
		}
	}
	err := s.verify(claims)
	for _, n := range nodes {
		n.bound = max(n.bound, claims[claimOf[n.Start]].Bound)
	}
	return claims, err
}

// solveAgain gives open nodes a point of their own on the present working set.
func (s *search) solveAgain(nodes []*node) error {
	if err := s.loadDecisions(nodes); err != nil {
		return err
	}
	defer s.open.recount()
	return s.crew.Run(len(nodes), func(worker, task int) {
		n, relaxation := nodes[task], s.workers[worker].relaxation
		relaxation.Reset()
		n.adopt(relaxation.Solve(n.Subproblem, n.bound, s.cutoff(), nodeAccuracy))
	})
}
