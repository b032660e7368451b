package bnb

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync/atomic"
	"testing"

	"l0bnb/bnb/bound"
	"l0bnb/bnb/internal/hostile"
	"l0bnb/core/matrix"
)

const usualResumes = 80

var resumeCount = flag.Int("resumes", usualResumes, "how many hostile problems to stop and resume, and to share among helpers")

// fewNodes is the limit on a problem that may take very many.
const fewNodes = 60

// stopSoon picks a limit or an interrupt at any point where a search can stop.
func stopSoon(rng *rand.Rand, o *Options) context.Context {
	ctx := &countdown{Context: context.Background()}
	ctx.left.Store(math.MaxInt64)
	switch rng.IntN(8) {
	case 0, 1, 2, 3:
		o.NodeLimit = pick(rng, 0, 1, 2, 3, 5, 10, 30)
	case 4:
		o.TimeLimit = 0
	default:
		ctx.left.Store(int64(math.Exp(8 * rng.Float64())))
	}
	return ctx
}

// anyTuning stands for another machine. It has room for all columns, so that it can hold any model.
func anyTuning(rng *rand.Rand, o *Options) string {
	name := pick(rng, slices.DeleteFunc(slices.Sorted(maps.Keys(tunings)), func(name string) bool { return tunings[name].Capacity > 0 })...)
	o.tuning = tunings[name]
	return name
}

// runs is one call, stopped and resumed.
type runs struct {
	rng   *rand.Rand
	x     matrix.Matrix
	y     []float64
	opts  Options
	solve func(ctx context.Context, setting string, o Options) []*Result
	fail  func(setting, fault string)
	// midway counts the runs that went on from open nodes.
	midway *atomic.Int64
}

// check ends with a run to the end, which must prove what one run proves, and one more, which must have nothing to do.
func (r runs) check(setting, file string, wide bool) {
	if wide {
		r.opts.NodeLimit = fewNodes
	}
	whole := r.solve(context.Background(), setting, r.opts)
	r.opts.Checkpoint = file
	var before []*Result
	for range 2 + r.rng.IntN(5) {
		o, name := r.opts, setting
		if r.rng.IntN(3) == 0 && o.tuning.Capacity == 0 {
			name += ", then " + anyTuning(r.rng, &o)
		}
		now := r.solve(stopSoon(r.rng, &o), name, o)
		if len(now) == 0 || now[0].Status == Interrupted && now[0].Nodes == 0 { // it may not have read the file
			continue
		}
		r.follows(name, before, now, o.NodeLimit)
		if before = now; now[0].Nodes > 0 && now[0].Status != Optimal {
			r.midway.Add(1)
		}
	}
	last := r.solve(context.Background(), setting+" to the end", r.opts)
	r.follows(setting, before, last, r.opts.NodeLimit)
	if r.expectsProof(whole, wide) && len(last) > 0 && !allProved(last) {
		r.fail(setting, fmt.Sprintf("no proof after a resume: %v with the gap %g", last[0].Status, last[len(last)-1].Gap))
	}
	if !allProved(last) || wide || r.opts.tuning.Capacity > 0 {
		return
	}
	r.opts.audit = func(bound.Claim) { r.fail(setting, "a finished search bounds a node") }
	if again := r.solve(context.Background(), setting+" once more", r.opts); !slices.EqualFunc(last, again, func(a, b *Result) bool {
		return a.Nodes == b.Nodes && b.Status == Optimal && math.Abs(a.Objective-b.Objective) <= 1e-9*math.Abs(a.Objective)+1e-12*a.TSS
	}) {
		r.fail(setting, "a finished search gives another answer")
	}
}

func allProved(results []*Result) bool {
	return len(results) > 0 && !slices.ContainsFunc(results, func(r *Result) bool { return r.Status != Optimal })
}

// expectsProof reports that one run has a proof which owes nothing to its luck with limits or with rounding.
func (r runs) expectsProof(one []*Result, wide bool) bool {
	return allProved(one) && !wide && r.opts.GapTol >= 1e-4 && r.opts.tuning.Capacity == 0
}

// follows is for the first point, which is the same in every run unless the solver picks it.
func (r runs) follows(setting string, before, now []*Result, nodeLimit int) {
	if len(before) == 0 || len(now) == 0 || !r.opts.namesPoints() {
		return
	}
	a, b := before[0], now[0]
	if b.Nodes < a.Nodes || (nodeLimit != Unset && b.Nodes > a.Nodes+max(1, nodeLimit)) {
		r.fail(setting, fmt.Sprintf("%d nodes after %d, with a limit of %d", b.Nodes, a.Nodes, nodeLimit))
	}
	// No result states a bound above its objective, which rounding may move.
	if b.LowerBound < min(a.LowerBound, b.Objective) && b.Status != Optimal && a.Status != Optimal && r.opts.NBest <= 1 && !r.opts.choosesSets() {
		r.fail(setting, fmt.Sprintf("the bound fell from %v to %v", a.LowerBound, b.LowerBound))
	}
}

