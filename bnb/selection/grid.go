package selection

import (
	"context"
	"math"
	"slices"

	"l0bnb/bnb"
	"l0bnb/core/matrix"
)

// Grid says what to try where the options give neither Lambda0 nor K.
type Grid int

// The grids. One of sizes runs from the number of included columns to MaxNonzeros.
const (
	Prices       Grid = iota // the λ0 values that bnb.GridSolve picks
	SizesForCV               // the same on every fold
	SizesForEBIC             // by default only as far as the criterion can be trusted
)

const defaultLargestSize = 20

// DefaultMaxNonzeros returns where the grid ends unless the user says.
func (g Grid) DefaultMaxNonzeros(x matrix.Matrix, weights []float64, weightsAreCounts bool) int {
	switch g {
	case SizesForCV:
		return defaultLargestSize
	case SizesForEBIC:
		// Larger subsets can fit pure noise, and the criterion would reward them for it.
		n, p := x.Dims()
		most := countObservations(n, weights, weightsAreCounts) / (1 + math.Log(float64(p)))
		return int(max(1, min(most, defaultLargestSize)))
	default:
		return bnb.DefaultOptions().MaxNonzeros
	}
}

// countObservations is Observations before there is a result.
func countObservations(rows int, weights []float64, weightsAreCounts bool) float64 {
	data := bnb.Result{Rows: rows, WholeWeights: weightsAreCounts && len(weights) > 0}
	for _, weight := range weights {
		if weight > 0 {
			data.Observations += weight
			data.WholeWeights = data.WholeWeights && weight == math.Floor(weight)
		} else {
			data.Rows--
		}
	}
	return Observations(&data)
}

// Candidates are the models to choose among.
type Candidates struct {
	Results []*bnb.Result
	// EdgeWarnings holds what to tell the user if that result is chosen, which is mostly nothing.
	EdgeWarnings []string
	// Empty is the model of the included columns alone, where a criterion should weigh it too.
	Empty *bnb.Result
}

// Solve is bnb.GridSolve on this grid, with what a choice among its results needs.
func (g Grid) Solve(ctx context.Context, x matrix.Matrix, y []float64, opts bnb.Options) (Candidates, error) {
	_, p := x.Dims()
	tried := trial{
		grid: g, opts: opts, automatic: len(opts.Lambda0) == 0 && len(opts.K) == 0,
		included: distinct(opts.Include), usable: p - len(distinct(opts.Exclude)),
	}
	if tried.automatic && g != Prices {
		tried.opts.K = tried.sizes()
	}
	results, err := bnb.GridSolve(ctx, x, y, tried.opts)
	if err != nil {
		return Candidates{}, err
	}
	found := Candidates{Results: results, EdgeWarnings: tried.edgeWarnings(results)}
	if ctx.Err() == nil && tried.lacksEmptyModel(results) {
		found.Empty, err = tried.emptyModel(ctx, x, y, results[0])
	}
	return found, err
}

// A trial is a grid as it was put to the solver.
type trial struct {
	grid      Grid
	opts      bnb.Options
	automatic bool  // the user gave neither Lambda0 nor K
	included  []int // in rising order
	usable    int   // the columns that are not excluded
}

func (t trial) sizes() []int {
	sizes := []int{len(t.included)}
	for size := len(t.included) + 1; size <= min(t.opts.MaxNonzeros, t.usable); size++ {
		sizes = append(sizes, size)
	}
	return sizes
}

// size counts as K does: an included column counts even where its coefficient is zero.
func (t trial) size(r *bnb.Result) int { return len(distinct(slices.Concat(r.Support, t.included))) }

func distinct[T int | float64](values []T) []T {
	return slices.Compact(slices.Sorted(slices.Values(values)))
}
