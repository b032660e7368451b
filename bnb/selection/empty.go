package selection

import (
	"context"
	"slices"

	"l0bnb/bnb"
	"l0bnb/core/design"
	"l0bnb/core/matrix"
	"l0bnb/core/summary"
)

func (t trial) lacksEmptyModel(results []*bnb.Result) bool {
	isEmpty := func(r *bnb.Result) bool { return r.Size == t.least }
	offersChoice := len(results) > 1 || len(results) == 1 && t.automatic
	return offersChoice && t.grid != SizesForCV && !slices.ContainsFunc(results, isEmpty)
}

// emptyModel fits the included columns without a pass over the others. What it cannot know of those
// it takes from another result of the grid. It returns nil if it is stopped.
func (t trial) emptyModel(ctx context.Context, x matrix.Matrix, y []float64, other *bnb.Result) (*bnb.Result, error) {
	if t.inUnits() || summary.Of(x) != nil {
		opts := t.opts
		opts.Lambda0, opts.Lambda2, opts.K = nil, []float64{other.Lambda2}, []int{t.least}
		opts.PenaltyFactor, opts.Progress, opts.Checkpoint, opts.Cluster = nil, nil, "", nil
		return unlessInterrupted(bnb.Solve(ctx, x, y, opts))
	}
	opts, included := bnb.DefaultOptions(), distinct(t.opts.Include)
	opts.WeightsAreCounts, opts.Family, opts.Offset = t.opts.WeightsAreCounts, t.opts.Family, t.opts.Offset
	opts.Lambda2, opts.K, opts.BigM = []float64{other.Lambda2}, []int{len(included)}, t.opts.BigM
	opts.Intercept, opts.Normalize, opts.SampleWeight = t.opts.Intercept, t.opts.Normalize, t.opts.SampleWeight
	opts.GapTol, opts.MemoryLimit, opts.Threads = t.opts.GapTol, t.opts.MemoryLimit, 1

	part := matrix.NewDense([]float64{0}, 0, len(y), 1, 0, 0) // a matrix needs a column
	if len(included) > 0 {
		part = design.SomeColumns{Matrix: x, Cols: included}
		opts.Lower, opts.Upper = boundsOf(included, t.opts.Lower), boundsOf(included, t.opts.Upper)
		opts.TimeLimit, opts.Threads = t.opts.TimeLimit, t.opts.Threads
		for i := range included {
			opts.Include = append(opts.Include, i)
		}
	}
	empty, err := unlessInterrupted(bnb.Solve(ctx, part, y, opts))
	if empty == nil {
		return nil, err
	}
	for i, at := range empty.Support {
		empty.Support[i] = included[at]
	}
	empty.Columns, empty.FullRSS, empty.FullRank = other.Columns, other.FullRSS, other.FullRank
	return empty, nil
}

func unlessInterrupted(r *bnb.Result, err error) (*bnb.Result, error) {
	if err != nil || r.Status == bnb.Interrupted {
		return nil, err
	}
	return r, nil
}

func boundsOf(cols []int, bounds []float64) []float64 {
	if len(bounds) <= 1 {
		return bounds
	}
	picked := make([]float64, len(cols))
	for i, col := range cols {
		picked[i] = bounds[col]
	}
	return picked
}
