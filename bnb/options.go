package bnb

import (
	"math"
	"time"

	"l0bnb/bnb/bound"
	"l0bnb/bnb/checkpoint"
	"l0bnb/bnb/cluster"
	"l0bnb/bnb/lever"
)

// Unset marks an optional count as not given.
const Unset = -1

const defaultLambda2 = 0.01

// noTimeLimit is the default, which is told apart from a limit of +Inf.
const noTimeLimit = math.MaxFloat64

// Branching is a rule for choosing the column to branch on.
type Branching int

// The branching rules.
const (
	// Curvature estimates both children's bounds from the relaxation's inverse Hessian.
	Curvature Branching = iota
	// MostFractional takes the column whose relaxed indicator is nearest to one half.
	MostFractional
	// Strong solves both children of the leading candidates on the parent's active set.
	Strong
)

// Order is the order in which open nodes are taken up.
type Order int

// The search orders.
const (
	// BestFirst dives from the nodes of least bound.
	BestFirst Order = iota
	// BreadthFirst takes the shallowest nodes, after Options.DepthFirstLevels levels depth-first.
	BreadthFirst
)

// Options state the problem and its limits. Start from DefaultOptions.
type Options struct {
	// Lambda0, Lambda2 and K hold one value each for Solve, and any number for GridSolve, which
	// solves every combination: Lambda2 varies slowest, then K, then Lambda0.
	Lambda0, Lambda2 []float64
	K                []int
	// MaxNonzeros ends a path whose λ0 values the solver picks.
	MaxNonzeros int
	// BigM bounds the standardised coefficients.
	BigM float64

	// Criterion takes the place of Lambda0, and K then caps the size. Lambda2 must be zero, or as DefaultOptions left it.
	Criterion      Criterion
	CriterionPrice float64
	// NBest asks GridSolve for so many models at each point, best first. With K alone they have exactly that size.
	NBest int
	// ColumnGroups holds nothing, or a label for each column. A group enters whole, counts once toward K, and pays λ0 once.
	ColumnGroups []int
	// Hierarchy lets a column enter only with its parents: the factors of a product of matrix.NewInteractions,
	// and the second of each pair in Parents.
	Hierarchy bool
	Parents   [][2]int
	// PenaltyFactor holds nothing, or a multiple of λ0 or of a criterion's price for each column.
	PenaltyFactor []float64

	// Family chooses the loss. Offset holds nothing, or what each row's linear predictor has beside the model's.
	Family Family
	Offset []float64

	Intercept, Normalize bool
	Include, Exclude     []int
	// Lower and Upper hold nothing, one value for all columns, or one for each, in the user's units.
	Lower, Upper []float64
	SampleWeight []float64
	// WeightsAreCounts lets whole weights count as copies of rows in the criteria.
	WeightsAreCounts bool
	// WarmStart holds nothing, or one coefficient for each column in the user's units.
	WarmStart []float64

	GapTol float64
	// TimeLimit, in seconds, and NodeLimit apply to each point of a grid. While both are at their
	// defaults, a search that cannot finish ends by itself. A TimeLimit of +Inf lets it run on.
	TimeLimit float64
	NodeLimit int
	// MayGiveUp lets a search with costly nodes end short of NodeLimit, if that is unlikely to bring a proof.
	MayGiveUp bool
	// MemoryLimit is the most bytes that a solve may hold beside the caller's data.
	MemoryLimit int64
	Threads     int
	// Checkpoint names a file that keeps the search. If it exists, the call goes on from it. Nodes and Seconds then
	// count all runs, and the limits count this one.
	Checkpoint string
	// Cluster is for the C library's own use, and can change.
	Cluster *cluster.Link

	Branching        Branching
	Order            Order
	DepthFirstLevels int

	// MMultiplier and GridWarmStart, a list of columns, are read by ToolkitPath alone.
	MMultiplier   float64
	GridWarmStart []int

	// Progress, if set, is called often on the solving goroutine, and must return quickly.
	Progress func(Progress)

	tuning lever.Tuning
	audit  func(bound.Claim)
	// checkpointEvery is the time between writes.
	checkpointEvery time.Duration
	// defaultLambda2 tells the default from the same value as a user sets it.
	defaultLambda2 *float64
}

// DefaultOptions returns the defaults for every language.
func DefaultOptions() Options {
	lambda2 := []float64{defaultLambda2}
	return Options{
		Lambda2:          lambda2,
		NBest:            Unset,
		WeightsAreCounts: true,
		defaultLambda2:   &lambda2[0],
		MaxNonzeros:      10,
		BigM:             math.Inf(1),
		Intercept:        true,
		Normalize:        true,
		GapTol:           1e-4,
		TimeLimit:        noTimeLimit,
		NodeLimit:        Unset,
		MemoryLimit:      Unset,
		Threads:          Unset,
		MMultiplier:      1.2,
		checkpointEvery:  checkpoint.Interval,
		tuning:           lever.Tuning{Off: lever.Disabled()},
	}
}
