package tree

import (
	"math"

	"l0bnb/bnb/goal"
	"l0bnb/cd"
)

// state is all that a search knows, as plain data. Every model is in an open node, in a leaf that
// awaits verifying, or in a closed part of the tree.
type state struct {
	findings
	open queue
	// lowerBound is proved at all times. It is brought up to date now and then.
	lowerBound float64
}

// findings are what a dive reports, and what a search has gathered from all dives.
type findings struct {
	goal   goal.Goal
	leaves []*node
	closed float64 // the least bound of all that is closed
	nodes  int
	work   float64
	depth  int32
	ledger ledger
}

// fresh returns empty findings that start from the same best model.
func (f *findings) fresh() findings { return findings{goal: f.goal.Branch(), closed: math.Inf(1)} }

func (f *findings) merge(other *findings) {
	f.goal.Merge(&other.goal)
	f.leaves = append(f.leaves, other.leaves...)
	f.closed, f.depth = min(f.closed, other.closed), max(f.depth, other.depth)
	f.nodes, f.work = f.nodes+other.nodes, f.work+other.work
	f.ledger.merge(&other.ledger)
}

func (f *findings) close(n *node) { f.closed = min(f.closed, n.bound) }

// node is a part of the tree that is not closed yet. Its decisions and its bound are its state, and
// all else only saves time.
type node struct {
	// Its Start is its parent's solution or, for a leaf that awaits verifying, its own.
	cd.Subproblem
	// bound is proved. estimate is the bound on the working set.
	bound, estimate float64
	depth           int32
	// settled marks a leaf that has nothing left to branch on.
	settled bool
	// head marks a node with less reach than its parent, until its first visit.
	head    bool
	account *account
	// foreign marks a node from another process, until it is first solved here. Its Start bounds nothing, and may be nil.
	foreign bool

	key    float64
	serial int64
}

func (n *node) child(col int32, in bool) *node {
	return &node{Subproblem: n.With(col, in), bound: n.bound, estimate: n.estimate, depth: n.depth + 1, head: in, account: n.account}
}

func (n *node) part(sub cd.Subproblem) *node {
	return &node{Subproblem: sub, bound: n.bound, estimate: n.estimate, depth: n.depth + 1, account: n.account}
}

func (n *node) bytes() int64 {
	size := 128 + 4*int64(len(n.Alive))
	if n.Start != nil {
		size += n.Start.Bytes()
	}
	return size
}
