package bound

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"l0bnb/bnb/goal"
	"l0bnb/bnb/internal/hostile"
	"l0bnb/bnb/lever"
	"l0bnb/cd"
	"l0bnb/cd/coherence"
	"l0bnb/cd/subsets"
	"l0bnb/cd/workset"
	"l0bnb/core"
	"l0bnb/core/design"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// wideKit returns a kit with all columns, whose best model is the empty one.
func wideKit(t *testing.T, pr *hostile.Problem) *Kit {
	arena, crew := &memory.Arena{Limit: 1 << 30}, &parallel.Crew{Threads: 1, Stopped: func() bool { return false }}
	t.Cleanup(arena.Release)
	settings := design.Settings{Centre: pr.Intercept, Normalize: pr.Normalize, Weights: pr.Weights}
	d := must(design.New(pr.Matrix(), pr.Y, settings, arena, crew))
	must(0, d.Survey())
	rules := workset.Constraints{Lower: pr.Lower, Upper: pr.Upper, Exclude: map[int32]bool{}}
	for _, col := range pr.Include {
		rules.Include = append(rules.Include, int32(col))
	}
	for _, col := range pr.Exclude {
		rules.Exclude[int32(col)] = true
	}
	set := must(workset.New(d, rules, 1<<28, d.P))
	set.Problem = core.Problem{Lambda0: pr.Lambda0, Lambda2: pr.Lambda2, BigM: pr.BigM, Room: pr.K - len(pr.Include)}
	must(0, set.Fill())
	k := NewKit(&Shared{Set: set, Tuning: &lever.Tuning{Eager: true}, Neighbours: must(subsets.FindNeighbours(set))}, 0)
	k.Goal = &goal.Goal{Best: &cd.Model{Loss: d.YY / 2}}
	return k
}

// fixedBar is a judge that takes no model, so that a sweep has to find whatever is below it.
type fixedBar float64

func (b fixedBar) Bar() float64         { return float64(b) }
func (fixedBar) Cutoff() float64        { return math.Inf(-1) }
func (fixedBar) Consider([]int32) error { return nil }
func (fixedBar) Ranks() bool            { return false }
func (fixedBar) Settle([]int32) error   { return nil }

// Each bound is asked to close nodes that hold the best model, at a bar just above its cost.
func TestWideBoundsMissNoModelJustBelowTheBar(t *testing.T) {
	seeds, sweeps, finished, closed := 120, 0, 0, 0
	if testing.Short() {
		seeds = 12
	}
	for seed := 0; seed < seeds && !t.Failed(); seed++ {
		pr, rng := hostile.Wide(seed), rand.New(rand.NewPCG(uint64(seed), 1))
		k, truth := wideKit(t, pr), hostile.NewOracle(pr)
		best, cost := truth.Best()
		bar := cost*(1+1e-5) + 1e-9*truth.YY
		check := func(way string, value float64) {
			if !(value <= cost+1e-11*truth.YY) {
				t.Errorf("%v: %s gives %v, but %v costs %v", pr, way, value, best, cost)
			}
		}
		var right, wrong []int32
		nodes := make([]cd.Subproblem, 2)
		for _, col := range rng.Perm(len(pr.Cols)) {
			switch id := int32(col); {
			case k.Set.Slot(id) < 0 || slices.Contains(pr.Include, col):
			case slices.Contains(best, col):
				if right = append(right, id); len(right) == 1 {
					nodes[1] = nodes[1].With(id, true)
				}
			case len(wrong) < 3:
				wrong, nodes[1] = append(wrong, id), nodes[1].With(id, false)
			}
		}
		for _, node := range nodes {
			k.layout.Load(k.Set, node)
			free := k.layout.AppendFree(nil)
			leads := 1 // the fewest that hold the best model
			for at, slot := range free {
				if slices.Contains(right, k.Set.At(slot).ID) {
					leads = len(free) - at
				}
			}
			for _, leads := range []int{len(free), leads} {
				outcome := must(k.sweeper.Bound(&k.layout, k.Neighbours, k.layout.Room, leads, 2000, fixedBar(bar)))
				if sweeps++; outcome.Bound > 0 {
					finished++
				}
				check("a sweep", outcome.Bound)
			}
		}
		k.Goal.Best = &cd.Model{Loss: bar}
		for _, core := range [][]int32{nil, wrong, right, right[:len(right)/2], slices.Concat(right, k.Set.Constraints.Include)} {
			k.Coherence = must(coherence.Build(k.Set, core, 1))
			for _, node := range nodes {
				trial := NewTrial(node, 0, 0)
				must(0, k.TryCurvature(&trial))
				check("the curvature", trial.Bound)
			}
			var without cd.Subproblem
			var out []int
			for _, col := range right {
				without, out = without.With(col, false), append(out, int(col))
			}
			trial := NewTrial(without, 0, 0)
			if must(0, k.TryCurvature(&trial)); trial.Bound >= bar {
				closed++
			}
			if cols, cost, found := truth.Rival(nil, out, trial.Bound); found {
				t.Errorf("%v: the curvature gives %v, but %v costs %v", pr, trial.Bound, cols, cost)
			}
		}
	}
	if t.Logf("%d of %d sweeps finished, and the curvature closed %d nodes", finished, sweeps, closed); 2*finished < sweeps || 4*closed < seeds {
		t.Error("that is too few to show anything")
	}
}

