package tree

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/bnb/bound"
	"l0bnb/bnb/cluster"
	"l0bnb/bnb/lever"
	"l0bnb/bnb/snapshot"
	"l0bnb/cd"
	"l0bnb/cd/workset"
	"l0bnb/core"
	"l0bnb/core/design"
	"l0bnb/core/rounding"
)

// Settings are the same at every point of a grid.
type Settings struct {
	Constraints workset.Constraints
	// WarmStart holds nothing, or one coefficient for each column in the user's units.
	WarmStart []float64

	GapTol    float64
	NodeLimit int
	// Limited reports that the user has set a limit, so that no search gives up by itself.
	Limited bool
	// Insistent reports that the limit is on time or infinite, so that even a search with no bound goes on.
	Insistent bool
	// MayGiveUp lets a search end short of a NodeLimit that would not bring a proof.
	MayGiveUp        bool
	Branching        Branching
	BreadthFirst     bool
	DepthFirstLevels int
	// The bytes that the working set and the open nodes may take.
	SetBytes, QueueBytes int64

	// Report is called often on the solving goroutine.
	Report func(Moment)
	Tuning lever.Tuning
	Audit  func(bound.Claim)

	// Link, if not nil, leads to helpers. Digest then returns that of the problem.
	Link   *cluster.Link
	Digest func() (uint64, error)
}

// Workspace is the caches and the workers that the points of a grid share. None of it is part of a proof.
type Workspace struct {
	Settings
	Design *design.Design
	Clock  *Clock

	// These exist once Prepare has succeeded.
	Set      *workset.Set
	Verifier *cd.Verifier
	Kits     []*bound.Kit // by worker
	shared   *bound.Shared
	warmCols []int32

	// work is that of all searches so far, which is what justifies a costly lever.
	work       float64
	shifts     shiftStage
	tableTried bool
	// gaveUp reports that an earlier search was hopeless.
	gaveUp bool
	// farOff is the last problem whose root alone used up a small budget and left a wide gap, or nil.
	farOff *core.Problem
	// explored holds the size of the working set, plus one, at which a listed model's neighbours were seen.
	explored map[*cd.Model]int

	// inherited is what other processes had, and owed reports that some of it may not be built yet.
	inherited snapshot.Levers
	owed      bool
	stalls    int  // of a helper, from one parcel to the next
	pace      pace // of the helpers
	residual  []float64
}

// Prepare surveys X and sets up the solvers, if that has not been done. It loads the warm start, and
// all columns where they are few.
func (w *Workspace) Prepare() error {
	if w.Set == nil {
		if err := w.build(); err != nil {
			return err
		}
	}
	err := w.Set.Add(w.warmCols)
	if err == nil && FewColumns(w.Design.P, &w.Tuning) && w.Set.CanComplete() {
		err = w.Set.Fill()
	}
	return err
}

// FewColumns reports that all inner products cost less than finding out which ones matter.
func FewColumns(p int, tuning *lever.Tuning) bool { return p <= 160 && !tuning.Tiny }

func (w *Workspace) build() error {
	if err := w.Design.Survey(); err != nil {
		return err
	}
	set, err := workset.New(w.Design, w.Constraints, w.SetBytes, cmp.Or(w.Tuning.Capacity, math.MaxInt))
	if err != nil {
		return err
	}
	w.Set, w.Verifier, w.warmCols = set, cd.NewVerifier(set), w.largestOf(w.WarmStart)
	w.shared = &bound.Shared{Set: set, Tuning: &w.Tuning, Audit: w.Audit}
	for worker := range w.Design.Crew.Threads {
		w.Kits = append(w.Kits, bound.NewKit(w.shared, worker))
	}
	return nil
}

// largestOf returns the columns of the greatest standardised coefficients, greatest first.
func (w *Workspace) largestOf(coef []float64) (cols []int32) {
	const most = 500
	sizes := make([]float64, len(coef))
	for col, value := range coef {
		if scale := w.Design.Scale(col); value != 0 && scale > 0 {
			cols, sizes[col] = append(cols, int32(col)), math.Abs(value)/scale
		}
	}
	slices.SortFunc(cols, func(a, b int32) int { return cmp.Compare(sizes[b], sizes[a]) })
	return cols[:min(len(cols), most)]
}

// Work returns that of all searches so far.
func (w *Workspace) Work() float64 { return w.work }

// Unwatched runs searches that are no part of the result, and of which nobody hears.
func (w *Workspace) Unwatched(searches func()) {
	report, audit, link := w.Report, w.Audit, w.Link
	watch := func() {
		if w.shared != nil {
			w.shared.Audit = w.Audit
		}
	}
	w.Report, w.Audit, w.Link = func(Moment) {}, nil, nil
	watch()
	defer watch()
	defer func() { w.Report, w.Audit, w.Link = report, audit, link }()
	searches()
}

// Floor is the absolute gap that counts as none.
func (w *Workspace) Floor() float64 { return rounding.Floor * w.Design.YY }

// Widen adds to the working set the columns that models miss most, up to count for each.
func (w *Workspace) Widen(models []*cd.Model, count int) error {
	claims := make([]cd.Claim, len(models))
	for i, model := range models {
		claims[i] = w.Verifier.Exploration(model)
	}
	if err := w.Verifier.Verify(claims, w.growth(count)); err != nil {
		return err
	}
	return w.Verifier.AddMissing(claims)
}

// growth returns how many columns a failed claim adds to the working set.
func (w *Workspace) growth(usual int) int {
	if w.Tuning.Tiny {
		return 1
	}
	return usual
}
