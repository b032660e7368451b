package selection

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"l0bnb/bnb"
	"l0bnb/bnb/internal/sample"
	"l0bnb/core/fault"
	"l0bnb/core/loss"
	"l0bnb/core/matrix"
	"l0bnb/core/units"
)

// Grid says what to try where the options give neither Lambda0 nor K.
type Grid int

// The grids. One of sizes runs from the number of included columns to MaxNonzeros.
const (
	Prices       Grid = iota // the λ0 values that bnb.GridSolve picks
	SizesForCV               // the same on every fold
	SizesForEBIC             // by default only as far as the criterion can be trusted
)

// DefaultMaxNonzeros returns where the grid ends unless the user says.
func (g Grid) DefaultMaxNonzeros(x matrix.Matrix, weights []float64, weightsAreCounts bool) int {
	switch g {
	case SizesForCV:
		return sample.LargestSize
	case SizesForEBIC:
		n, p := x.Dims()
		return sample.TrustedSize(sample.Observations(n, weights, weightsAreCounts), p)
	default:
		return bnb.DefaultOptions().MaxNonzeros
	}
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
	if opts.Criterion != bnb.NoCriterion || opts.NBest != bnb.Unset {
		return g.solveRanked(ctx, x, y, opts)
	}
	tried := newTrial(g, x, y, opts)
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

// solveRanked is for a request that makes its own choice.
func (g Grid) solveRanked(ctx context.Context, x matrix.Matrix, y []float64, opts bnb.Options) (Candidates, error) {
	if g != Prices {
		return Candidates{}, fault.Invalid("criterion and n_best rank models themselves, so they do not combine with " +
			"cross-validation or a grid of sizes")
	}
	results, err := bnb.GridSolve(ctx, x, y, opts)
	return Candidates{Results: results, EdgeWarnings: make([]string, len(results))}, err
}

// A trial is a grid as it was put to the solver.
type trial struct {
	grid      Grid
	opts      bnb.Options
	automatic bool // the user gave neither Lambda0 nor K
	// The sizes of the smallest model and of the largest, as K counts.
	least, usable int
}

func newTrial(g Grid, x matrix.Matrix, y []float64, opts bnb.Options) trial {
	_, p := x.Dims()
	t := trial{
		grid: g, opts: opts, automatic: len(opts.Lambda0) == 0 && len(opts.K) == 0,
		least: len(distinct(opts.Include)), usable: p - len(distinct(opts.Exclude)),
	}
	if t.inUnits() {
		spec := units.Spec{Groups: opts.ColumnGroups, Hierarchy: opts.Hierarchy, Parents: opts.Parents, Include: opts.Include, Exclude: opts.Exclude}
		if u, err := units.New(x, spec); err == nil { // else the solver says what is wrong
			t.least, t.usable = len(u.Included)+len(u.Required), u.Count-len(u.Excluded)
		}
	}
	switch {
	case !t.automatic || g == Prices:
	case opts.PenaltyFactor == nil:
		t.opts.K = t.sizes()
	case g == SizesForCV:
		t.opts.K, t.opts.Lambda0 = []int{max(t.least, opts.MaxNonzeros)}, pricesForCV(y, opts)
	default:
		t.grid = Prices
	}
	return t
}

func (t trial) inUnits() bool {
	return t.opts.ColumnGroups != nil || t.opts.Hierarchy || t.opts.PenaltyFactor != nil
}

func (t trial) sizes() []int {
	sizes := []int{t.least}
	for size := t.least + 1; size <= min(t.opts.MaxNonzeros, t.usable); size++ {
		sizes = append(sizes, size)
	}
	return sizes
}

// pricesForCV is for columns with prices, which a size does not order. It ignores the weights, so that every fold
// gets the same values. They fall from where no column earns its price to where a typical one needs next to nothing.
func pricesForCV(y []float64, opts bnb.Options) []float64 {
	const count, leastShare = 25, 1e-4
	emptyLoss := 0.5
	if !opts.Normalize && len(y) > 0 {
		emptyLoss = roughEmptyLoss(y, opts)
	}
	factors := slices.DeleteFunc(slices.Sorted(slices.Values(opts.PenaltyFactor)), func(f float64) bool { return !(f > 0 && isFinite(f)) })
	if len(factors) == 0 || !(emptyLoss > 0 && isFinite(emptyLoss)) {
		return []float64{1}
	}
	return floats.LogSpan(make([]float64, count), emptyLoss/factors[0], leastShare*emptyLoss/factors[len(factors)/2])
}

func roughEmptyLoss(y []float64, opts bnb.Options) (sum float64) {
	family, link := loss.Family(opts.Family), 0.0
	if opts.Family == bnb.Binomial {
		return float64(len(y)) * math.Ln2
	}
	if opts.Intercept {
		if link = stat.Mean(y, nil); opts.Family == bnb.Poisson {
			link = math.Log(link)
		}
	}
	for _, value := range y {
		sum += family.Deviance(value, link) / 2
	}
	return sum
}

func distinct[T int | float64](values []T) []T {
	return slices.Compact(slices.Sorted(slices.Values(values)))
}
