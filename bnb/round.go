package bnb

import "math"

// The shape of a round follows from the size of the tree so far, and never from the thread count.
const (
	mostDives    = 32
	shortestDive = 12
	longestDive  = 96
	diveShare    = 32 // a dive is this many times shorter than the search so far
)

// A tree that is still wide after this many nodes may never close. From then on dives stay within a
// share of the gap from the least estimate, where work raises the bound.
const (
	wideTree     = 10_000
	horizonShare = 0.3
)

// exploreRound dives from the leading open nodes in parallel, and merges what they find in order.
func (s *search) exploreRound() error {
	dives := s.planRound()
	tops := make([]*node, len(dives))
	for i := range dives {
		tops[i] = dives[i].stack[0]
	}
	err := s.loadDecisions(tops)
	if err == nil {
		err = s.crew.Run(len(dives), func(worker, task int) { dives[task].run(&s.workers[worker]) })
	}
	for i := range dives {
		d := &dives[i]
		s.offer(&s.findings, d.incumbent)
		s.open.push(d.stack...)
		s.open.push(d.beyond...)
		s.leaves = append(s.leaves, d.leaves...)
		s.closed, s.depth = min(s.closed, d.closed), max(s.depth, d.depth)
		s.nodes, s.work = s.nodes+d.nodes, s.work+d.work
	}
	return err
}

func (s *search) planRound() (dives []dive) {
	length, horizon := min(longestDive, max(shortestDive, s.nodes/diveShare)), math.Inf(1)
	switch {
	case s.open.full:
	case s.opts.Order == BreadthFirst:
		length = 1
	case s.nodes > wideTree && s.open.len() > 8*mostDives:
		lowest := s.open.nodes[0].estimate
		horizon = lowest + horizonShare*(s.cutoff()-lowest)
	}
	for left := s.nodeLimit - s.nodes; left > 0 && s.open.len() > 0 && len(dives) < mostDives; {
		n := s.open.pop()
		if n.bound >= s.cutoff() {
			s.close(&s.findings, closure{n.Subproblem, n.bound, nil})
			continue
		}
		dives = append(dives, dive{
			search: s, findings: findings{incumbent: s.incumbent, closed: math.Inf(1)}, stack: []*node{n},
			length: min(length, left), horizon: horizon, polish: len(dives)%8 == 0,
		})
		left -= length
	}
	return dives
}

// loadDecisions brings back the columns that nodes have fixed, if an epoch dropped them.
func (s *search) loadDecisions(nodes []*node) error {
	if s.set.Epoch() == 0 {
		return nil
	}
	var cols []int32
	for _, n := range nodes {
		for d := n.Decisions; d != nil; d = d.Earlier {
			cols = append(cols, d.Col)
		}
	}
	return s.set.Add(cols)
}
