package bnb

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"

	"l0bnb/bnb/bound"
	"l0bnb/bnb/internal/hostile"
	"l0bnb/bnb/lever"
)

var (
	hostileCount = flag.Int("hostile", 2500, "how many hostile problems to check against the exact oracle")
	hostileFrom  = flag.Int("from", 0, "the seed of the first hostile problem")
)

func hostileOptions(pr *hostile.Problem) Options {
	o := DefaultOptions()
	o.Lambda0, o.Lambda2, o.BigM, o.Threads = []float64{pr.Lambda0}, []float64{pr.Lambda2}, pr.BigM, 1
	if pr.K >= 0 {
		o.K = []int{pr.K}
	}
	o.Intercept, o.Normalize, o.SampleWeight = pr.Intercept, pr.Normalize, pr.Weights
	o.Include, o.Exclude, o.Lower, o.Upper = pr.Include, pr.Exclude, pr.Lower, pr.Upper
	o.Family, o.Offset = map[hostile.Family]Family{hostile.Binomial: Binomial, hostile.Poisson: Poisson}[pr.Family], pr.Offset
	return o
}

// countdown is a context that ends once it has been asked so many times, which stops a search at any
// point where it can stop.
type countdown struct {
	context.Context
	left atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

// cutShort picks a way to stop early, or none.
func cutShort(rng *rand.Rand, o *Options) context.Context {
	ctx := &countdown{Context: context.Background()}
	ctx.left.Store(math.MaxInt64)
	switch rng.IntN(8) {
	case 0, 1:
		o.NodeLimit = pick(rng, 0, 1, 3, 10, 100)
	case 2:
		ctx.left.Store(int64(math.Exp(7 * rng.Float64())))
	case 3:
		o.TimeLimit = 0
	}
	return ctx
}

// highestBound returns the greatest bound that a result has ever shown, and whether all its numbers are finite.
func highestBound(r *Result) (lower float64, finite bool) {
	numbers := append([]float64{r.Objective, r.LowerBound, r.Gap, r.Intercept, r.RSS, r.UnshrunkenRSS}, r.Coef...)
	lower = r.LowerBound
	for _, moment := range r.History {
		numbers, lower = append(numbers, moment.Objective, moment.LowerBound, moment.Gap), max(lower, moment.LowerBound)
	}
	return lower, !slices.ContainsFunc(numbers, func(x float64) bool { return math.IsNaN(x - x) })
}

// brokenPromise returns what is wrong with a result, or nothing.
func brokenPromise(truth *hostile.Oracle, o Options, r *Result) string {
	lower, finite := highestBound(r)
	if !finite {
		return fmt.Sprintf("not a number: %+v", r)
	}
	if cols, cost, found := truth.Rival(nil, nil, lower); found {
		return fmt.Sprintf("wrong bound: %v with the bound %v, but %v costs %v", r.Status, lower, cols, cost)
	}
	objective, feasible := truth.Objective(r.Support, r.Coef, r.Intercept)
	switch {
	case !feasible:
		return fmt.Sprintf("not feasible: %v with %v", r.Support, r.Coef)
	case math.Abs(objective-r.Objective) > 1e-9*objective+1e-12*truth.YY:
		return fmt.Sprintf("wrong objective: %v, but the coefficients %v give %v", r.Objective, r.Coef, objective)
	case r.Status == Optimal && r.Objective-r.LowerBound > max(o.GapTol*r.Objective, 1e-11*truth.YY)*(1+1e-9):
		return fmt.Sprintf("wrong optimal: at %v with the bound %v", r.Objective, r.LowerBound)
	}
	return ""
}

// brokenClaim returns what is wrong with a bound on a part of the tree, or nothing.
func brokenClaim(truth *hostile.Oracle, c bound.Claim) string {
	ins, out := regionsOf(c, len(truth.Cols), truth.Include)
	for _, in := range ins {
		if cols, cost, found := truth.Rival(in, out, c.Bound); found {
			return fmt.Sprintf("with %v and without %v the bound is %v, but %v costs %v", in, out, c.Bound, cols, cost)
		}
	}
	return ""
}

// Each problem is solved as a user would, and then with other settings while an audit watches.
func TestNoHostileProblemGetsAWrongProof(t *testing.T) {
	// One narrow problem in so many may end without a proof.
	const unprovedOneIn = 500
	const wideOneIn = 50
	var narrow atomic.Int64
	var closed [len(wideTunings)]atomic.Int64
	var failed, unproved seedList
	eachSeed(*hostileFrom, howMany(*hostileCount), func(seed int) {
		if seed%wideOneIn == 0 && !checkWide(t, seed, &closed) {
			failed.add(seed)
		}
		pr := hostile.New(seed)
		truth, x := hostile.NewOracle(pr), pr.Matrix()
		fail := func(setting, fault string) {
			failed.add(seed)
			t.Errorf("%v, %s: %s", pr, setting, fault)
		}
		solve := func(ctx context.Context, setting string, o Options) *Result {
			r, err := Solve(ctx, x, pr.Y, o)
			if err != nil {
				fail(setting, err.Error())
				return &Result{}
			}
			if fault := brokenPromise(truth, o, r); fault != "" {
				fail(setting, fault)
			}
			return r
		}
		o := hostileOptions(pr)
		if len(pr.Cols) > 40 {
			o.NodeLimit = 2000
		}
		if r := solve(context.Background(), "defaults", o); len(pr.Cols) <= 40 {
			if narrow.Add(1); r.Status != Optimal {
				unproved.add(seed)
				t.Logf("%v: %v with the gap %.2g", pr, r.Status, r.Gap)
			}
		}
		rng := rand.New(rand.NewPCG(uint64(seed), 11))
		name := pick(rng, slices.Sorted(maps.Keys(tunings))...)
		if o.tuning = tunings[name]; len(pr.Cols) > 16 {
			o.NodeLimit = 300
		}
		o.GapTol, o.Branching = pick(rng, 0, 1e-8, 1e-4, 0.05), pick(rng, Curvature, Curvature, MostFractional, Strong)
		o.audit = func(c bound.Claim) {
			if fault := brokenClaim(truth, c); fault != "" {
				fail(name, fault)
			}
		}
		ctx := cutShort(rng, &o)
		solve(ctx, name, o)
	})
	t.Logf("%d of %d problems with at most 40 columns were not proved: %v", len(unproved.seeds), narrow.Load(), unproved.seeds)
	if most := (int(narrow.Load()) + unprovedOneIn - 1) / unprovedOneIn; len(unproved.seeds) > most {
		t.Errorf("at most %d may be left unproved", most)
	}
	for i := range closed {
		if count := int(closed[i].Load()); count < howMany(*hostileCount)/wideOneIn/2 {
			t.Errorf("%s closed only %d nodes of wide problems", wideTunings[i].name, count)
		}
	}
	if len(failed.seeds) > 0 {
		t.Errorf("%d seeds fail: %v", len(failed.seeds), failed.seeds)
	}
}

// wideTunings each force one bound for wide data on, and leave off the others that need no dual.
var wideTunings = [...]struct {
	name string
	off  []lever.Lever
}{
	{"sweeps", []lever.Lever{lever.Enumeration, lever.Fixing, lever.LocalSearch, lever.Coherence}},
	{"curvature", []lever.Lever{lever.Enumeration, lever.Fixing, lever.Sweep}},
	{"a wrong core", []lever.Lever{lever.Enumeration, lever.Fixing, lever.Sweep, lever.LocalSearch}},
}

// checkWide solves a wide problem under each of wideTunings, and counts the nodes that its bound closes.
func checkWide(t *testing.T, seed int, closed *[len(wideTunings)]atomic.Int64) (sound bool) {
	pr, rng := hostile.Wide(seed), rand.New(rand.NewPCG(uint64(seed), 13))
	truth := hostile.NewOracle(pr)
	_, optimum := truth.Best()
	sound = true
	for i, tuning := range wideTunings {
		report := func(fault string) {
			if fault != "" {
				sound = false
				t.Errorf("%v, %s: %s", pr, tuning.name, fault)
			}
		}
		o := hostileOptions(pr)
		o.NodeLimit, o.tuning = 150, lever.Tuning{Eager: true, Off: append(slices.Clone(tuning.off), lever.Diagonal)}
		o.audit = func(c bound.Claim) {
			if report(brokenClaim(truth, c)); c.Dual == nil && c.Bound > 0.999*optimum && c.Bound > pr.Lambda0*float64(c.Paid()) &&
				c.Paid()+len(pr.Include) < pr.K {
				closed[i].Add(1)
			}
		}
		r, err := Solve(cutShort(rng, &o), pr.Matrix(), pr.Y, o)
		if err != nil {
			report(err.Error())
			continue
		}
		report(brokenPromise(truth, o, r))
	}
	return sound
}

// seedList gathers distinct seeds in rising order, from any goroutine.
type seedList struct {
	mutex sync.Mutex
	seeds []int
}

func (l *seedList) add(seed int) {
	l.mutex.Lock()
	defer l.mutex.Unlock()
	if at, found := slices.BinarySearch(l.seeds, seed); !found {
		l.seeds = slices.Insert(l.seeds, at, seed)
	}
}

// eachSeed runs check on all cores.
func eachSeed(from, count int, check func(seed int)) {
	var next atomic.Int64
	var group sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		group.Go(func() {
			for at := int(next.Add(1)) - 1; at < count; at = int(next.Add(1)) - 1 {
				check(from + at)
			}
		})
	}
	group.Wait()
}
