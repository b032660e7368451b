package bnb

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"l0bnb/bnb/bound"
	"l0bnb/bnb/lever"
)

var seeds = flag.Int("seeds", 600, "how many random problems to check against enumeration")

// howMany cuts a number of problems down for the slow builds, with -race and without assembly.
func howMany(problems int) int {
	if testing.Short() {
		return problems / 10
	}
	return problems
}

// Without local search and enumeration, the tree itself has to find the best model.
var tunings = map[string]lever.Tuning{
	"product":      {},
	"eager":        {Eager: true, Off: []lever.Lever{lever.LocalSearch, lever.Sweep, lever.Coherence}},
	"sweeps":       {Eager: true, Off: []lever.Lever{lever.LocalSearch, lever.Enumeration, lever.Coherence}},
	"curvature":    {Eager: true, Off: []lever.Lever{lever.Sweep}},
	"wrong core":   {Eager: true, Tiny: true, Off: []lever.Lever{lever.LocalSearch}},
	"bare tree":    {Off: []lever.Lever{lever.LocalSearch, lever.Enumeration, lever.Diagonal}},
	"tiny set":     {Tiny: true, Off: []lever.Lever{lever.LocalSearch}},
	"tiny float64": {Tiny: true, Off: []lever.Lever{lever.LocalSearch, lever.Sketch, lever.Batching}},
	"epochs":       {Tiny: true, Capacity: 7, Off: []lever.Lever{lever.LocalSearch}},
}

func TestSolveAgreesWithEnumeration(t *testing.T) {
	for seed := range howMany(*seeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			pr := smallProblem(seed)
			truth := newOracle(pr).enumerate()
			for name, tuning := range tunings {
				pr.opts.tuning = tuning
				pr.opts.audit = func(c bound.Claim) { truth.checkClaim(t, name, c) }
				for _, limit := range []int{Unset, 1, 3} {
					pr.opts.NodeLimit = limit
					truth.check(t, name, pr.solve(t))
				}
			}
			pr.opts.NodeLimit, pr.opts.tuning = Unset, tunings["tiny set"]
			truth.check(t, "sparse", pr.solveOn(t, pr.sparse(t)))
		})
	}
}

func (o *oracle) check(t *testing.T, name string, result *Result) {
	t.Helper()
	fail := func(format string, args ...any) {
		t.Helper()
		t.Errorf("%s, node limit %d, %v: %s", name, o.opts.NodeLimit, o.problem, fmt.Sprintf(format, args...))
	}
	optimum, objective := o.best(0, 0), o.objectiveOf(result)
	if math.Abs(objective-result.Objective) > 10*o.rounding() {
		fail("reported objective %v, but the coefficients give %v", result.Objective, objective)
	}
	for _, moment := range append(result.History, Progress{LowerBound: result.LowerBound}) {
		if !(moment.LowerBound <= optimum+o.rounding()) {
			fail("bound %v is above the optimum %v", moment.LowerBound, optimum)
		}
	}
	cutShort := (result.Status == NodeLimit && result.Nodes == o.opts.NodeLimit) ||
		(result.Status == MemoryLimit && o.opts.tuning.Capacity > 0)
	if !cutShort && (result.Status != Optimal || objective-optimum > o.opts.GapTol*objective+11*o.rounding()) {
		fail("%v after %d nodes at %v with gap %v, but the optimum is %v", result.Status, result.Nodes, objective, result.Gap, optimum)
	}
	o.checkFeasible(result, fail)
}

func (o *oracle) checkFeasible(result *Result, fail func(string, ...any)) {
	used := slices.Concat(result.Support, o.opts.Include)
	slices.Sort(used)
	if len(slices.Compact(used)) > o.k || !slices.IsSorted(result.Support) {
		fail("support %v", result.Support)
	}
	residual := slices.Clone(o.y)
	floats.AddConst(-result.Intercept, residual)
	for i, j := range result.Support {
		floats.AddScaled(residual, -result.Coef[i], o.cols[j])
		if b := result.Coef[i] * o.units[j]; b == 0 || b < o.lower[j]*(1+1e-12) || b > o.upper[j]*(1+1e-12) {
			fail("coefficient %v of column %d is zero or outside [%v, %v]", b, j, o.lower[j], o.upper[j])
		}
	}
	floats.Mul(residual, residual)
	if rss := floats.Dot(residual, o.weights()); math.Abs(rss-result.RSS) > 1e-9*(1+result.TSS) {
		fail("reported RSS %v, but the model gives %v", result.RSS, rss)
	}
}

// checkClaim compares a bound with the best model that it speaks of.
func (o *oracle) checkClaim(t *testing.T, name string, c bound.Claim) {
	mask := func(cols []int) (bits int) {
		for _, col := range cols {
			bits |= 1 << col
		}
		return bits
	}
	ins, out := regionsOf(c, len(o.x), o.opts.Include)
	for _, in := range ins {
		if best := o.best(mask(in), mask(out)); c.Bound > best+o.rounding() {
			t.Errorf("%s, %v: a node got the bound %v, but holds a model of %v", name, o.problem, c.Bound, best)
		}
	}
}

// regionsOf returns a claim's models as those that have all of one of ins, and none of out.
func regionsOf(c bound.Claim, p int, included []int) (ins [][]int, out []int) {
	var in []int
	for d := c.Decisions; d != nil; d = d.Earlier {
		if d.In {
			in = append(in, int(d.Col))
		} else {
			out = append(out, int(d.Col))
		}
	}
	for col := 0; col < p && c.Alive != nil; col++ {
		if !slices.Contains(c.Alive, int32(col)) && !slices.Contains(in, col) && !slices.Contains(included, col) {
			out = append(out, col)
		}
	}
	if c.AnyOf == nil {
		return [][]int{in}, out
	}
	for _, col := range c.AnyOf {
		ins = append(ins, append(slices.Clone(in), int(col)))
	}
	return ins, out
}
