package bnb

import (
	"cmp"
	"context"
	"errors"
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"time"

	"l0bnb/cd"
	"l0bnb/core"
	"l0bnb/core/design"
	"l0bnb/core/fault"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// session is what the points of one grid share: the standardised data, the working set, the threads.
type session struct {
	opts        Options
	clock       clock
	budget      budget
	crew        *parallel.Crew
	design      *design.Design
	constraints cd.Constraints

	// These exist once X has been surveyed.
	set       *cd.WorkingSet
	workers   []worker
	warmStart []int32

	shifted     bool // the diagonal has been tried
	earlierWork float64
	points      int // or Unset
	results     []*Result
	full        *fullFit
}

// worker is one thread's solvers.
type worker struct {
	number     int
	relaxation *cd.Relaxation
	local      *cd.LocalSearch
	enumerator *cd.Enumerator
}

// point is one problem of a grid.
type point struct {
	lambda0, lambda2, bigM float64
	k                      int // or Unset
}

func inSession(ctx context.Context, x matrix.Matrix, y []float64, opts Options, run func(*session) error,
) (results []*Result, err error) {
	arena := &memory.Arena{}
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		arena.Release()
		if recovered := recover(); recovered != nil {
			results, err = nil, fault.FromPanic(recovered)
		}
	}()
	if err := opts.check(x, y); err != nil {
		return nil, err
	}
	s := &session{opts: opts, points: Unset, clock: clock{ctx: ctx, limit: opts.TimeLimit, started: time.Now()}}
	if s.budget, err = newBudget(x, opts.MemoryLimit); err != nil {
		return nil, err
	}
	if opts.Threads == Unset {
		opts.Threads = runtime.GOMAXPROCS(0)
	}
	s.crew = &parallel.Crew{Threads: min(opts.Threads, s.budget.threads), Stopped: s.clock.stopped}
	defer s.crew.Dismiss()
	arena.Limit = s.budget.buffers
	s.constraints = cd.Constraints{Include: distinct(opts.Include), Lower: opts.Lower, Upper: opts.Upper}
	if len(opts.Exclude) > 0 {
		s.constraints.Exclude = make(map[int32]bool, len(opts.Exclude))
		for _, col := range opts.Exclude {
			s.constraints.Exclude[int32(col)] = true
		}
	}
	_, p := x.Dims()
	s.design, err = design.New(x, y, design.Settings{
		Centre: opts.Intercept, Normalize: opts.Normalize, Weights: opts.SampleWeight, SketchBytes: s.budget.sketch,
		Sketch: opts.tuning.on(sketch) && !s.fewColumns(p), Screening: opts.tuning.on(screening),
	}, arena, s.crew)
	if err == nil {
		err = s.keepingPoints(run)
	}
	if err != nil {
		return nil, err
	}
	return s.results, nil
}

// keepingPoints runs a grid. If memory runs out between its points, those that are done stand.
func (s *session) keepingPoints(run func(*session) error) error {
	defer func() {
		if len(s.results) > 0 {
			if note := shortageNote(recover()); note != "" {
				s.results[len(s.results)-1].Note = note
			}
		}
	}()
	return run(s)
}

// fewColumns reports that all inner products cost less than finding out which ones matter.
func (s *session) fewColumns(p int) bool { return p <= 160 && !s.opts.tuning.tiny }

// prepare surveys X and sets up the solvers, if an earlier point has not.
func (s *session) prepare() error {
	if s.set != nil {
		return nil
	}
	if err := s.design.Survey(); err != nil {
		return err
	}
	s.set = cd.NewWorkingSet(s.design, s.constraints, s.budget.workingSet, cmp.Or(s.opts.tuning.capacity, math.MaxInt))
	s.workers = make([]worker, s.crew.Threads)
	for i := range s.workers {
		s.workers[i] = worker{i, cd.NewRelaxation(s.set), cd.NewLocalSearch(s.set, i), cd.NewEnumerator(s.set)}
		s.workers[i].relaxation.Newton = s.opts.tuning.on(newton)
	}
	s.warmStart = s.largestOf(s.opts.WarmStart)
	return nil
}

// largestOf returns the columns of the greatest standardised coefficients, greatest first.
func (s *session) largestOf(coef []float64) (cols []int32) {
	const most = 500
	sizes := make([]float64, len(coef))
	for col, value := range coef {
		if value != 0 && s.design.Scale(col) > 0 {
			cols, sizes[col] = append(cols, int32(col)), math.Abs(value)/s.design.Scale(col)
		}
	}
	slices.SortFunc(cols, func(a, b int32) int { return cmp.Compare(sizes[b], sizes[a]) })
	return cols[:min(len(cols), most)]
}

func (s *session) problem(at point) core.Problem {
	problem := core.Problem{Lambda0: at.lambda0, Lambda2: at.lambda2, BigM: at.bigM, Room: core.Unlimited}
	if at.k != Unset && at.k < s.design.P {
		problem.Room = at.k - len(s.constraints.Include)
	}
	return problem
}

// solve searches one point from the model on seed. It gives up, with no result, once the best model
// has more than mostSize columns beside the included ones, unless that is Unset.
func (s *session) solve(at point, seed []int32, mostSize int) (*Result, *cd.Model, error) {
	tree := newSearch(s, s.problem(at), mostSize)
	err := s.prepare()
	if err == nil {
		err = tree.run(seed)
	}
	if err != nil && !errors.Is(err, parallel.ErrStopped) {
		return nil, nil, err
	}
	s.earlierWork += tree.work
	if tree.tooLarge() {
		return nil, tree.incumbent, nil
	}
	return tree.result(at), tree.incumbent, nil
}

// keep adds a point's result and starts the next point's clock. It reports whether to go on.
func (s *session) keep(result *Result) bool {
	s.results = append(s.results, result)
	s.clock.restart()
	return !s.clock.interrupted()
}

// floor is the absolute gap that counts as none, which a perfect fit needs.
func (s *session) floor() float64 { return 1e-11 * s.design.YY }

// improve returns a good model near the one on cols.
func (s *session) improve(w *worker, cols []int32) *cd.Model {
	if !s.opts.tuning.on(localSearch) {
		return w.local.Fit(cols)
	}
	return w.local.Improve(cols)
}

// growth returns how many columns a failed claim adds to the working set.
func (s *session) growth(usual int) int {
	if s.opts.tuning.tiny {
		return 1
	}
	return usual
}
