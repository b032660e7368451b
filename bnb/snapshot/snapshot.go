// Package snapshot holds the state of a search as plain data, and turns it into bytes and back. A checkpoint
// is that state in a file, and a cluster's task is a part of it. It names columns, never slots, and touches no data.
// docs/checkpoints.md describes the bytes.
package snapshot

import (
	"l0bnb/bnb/goal"
	"l0bnb/cd"
	"l0bnb/core"
)

// Point is one problem of a grid.
type Point struct {
	Lambda0, Lambda2, BigM float64
	K                      int
}

// Search is one tree. Every model is in an open node, costs at least Closed, or is a set that the list accounts for.
type Search struct {
	Problem core.Problem
	// Span, Entries and Outside are those of a goal that ranks. The entries have no Score.
	Span    goal.Span
	Entries []goal.Entry
	Outside float64
	Best    *cd.Model

	Closed, LowerBound float64
	Open               []Node

	// Nothing below is part of the proof. Tops are the nodes that the tree began with.
	Tops []Node
	// EarlierNodes counts those of the same point's earlier trees.
	Nodes, EarlierNodes, Depth int
	Effort
	Replanted, Unbounded bool
	History              []Moment
}

// Effort is what a search has spent, and what it expects to.
type Effort struct {
	Work, Relaxations, Relaxing, Missed, LeastNodeWork float64
	Forecast, ForecastDue, ReplantDue                  float64
}

// Node is an open part of a tree. Its Start has coefficients alone, and may be nil.
type Node struct {
	cd.Subproblem
	// Bound is proved, and Estimate only orders the nodes.
	Bound, Estimate float64
	Depth           int32
	Head            bool
	Account         *Account
}

// Account is the work of a chain's subtree so far.
type Account struct {
	Parent *Account
	Work   float64
}

// Moment is the state of a search at one time. Its bound is proved.
type Moment struct {
	Seconds, Objective, LowerBound float64
	Nodes                          int
	// SecondsLeft is a rough estimate, or NaN.
	SecondsLeft float64
}

// Levers says which caches the searches have earned, so that another process builds them at once.
type Levers struct {
	// Columns is the working set, in the order of its slots.
	Columns              []int32
	Complete, Neighbours bool
	Shifts               int
	// Core is that of the coherence table, or nil where there is none.
	Core       []int32
	TableTried bool
}

// Spans is how far the trees that prove a criterion have come, apart from the present one.
type Spans struct {
	Open []goal.Span
	// Covered bounds the scores in the spans that are done, and LeastLoss the loss of every set.
	Covered, LeastLoss float64
	// Done reports that the present tree is among those.
	Done bool
}

// Record is the state of one point.
type Record struct {
	Search
	Spans *Spans // nil without a criterion
}

// Parcel is a part of a tree on its way to a helper, or back. One that comes back unchanged is a valid answer.
type Parcel struct {
	// Digest is that of the problem.
	ID, Digest uint64
	At         Point
	Search
	Levers Levers

	// The helper stops after MostNodes or MostSeconds, and then proves bounds up to Aim.
	MostNodes        int
	MostSeconds, Aim float64
	// Credit is the work of the call's other trees, and ProbeWork, if positive, asks for a forecast of that cost.
	Credit, ProbeWork float64
	// Seconds is what the helper's nodes took.
	Seconds float64
	// Shortage says why the helper ran out of memory, if it did.
	Shortage string
}

// Journal is the state of a call.
type Journal struct {
	Problem Problem
	// GapTol is the loosest that any run has closed nodes with.
	GapTol float64
	Levers Levers
	Pages  []Page
	// Ended lists the λ2 whose paths have picked and proved all their points.
	Ended []float64
}

// Problem tells one call's problem from another's.
type Problem struct {
	Rows, Columns int
	// These are digests.
	X, Y, Weights, Offset, Points, Rules uint64
}

// Page is one point of a journal. Its record stays in bytes, which take a fraction of the room.
type Page struct {
	At      Point
	Seconds float64
	// Closed reports that nothing is left to search.
	Closed bool
	Record []byte
}
