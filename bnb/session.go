package bnb

import (
	"context"
	"math"
	"runtime"
	"runtime/debug"
	"slices"

	"l0bnb/bnb/grid"
	"l0bnb/bnb/lever"
	"l0bnb/bnb/tree"
	"l0bnb/cd/workset"
	"l0bnb/core/design"
	"l0bnb/core/fault"
	"l0bnb/core/loss"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
	"l0bnb/core/summary"
	"l0bnb/core/units"
)

// session is one call: it owns the memory and the threads, and turns outcomes into results.
type session struct {
	opts    Options
	space   *tree.Workspace
	units   *units.Units // nil where a model is just its nonzeros, under squared error
	choice  grid.Choice
	point   int
	points  int // or Unset
	results []*Result
	givenUp []*Result

	full     *fullFit
	residual []float64
	identity identity
	rows     *summary.Summary // nil unless X is made from one
	blur     summaryBlur
}

// plan is how a call picks its points.
type plan struct {
	points int // or Unset
	run    func(*grid.Path, *Options) error
	// rule lists what picks them, beside Lambda0, Lambda2 and K.
	rule []float64
}

// inSession checks a call, and solves its points.
func inSession(ctx context.Context, x matrix.Matrix, y []float64, opts Options, plan plan) (results []*Result, err error) {
	arena := &memory.Arena{}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		arena.Release()
		if recovered := recover(); recovered != nil {
			results, err = nil, fault.FromPanic(recovered)
		}
	}()
	opts.dropDefaultRidge()
	if err := opts.check(x, y); err != nil {
		return nil, err
	}
	u, err := opts.units(x)
	if err != nil {
		return nil, err
	}
	capped := opts.capEBIC(x, u)
	clock := tree.NewClock(ctx, opts.TimeLimit)
	journal, err := opts.openCheckpoint()
	if err != nil {
		return nil, err
	}
	who := identity{x: x, y: y, opts: &opts, units: u, rule: plan.rule}
	budget, err := newBudget(x, opts.MemoryLimit, opts.Family)
	if err != nil {
		return nil, err
	}
	if opts.Threads == Unset {
		opts.Threads = runtime.GOMAXPROCS(0)
	}
	crew := &parallel.Crew{Threads: min(opts.Threads, budget.threads), Stopped: clock.Stopped}
	defer crew.Dismiss()
	arena.Limit = budget.buffers
	_, p := x.Dims()
	if y, err = opts.response(y, arena); err != nil {
		return nil, err
	}
	d, err := design.New(x, y, design.Settings{
		Family: loss.Family(opts.Family), Offset: opts.Offset,
		Centre: opts.Intercept && summary.Of(x) == nil, Normalize: opts.Normalize, Weights: opts.SampleWeight, SketchBytes: budget.sketch,
		Sketch: opts.tuning.On(lever.Sketch) && !tree.FewColumns(p, &opts.tuning), Screening: opts.tuning.On(lever.Screening),
	}, arena, crew)
	if err != nil {
		return nil, err
	}
	s := &session{opts: opts, units: u, choice: opts.choice(x), points: plan.points, identity: who, rows: summary.Of(x)}
	s.restoreCounts(d)
	s.space = &tree.Workspace{Settings: s.settings(budget), Design: d, Clock: clock}
	path := &grid.Path{Space: s.space, Choice: s.choice, Keep: s.keep}
	if s.measureSummary(x, y); opts.helps() {
		return nil, s.help(path)
	}
	if path.Journal, err = s.claim(journal); err != nil {
		return nil, err
	}
	err = plan.run(path, &opts)
	s.closeCheckpoint(path.Journal, err)
	if s.advise(path); capped {
		s.noteCap()
	}
	return s.finish(err)
}

func (s *session) settings(b budget) tree.Settings {
	o := &s.opts
	settings := tree.Settings{
		Constraints: workset.Constraints{Include: distinct(o.Include), Lower: o.Lower, Upper: o.Upper},
		WarmStart:   o.WarmStart, GapTol: o.GapTol, NodeLimit: o.NodeLimit, Limited: o.NodeLimit != Unset || o.TimeLimit != noTimeLimit,
		Insistent: o.TimeLimit != noTimeLimit || o.NodeLimit == math.MaxInt, MayGiveUp: o.MayGiveUp && o.NodeLimit != Unset,
		Branching: tree.Branching(o.Branching), BreadthFirst: o.Order == BreadthFirst, DepthFirstLevels: o.DepthFirstLevels,
		SetBytes: b.workingSet, QueueBytes: b.queue, Report: s.report, Tuning: o.tuning, Audit: o.audit,
		Link: o.Cluster, Digest: s.digest,
	}
	if o.NodeLimit == Unset {
		settings.NodeLimit = math.MaxInt
	}
	excluded := distinct(o.Exclude)
	if c := &settings.Constraints; s.units != nil {
		c.Units, c.ByCoefficients = s.units, o.Criterion != NoCriterion
		c.Unshrunken = slices.Max(o.Lambda2) == 0 && math.IsInf(o.BigM, 1)
		c.Include, excluded = s.units.Whole(c.Include), s.units.Whole(excluded)
		if o.Branching == Strong && (!s.units.Plain() || o.Family != Gaussian) { // it tries single columns
			settings.Branching = tree.Curvature
		}
	}
	if len(excluded) > 0 {
		settings.Constraints.Exclude = make(map[int32]bool, len(excluded))
		for _, col := range excluded {
			settings.Constraints.Exclude[col] = true
		}
	}
	return settings
}

// finish lets the points that are done stand, if memory ran out between two of them.
func (s *session) finish(err error) ([]*Result, error) {
	switch {
	case memory.IsShortage(err) && len(s.results) > 0:
		s.results[len(s.results)-1].Note = shortageNote(err)
	case err != nil:
		return nil, err
	}
	return s.results, nil
}
