package selection

import (
	"fmt"
	"math"
	"slices"

	"l0bnb/bnb"
)

// GapWarning returns what to tell a user who is handed a model without its proof, or nothing.
func GapWarning(r *bnb.Result) string {
	if r.Status == bnb.Optimal {
		return ""
	}
	ending, advice := "reached its "+r.Status.String(), fmt.Sprintf(" Raise %v to go further.", r.Status)
	switch r.Status {
	case bnb.Interrupted:
		ending, advice = "was interrupted", ""
	case bnb.PrecisionLimit: // not an option, and the note says what to do
		advice = ""
	default:
	}
	if r.Note != "" {
		advice += " " + r.Note
	}
	gap := fmt.Sprintf("%.3g%%", 100*r.Gap)
	if r.Criterion != bnb.NoCriterion {
		gap = fmt.Sprintf("%.3g in the criterion", r.Gap)
	}
	return fmt.Sprintf("The model is not proved best: the search %s with a gap of %s.%s", ending, gap, advice)
}

// edgeWarnings marks the results beyond which a better model may lie untried. Each λ2 has its own edges.
func (t trial) edgeWarnings(results []*bnb.Result) []string {
	sizes := map[float64][]int{}
	for _, r := range results {
		sizes[r.Lambda2] = append(sizes[r.Lambda2], r.Size)
	}
	spans := map[float64]span[int]{}
	for lambda2, found := range sizes {
		spans[lambda2] = spanOf(found)
	}
	ks, prices := spanOf(t.opts.K), spanOf(t.opts.Lambda0)
	warnings := make([]string, len(results))
	for i, r := range results {
		at := place{r, r.Size, spans[r.Lambda2], ks, prices}
		if warnings[i] = t.upperEdge(at); warnings[i] == "" {
			warnings[i] = t.lowerEdge(at)
		}
	}
	return warnings
}

type span[T int | float64] struct{ least, most T }

func spanOf[T int | float64](values []T) span[T] {
	if len(values) == 0 {
		return span[T]{}
	}
	return span[T]{slices.Min(values), slices.Max(values)}
}

// varies is false for an option that the user has fixed, and so does not choose.
func (s span[T]) varies() bool { return s.least < s.most }

// A place is a result among the others.
type place struct {
	*bnb.Result
	size      int
	sizes, ks span[int]
	prices    span[float64]
}

func (t trial) upperEdge(at place) string {
	if !t.couldGrow(at) {
		return ""
	}
	const largest = "The chosen model has %s, the most that were tried. %s to try larger ones."
	atCap := at.size == at.K
	switch {
	case t.automatic && t.grid == Prices:
		if at.size == at.sizes.most && t.cutPathShort(at) {
			return fmt.Sprintf(largest, t.counted(at.size), "Raise max_nonzeros")
		}
	case t.automatic && atCap && at.K == at.ks.most:
		return fmt.Sprintf(largest, t.counted(at.size), "Raise max_nonzeros")
	case at.ks.varies() && atCap && at.K == at.ks.most:
		return fmt.Sprintf(largest, t.counted(at.size), "Add larger values of k")
	case at.prices.varies() && !atCap && t.endsPrices(at, at.prices.least, at.sizes.most):
		return fmt.Sprintf("The chosen model is that of the least lambda_0 that was tried, %.4g. "+
			"Add smaller values of lambda_0 to try larger models.", at.prices.least)
	}
	return ""
}

// cutPathShort tells whether MaxNonzeros ended a path at this, its last model. A path may skip the
// size MaxNonzeros, but with bounds it more often ends because they shut the other columns out.
func (t trial) cutPathShort(last place) bool {
	isBounded := slices.ContainsFunc(t.opts.Lower, isFinite) || slices.ContainsFunc(t.opts.Upper, isFinite)
	return t.opts.MaxNonzeros < t.largestUseful(last.Result) && last.Status != bnb.Interrupted &&
		(last.size >= t.opts.MaxNonzeros || !isBounded)
}

func (t trial) lowerEdge(at place) string {
	covered := t.least
	if t.grid != SizesForCV {
		covered++ // the empty model is weighed anyway
	}
	switch {
	case at.size <= covered:
	case at.ks.varies() && at.K == at.ks.least && at.size == at.sizes.least:
		return fmt.Sprintf("The chosen model has %s, the fewest that were tried. Add smaller values of k to try smaller ones.",
			t.counted(at.size))
	case at.prices.varies() && t.endsPrices(at, at.prices.most, at.sizes.least):
		return fmt.Sprintf("The chosen model is that of the greatest lambda_0 that was tried, %.4g. "+
			"Add larger values of lambda_0 to try smaller models.", at.prices.most)
	}
	return ""
}

// endsPrices tells a result at one end of the λ0 values. Cross-validation chooses a value, and a
// criterion chooses a model, which several values may share.
func (t trial) endsPrices(at place, lambda0 float64, size int) bool {
	if t.grid == SizesForCV {
		return at.Lambda0 == lambda0
	}
	return at.size == size
}

// couldGrow is false where no further column can improve the fit.
func (t trial) couldGrow(at place) bool {
	const rounding = 1e-12 // as a share of TSS
	best := at.FullRSS
	if math.IsNaN(best) {
		best = 0
	}
	return at.size < t.largestUseful(at.Result) && at.UnshrunkenRSS-best > rounding*at.TSS
}

func (t trial) largestUseful(r *bnb.Result) int { return min(t.usable, r.Rows-int(intercepts(r))) }

func (t trial) counted(count int) string {
	noun := "variable"
	if t.opts.ColumnGroups != nil {
		noun = "group"
	}
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}
