package tree

import (
	"math"
	"math/rand/v2"
)

// probe estimates the work of the whole tree from random paths, as Knuth (1975) does. Our trees are long chains
// of out children with a subtree at each link. So a path follows a whole chain, and only then picks one of its
// in children. It changes nothing in the tree.
type probe struct {
	s *search
	dive
	rng    *rand.Rand
	budget float64
	total  float64
}

// run takes the mean of as many paths as the budget allows.
func (p *probe) run() error {
	p.kit.Goal = &p.goal
	p.kit.Relaxer.Reset()
	// The tree over a core has no root, and its open nodes are few.
	tops := p.s.tops
	for paths := 1.0; p.work < p.budget/2 && !p.kit.Set.Design.Crew.Stopped(); paths++ {
		top := tops[p.rng.IntN(len(tops))]
		if p.dropped(&top) {
			return nil
		}
		work, err := p.estimate(&top)
		if err != nil {
			return err
		}
		p.total, p.work = p.total+(work*float64(len(tops))-p.total)/paths, p.work+p.budget/mostPaths
	}
	return nil
}

const mostPaths = 200

// dropped reports that an epoch has dropped a column that the node has fixed in.
func (p *probe) dropped(n *node) bool {
	for d := n.Decisions; d != nil; d = d.Earlier {
		if d.In && p.kit.Set.Slot(d.Col) < 0 {
			return true
		}
	}
	return false
}

// estimate returns the work below a node.
func (p *probe) estimate(n *node) (float64, error) {
	const fewestLinks = 6
	reach := p.kit.Reach(n.Paid())
	sweep, before := p.s.sweepPrice(reach), p.work
	allowed := (p.budget - p.work) / float64(1+min(reach, 5))
	var branches []*node
	for n != nil && !p.kit.Set.Design.Crew.Stopped() && (len(branches) < fewestLinks || p.work-before <= allowed) {
		p.stack = p.stack[:0]
		if err := p.visit(n); err != nil {
			return 0, err
		}
		if n = nil; len(p.stack) > 0 && p.stack[0].Leads > 0 {
			return p.work - before + sweep, nil
		}
		for _, child := range p.stack {
			if child.head {
				branches = append(branches, child)
			} else {
				n = child
			}
		}
	}
	own, stretch := p.work-before, 1.0
	if len(branches) == 0 {
		return own, nil
	}
	if n != nil {
		stretch = p.stretch(branches)
	}
	branch, chance := p.pick(branches)
	below, err := p.estimate(branch)
	return min(stretch*(own+below/chance), own+sweep), err
}

// pick favours the early links, whose subtrees are the large ones.
func (p *probe) pick(branches []*node) (*node, float64) {
	const offset = 2
	span := math.Log1p(float64(len(branches)) / offset)
	at := min(len(branches)-1, int(offset*math.Expm1(span*p.rng.Float64())))
	return branches[at], math.Log1p(1/float64(at+offset)) / span
}

// stretch says how many times the work of its first links a whole chain takes. At the rate of their later half,
// the bound needs so many links to reach the cutoff. Later links cost less, so only the root of that counts.
func (p *probe) stretch(first []*node) float64 {
	seen := float64(len(first))
	middle, last := first[len(first)/2].estimate, first[len(first)-1].estimate
	links := float64(p.kit.Set.Design.P)
	if last > middle {
		links = min(links, seen+(p.goal.Cutoff()-last)/(last-middle)*seen/2)
	}
	return math.Sqrt(max(1, links/seen))
}
