package tree

import (
	"l0bnb/bnb/bound"
	"l0bnb/bnb/snapshot"
	"l0bnb/cd/subsets"
)

// A node that has just fixed a column in heads a chain of out children. A sweep would end the chain at a known
// price, where branching goes on for an unknown time. So the chain is swept once its subtree has cost about
// that price, and the search is never much slower than the better choice would have made it.

// account is the work of a chain's subtree so far. It changes only between rounds.
type account = snapshot.Account

// ledger records what nodes have cost.
type ledger struct {
	// The relaxations that were solved, and their work.
	relaxations, relaxing float64
	// missed is the work that sweeps would have saved, had there been any.
	missed  float64
	charges []charge // not yet in the accounts
}

type charge struct {
	to   *account
	work float64
}

// allowance returns the work that a sweep of a node may take.
func allowance(n *node, nodeWork float64) float64 {
	const nodes, unfinished = 4, 1.5
	if n.account == nil || n.head {
		return nodes * nodeWork
	}
	return max(nodes*nodeWork, unfinished*n.account.Work)
}

func (l *ledger) record(n *node, t *bound.Trial) {
	if t.Point != nil {
		l.relaxations, l.relaxing = l.relaxations+1, l.relaxing+t.Work
	}
	if t.MissedSweep > 0 {
		l.missed = max(l.missed+t.Work, t.MissedSweep/2)
	}
	if t.Reach <= subsets.Deepest {
		if n.head || n.account == nil {
			n.account = &account{Parent: n.account}
		}
		l.charges = append(l.charges, charge{n.account, t.Work + t.SweepWork})
	}
}

func (l *ledger) merge(other *ledger) {
	l.relaxations, l.relaxing, l.missed = l.relaxations+other.relaxations, l.relaxing+other.relaxing, l.missed+other.missed
	for _, c := range other.charges {
		for to := c.to; to != nil; to = to.Parent {
			to.Work += c.work
		}
	}
}

func (l *ledger) nodeWork() float64 { return l.relaxing / max(1, l.relaxations) }
