package bnb

import (
	"context"
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"l0bnb/bnb/bound"
	"l0bnb/bnb/internal/hostile"
)

var choiceCount = flag.Int("choices", 1000, "how many hostile choices among sets to check against the exact oracle")

func choiceOptions(c *hostile.Choice) Options {
	o := hostileOptions(c.Problem)
	o.Criterion = map[hostile.Criterion]Criterion{hostile.AIC: AIC, hostile.BIC: BIC, hostile.EBIC: EBIC, hostile.ByPrice: ByPrice}[c.Criterion]
	o.CriterionPrice, o.WeightsAreCounts = c.Price, c.WeightsAreCounts
	o.ColumnGroups, o.PenaltyFactor, o.Hierarchy = c.Groups, c.Factors, c.Parents != nil
	if c.Base == nil {
		o.Parents = c.Parents
	}
	if c.NBest > 0 {
		o.NBest = c.NBest
	}
	if c.Lambda0 == 0 {
		o.Lambda0 = nil
	}
	if c.LeavesK {
		o.K = nil
	}
	return o
}

// brokenChoiceClaim returns what is wrong with a bound on a part of the tree, or nothing.
func brokenChoiceClaim(truth *hostile.Ranking, c bound.Claim) string {
	var in, out []int32
	open := map[int32]bool{}
	for d := c.Decisions; d != nil; d = d.Earlier {
		if d.In {
			in = append(in, d.Col)
		} else {
			out = append(out, d.Col)
		}
	}
	for _, col := range slices.Concat(in, c.Alive) {
		open[truth.UnitOf(col)] = true
	}
	inClaim := func(units []int32) bool {
		has := func(col int32) bool { return truth.Has(units, col) }
		if len(units) > c.Problem.Room || slices.ContainsFunc(out, has) || (c.AnyOf != nil && !slices.ContainsFunc(c.AnyOf, has)) ||
			slices.ContainsFunc(in, func(col int32) bool { return !has(col) }) ||
			(c.Alive != nil && slices.ContainsFunc(units, func(unit int32) bool { return !open[unit] })) {
			return false
		}
		return c.Except == nil || !c.Except(distinct(truth.Columns(units)))
	}
	if units, cost, found := truth.RivalAmong(inClaim, c.Problem.Lambda0, c.Bound); found {
		return fmt.Sprintf("wrong claim: with %v, without %v and among %v the bound is %v under %+v, but the columns %v cost %v",
			in, out, c.Alive, c.Bound, c.Problem, truth.Columns(units), cost)
	}
	return ""
}

// choiceCheck is one choice on its way through several solves.
type choiceCheck struct {
	*hostile.Choice
	truth *hostile.Ranking
	rng   *rand.Rand
	fail  func(setting, fault string)
	// broken returns what is wrong with the results of one point.
	broken func(truth *hostile.Ranking, o Options, list []*Result) string
}

func newChoiceCheck(t *testing.T, choice *hostile.Choice, failed *seedList) *choiceCheck {
	c := &choiceCheck{Choice: choice, truth: hostile.NewRanking(choice), rng: rand.New(rand.NewPCG(uint64(choice.Seed), 15))}
	c.broken = brokenList
	c.fail = func(setting, fault string) {
		failed.add(choice.Seed)
		t.Errorf("%v, %s: %s", choice, setting, fault)
	}
	return c
}

// refusal returns words of the one error that a solve may end in, if any, and whether it must.
func (c *choiceCheck) refusal(o Options) (words string, certain bool) {
	switch {
	case c.truth.ExcludesRequired():
		return "a column in include needs it", true
	case len(o.K) > 0 && slices.Min(o.K) < c.truth.LeastK():
		return "more than k", true
	case c.truth.Count() == 0: // a limit may end the search before it knows
		return "no set of exactly", false
	case !o.namesPoints() && o.tuning.Capacity > 0 && o.tuning.Capacity < len(c.Cols): // a path needs a model to pick its first λ0
		return "columns at once", false
	}
	return "", false
}

// solve judges every list of a grid.
func (c *choiceCheck) solve(ctx context.Context, setting string, o Options) []*Result {
	results, err := GridSolve(ctx, c.Matrix(), c.Y, o)
	if words, certain := c.refusal(o); certain || (err != nil && words != "") {
		if len(results) > 0 || err == nil || !strings.Contains(err.Error(), words) {
			c.fail(setting, fmt.Sprintf("%d results and the error %v, not one with %q", len(results), err, words))
		}
		return nil
	}
	if err != nil || len(results) == 0 {
		c.fail(setting, fmt.Sprintf("no result: %v", err))
		return nil
	}
	for rest := results; len(rest) > 0; {
		length := 1
		for length < len(rest) && rest[length].Rank != 1 {
			length++
		}
		if fault := c.broken(c.truth.At(rest[0].Lambda0, rest[0].K), o, rest[:length]); fault != "" {
			c.fail(setting, fault)
		}
		rest = rest[length:]
	}
	if last := results[len(results)-1]; len(o.K)+len(o.Lambda0) <= 1 && c.Criterion != hostile.NoCriterion && last.K != c.K {
		c.fail(setting, fmt.Sprintf("wrong k: %d", last.K))
	}
	return results
}