func holds(sub cd.Subproblem, model []int32) bool {
	rest := slices.Clone(model)
	for d := sub.Decisions; d != nil; d = d.Earlier {
		if slices.Contains(model, d.Col) != d.In {
			return false
		}
		rest = slices.DeleteFunc(rest, func(col int32) bool { return col == d.Col })
	}
	last := -1
	for _, col := range rest {
		if !slices.Contains(sub.Alive, col) {
			return false
		}
		last = max(last, slices.Index(sub.Alive, col))
	}
	return sub.Leads == 0 || sub.Leads >= len(sub.Alive) || last >= len(sub.Alive)-sub.Leads
}

// plainKit has more columns than a sweep of four can link without mapping memory.
func plainKit(t *testing.T, k int) *Kit {
	rng, pr := rand.New(rand.NewPCG(1, 2)), &hostile.Problem{K: k, BigM: math.Inf(1), Normalize: true}
	for range 301 {
		pr.Cols = append(pr.Cols, make([]float64, 100))
		for row := range 100 {
			pr.Cols[len(pr.Cols)-1][row] = rng.NormFloat64()
		}
	}
	pr.Y, pr.Cols = pr.Cols[0], pr.Cols[1:]
	kit := wideKit(t, pr)
	kit.Goal.Best = &cd.Model{Loss: 0.01}
	return kit
}

func TestEachModelIsInExactlyOnePartOfASweep(t *testing.T) {
	k, rng := plainKit(t, 7), rand.New(rand.NewPCG(3, 4))
	for range 200 {
		var model []int32
		for _, col := range rng.Perm(7 + rng.IntN(294))[:rng.IntN(8)] {
			model = append(model, int32(col))
		}
		for node := (cd.Subproblem{}); ; {
			k.layout.Load(k.Set, node)
			job := sweepJob{k, node, k.layout.AppendFree(nil), len(k.layout.In), k.layout.Room}
			parts := job.divide(job.price(len(job.free)) - job.price(job.firstLead()))
			if job.firstLead() > 0 && (parts == nil || rng.IntN(4) == 0) {
				parts = job.eachLead()
			}
			if parts == nil {
				break
			}
			if parts = slices.DeleteFunc(parts, func(part cd.Subproblem) bool { return !holds(part, model) }); len(parts) != 1 {
				t.Fatalf("%v is in %d parts of %+v", model, len(parts), node)
			}
			node = parts[0]
		}
	}
}

func TestSweepDeclinesWhenStoppedOrShortOfMemory(t *testing.T) {
	for name, hinder := range map[string]func(*design.Design){
		"nothing":   func(*design.Design) {},
		"a stop":    func(d *design.Design) { d.Crew.Stopped = func() bool { return true } },
		"no memory": func(d *design.Design) { d.Arena.Limit = 0 },
	} {
		k, trial := plainKit(t, 3), NewTrial(cd.Subproblem{}, 0, 0)
		trial.Allowance = math.Inf(1)
		hinder(k.Set.Design)
		if value, err := (sweep{}).bound(k, &trial); err != nil || (value > 0) != (name == "nothing") {
			t.Errorf("with %s: %v, %v", name, value, err)
		}
	}
}
