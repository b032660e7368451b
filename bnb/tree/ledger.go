package tree

import (
	"l0bnb/bnb/bound"
	"l0bnb/cd/subsets"
)

// ledger records what nodes have cost, by the number of columns within their reach. A node that has just
// fixed a column in heads a chain of out children with the same reach, so the ledger tells what the whole
// subtree of such a node tends to cost.
type ledger struct {
	heads, work [subsets.Deepest + 1]float64
	// The relaxations that were solved, and their work.
	relaxations, relaxing float64
}

func (l *ledger) record(n *node, t *bound.Trial) {
	if t.Point != nil {
		l.relaxations, l.relaxing = l.relaxations+1, l.relaxing+t.Work
	}
	if t.Reach <= subsets.Deepest {
		if l.work[t.Reach] += t.Work + t.SweepWork; n.head {
			l.heads[t.Reach]++
		}
	}
}

func (l *ledger) merge(other *ledger) {
	for reach := range l.heads {
		l.heads[reach] += other.heads[reach]
		l.work[reach] += other.work[reach]
	}
	l.relaxations, l.relaxing = l.relaxations+other.relaxations, l.relaxing+other.relaxing
}

func (l *ledger) nodeWork() float64 { return l.relaxing / max(1, l.relaxations) }

// upTo returns the work of all nodes with at most some reach.
func (l *ledger) upTo(reach int) (work float64) {
	for _, part := range l.work[:reach+1] {
		work += part
	}
	return work
}

// allowance returns a few times what the subtree of a head has cost so far, since most are unfinished.
func (l *ledger) allowance(reach int) float64 {
	const unfinished = 3
	return max(l.nodeWork(), unfinished*l.upTo(reach)/max(1, l.heads[reach]))
}