// tuned returns a setting's name and its options, with an audit.
func (c *choiceCheck) tuned() (string, Options) {
	o, name := choiceOptions(c.Choice), pick(c.rng, slices.Sorted(maps.Keys(tunings))...)
	if o.tuning = tunings[name]; len(c.Cols) > 16 {
		o.NodeLimit = 300
	}
	o.GapTol, o.Branching = pick(c.rng, 0, 1e-8, 1e-4, 0.05), pick(c.rng, Curvature, Curvature, MostFractional, Strong)
	o.Order = pick(c.rng, BestFirst, BestFirst, BreadthFirst)
	if c.rng.IntN(6) == 0 {
		for range c.Cols {
			o.WarmStart = append(o.WarmStart, pick(c.rng, 0, 0, 1, -1.0))
		}
	}
	o.audit = c.audit(name)
	return name, o
}

// audit reports the first wrong claim of a solve.
func (c *choiceCheck) audit(setting string) func(bound.Claim) {
	var failed atomic.Bool
	return func(claim bound.Claim) {
		if fault := brokenChoiceClaim(c.truth, claim); fault != "" && !failed.Swap(true) {
			c.fail(setting, fault)
		}
	}
}

// onTwoThreads repeats a solve that no clock has stopped.
func (c *choiceCheck) onTwoThreads(setting string, o Options, onOne []*Result) {
	o.Threads, o.audit = 2, nil
	onTwo, _ := GridSolve(context.Background(), c.Matrix(), c.Y, o)
	if onOne != nil && !slices.EqualFunc(onOne, onTwo, func(a, b *Result) bool {
		return slices.Equal(a.Support, b.Support) && slices.Equal(a.Coef, b.Coef) && a.LowerBound == b.LowerBound && a.Nodes == b.Nodes
	}) {
		c.fail(setting, "two threads give another answer")
	}
}

// onAGrid solves several points, which share what the search has learnt.
func (c *choiceCheck) onAGrid() {
	name, o := c.tuned()
	switch smaller := c.K - 1; {
	case c.K < 0 && c.NBest == 0 && c.Criterion == hostile.NoCriterion:
		o.Lambda0, o.MaxNonzeros = nil, c.truth.Included()+4
	case o.Lambda0 != nil:
		o.Lambda0 = []float64{5 * c.Lambda0, c.Lambda0 / 5, c.Lambda0}
	case smaller >= c.truth.Included() && c.truth.Count() > 0 && c.truth.At(0, smaller).Count() > 0:
		o.K = pick(c.rng, []int{smaller, c.K}, []int{c.K, smaller})
		// A claim does not say which point it is of, and sets of exactly one size need that.
		if c.NBest > 0 && c.Criterion == hostile.NoCriterion {
			o.audit = nil
		}
	default:
		return
	}
	c.solve(context.Background(), name+" on a grid", o)
}

// underOtherSettings follows a solve with the defaults, and returns the list that an audit has watched.
func (c *choiceCheck) underOtherSettings(o Options, list []*Result) []*Result {
	name, tuned := c.tuned()
	ctx := cutShort(c.rng, &tuned)
	tunedList := c.solve(ctx, name, tuned)
	switch c.rng.IntN(4) {
	case 0:
		c.onTwoThreads("defaults", o, list)
	case 1:
		if ctx.(*countdown).left.Load() > math.MaxInt32 && tuned.TimeLimit > 0 {
			c.onTwoThreads(name, tuned, tunedList)
		}
	case 2:
		c.onAGrid()
	}
	return tunedList
}

// Each choice is solved as a user would, then with other settings while an audit watches, and now and then
// on two threads or on a grid.
func TestNoHostileChoiceGetsAWrongProof(t *testing.T) {
	// One narrow choice in so many may end without a proof.
	const unprovedOneIn = 200
	var narrow atomic.Int64
	var failed, unproved seedList
	var covered coverage
	check := func(seed int) {
		c := newChoiceCheck(t, hostile.NewChoice(seed), &failed)
		o := choiceOptions(c.Choice)
		if len(c.Cols) > 40 {
			o.NodeLimit = 1000
		}
		list := c.solve(context.Background(), "defaults", o)
		if len(list) > 0 && len(c.Cols) <= 40 {
			if narrow.Add(1); list[0].Status != Optimal {
				unproved.add(seed)
				t.Logf("%v: %v with the gap %.2g", c.Choice, list[0].Status, list[len(list)-1].Gap)
			}
		}
		covered.add(c, list)
		covered.add(c, c.underOtherSettings(o, list))
	}
	const givesUpWithNoColumns = 16421
	check(givesUpWithNoColumns)
	eachSeed(*hostileFrom, howMany(*choiceCount), check)
	t.Logf("%d of %d choices with at most 40 columns were not proved: %v", len(unproved.seeds), narrow.Load(), unproved.seeds)
	if most := (int(narrow.Load()) + unprovedOneIn - 1) / unprovedOneIn; len(unproved.seeds) > most {
		t.Errorf("at most %d may be left unproved", most)
	}
	covered.check(t, howMany(*choiceCount))
	if len(failed.seeds) > 0 {
		t.Errorf("%d seeds fail: %v", len(failed.seeds), failed.seeds)
	}
}