// hostileRuns returns the runs of a plain problem, with an audit of every bound.
func hostileRuns(t *testing.T, pr *hostile.Problem, failed *seedList) (runs, string) {
	truth, x := hostile.NewOracle(pr), pr.Matrix()
	r := runs{rng: rand.New(rand.NewPCG(uint64(pr.Seed), 16)), x: x, y: pr.Y, opts: hostileOptions(pr)}
	r.fail = func(setting, fault string) {
		if fault != "" {
			failed.add(pr.Seed)
			t.Errorf("%v, %s: %s", pr, setting, fault)
		}
	}
	r.solve = func(ctx context.Context, setting string, o Options) []*Result {
		result, err := Solve(ctx, x, pr.Y, o)
		if err != nil {
			r.fail(setting, err.Error())
			return nil
		}
		r.fail(setting, brokenPromise(truth, o, result))
		return []*Result{result}
	}
	name := pick(r.rng, slices.Sorted(maps.Keys(tunings))...)
	r.opts.tuning, r.opts.GapTol = tunings[name], pick(r.rng, 0, 1e-4, 1e-4, 0.05)
	r.opts.audit = func(c bound.Claim) { r.fail(name, brokenClaim(truth, c)) }
	return r, name
}

// onPath returns the runs of a path that picks its own points, each of which has its own truth.
func (r runs) onPath(pr *hostile.Problem, solve pathSolver) runs {
	r.opts.Lambda0, r.opts.K, r.opts.MaxNonzeros, r.opts.audit = nil, nil, len(pr.Include)+4, nil
	r.solve = func(ctx context.Context, setting string, o Options) []*Result {
		path, err := solve(ctx, r.x, r.y, o)
		if err != nil {
			r.fail(setting+" on a path", err.Error())
		}
		for _, result := range path {
			point := *pr
			point.Lambda0, point.K, point.BigM = result.Lambda0, -1, result.BigM
			r.fail(setting+" on a path", brokenPromise(hostile.NewOracle(&point), o, result))
		}
		return path
	}
	return r
}

// choiceRuns returns those of a choice among sets, or of a grid of them. An audit would not know the sets that
// another run has settled.
func choiceRuns(c *choiceCheck) (r runs, name string, wide bool) {
	name, o := c.tuned()
	switch o.audit = nil; {
	case c.rng.IntN(3) > 0 || o.tuning.Capacity > 0:
	case c.K < 0 && c.NBest == 0 && c.Criterion == hostile.NoCriterion:
		o.Lambda0, o.MaxNonzeros = nil, c.truth.Included()+4
	case o.Lambda0 != nil:
		o.Lambda0 = []float64{5 * c.Lambda0, c.Lambda0 / 5, c.Lambda0}
	}
	return runs{rng: c.rng, x: c.Matrix(), y: c.Y, opts: o, solve: c.solve, fail: c.fail}, name, len(c.Cols) > 16
}

// eachKind has check try a plain problem, a choice among sets, and now and then a path, another family or a wide problem, for each seed.
func eachKind(t *testing.T, check func(r runs, name, id string, wide bool)) {
	var failed seedList
	eachSeed(*hostileFrom, howMany(*resumeCount), func(seed int) {
		pr := hostile.New(seed)
		r, name := hostileRuns(t, pr, &failed)
		check(r, name, fmt.Sprint("plain", seed), len(pr.Cols) > 16)
		if len(pr.Cols) <= 10 && seed%2 == 1 && r.opts.tuning.Capacity == 0 {
			check(r.onPath(pr, pick[pathSolver](r.rng, GridSolve, ToolkitPath)), name, fmt.Sprint("path", seed), false)
		}
		choices := []*choiceCheck{newChoiceCheck(t, hostile.NewChoice(seed), &failed)}
		if seed%2 == 0 {
			choices = append(choices, newFamilyCheck(t, seed/2, &failed))
		}
		for _, c := range choices {
			if r, name, wide := choiceRuns(c); len(c.Cols) <= 40 || *resumeCount > usualResumes { // wide groups have costly nodes
				check(r, name, fmt.Sprint("choice", seed), wide)
			}
		}
		if seed%20 == 0 {
			r, _ = hostileRuns(t, hostile.Wide(seed), &failed)
			tuning := wideTunings[seed/20%len(wideTunings)]
			r.opts.tuning.Off, r.opts.tuning.Eager, r.opts.tuning.Tiny, r.opts.tuning.Capacity = tuning.off, true, false, 0
			check(r, tuning.name, fmt.Sprint("wide", seed), true)
		}
	})
	if len(failed.seeds) > 0 {
		t.Errorf("%d seeds fail: %v", len(failed.seeds), failed.seeds)
	}
}

func TestNoHostileResumeGetsAWrongProof(t *testing.T) {
	var midway atomic.Int64
	folder := t.TempDir()
	eachKind(t, func(r runs, name, id string, wide bool) {
		r.midway = &midway
		r.check(name, filepath.Join(folder, id), wide)
		_ = os.Remove(filepath.Join(folder, id)) // a refused call leaves none
	})
	if t.Logf("%d runs stopped midway", midway.Load()); midway.Load() < int64(howMany(*resumeCount)/2) {
		t.Error("too few runs stopped midway")
	}
}
