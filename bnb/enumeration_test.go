package bnb

import (
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"l0bnb/cd"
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
var tunings = map[string]tuning{
	"product":      {},
	"eager":        {eager: true, off: []lever{localSearch}},
	"bare tree":    {off: []lever{localSearch, enumeration, diagonal}},
	"tiny set":     {tiny: true, off: []lever{localSearch}},
	"tiny float64": {tiny: true, off: []lever{localSearch, sketch, batching}},
	"epochs":       {tiny: true, capacity: 7, off: []lever{localSearch}},
}

func TestSolveAgreesWithEnumeration(t *testing.T) {
	for seed := range howMany(*seeds) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			pr := smallProblem(seed)
			truth := newOracle(pr).enumerate()
			for name, tuning := range tunings {
				pr.opts.tuning = tuning
				pr.opts.tuning.audit = func(_ *cd.WorkingSet, c closure) { truth.checkClosure(t, name, c) }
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
		(result.Status == MemoryLimit && o.opts.tuning.capacity > 0)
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

// checkClosure compares the bound of a closed node with the best model in it. Fixing has cut other
// models from a node with an Alive list, so those are left to the check of the final bound.
func (o *oracle) checkClosure(t *testing.T, name string, c closure) {
	in, out := 0, 0
	for d := c.Decisions; d != nil; d = d.Earlier {
		if d.In {
			in |= 1 << d.Col
		} else {
			out |= 1 << d.Col
		}
	}
	if best := o.best(in, out); c.Alive == nil && c.bound > best+o.rounding() {
		t.Errorf("%s, %v: a node was closed at %v, but holds a model of %v", name, o.problem, c.bound, best)
	}
}
