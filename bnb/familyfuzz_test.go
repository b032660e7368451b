package bnb

import (
	"context"
	"flag"
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"
	"testing"

	"l0bnb/bnb/internal/hostile"
)

var familyCount = flag.Int("families", 500, "how many hostile logistic and Poisson problems to check against enumeration")

// mendedFamilies holds seeds that once failed.
var mendedFamilies = map[string]int{
	"a nearly dependent group": 7, "cancelling terms": 112, "a cancelling intercept": 12151, "an unfinished intercept": 40023,
	"held by a bound": 1407, "held by a sign": 4074, "a padded group": 3657,
}

// brokenFit returns what is wrong with the results of one point under a deviance, or nothing.
func brokenFit(truth *hostile.Ranking, o Options, list []*Result) string {
	oracle := truth.Oracle()
	for _, r := range list {
		deviance, empty := oracle.Deviances(r.Support, r.Coef, r.Intercept)
		switch {
		case !(math.Abs(r.RSS-deviance) <= 1e-9*deviance+2e-12*empty):
			return fmt.Sprintf("wrong deviance: %v, but %v on %v and the intercept %v give %v", r.RSS, r.Coef, r.Support, r.Intercept, deviance)
		case !(math.Abs(r.TSS-empty) <= 1e-9*empty) || r.UnshrunkenRSS > r.RSS:
			return fmt.Sprintf("wrong deviances: %v unshrunken, %v as it is, and %v for %v when empty", r.UnshrunkenRSS, r.RSS, r.TSS, empty)
		case r.Separated != strings.Contains(r.Note, "separate") || (r.Separated && (r.Lambda2 > 0 || !oracle.Separates(r.Support))):
			return fmt.Sprintf("wrong note: %q, with separated = %v", r.Note, r.Separated)
		}
	}
	if o.choosesSets() {
		return brokenList(truth, o, list)
	}
	return brokenPromise(oracle, o, list[0])
}

func newFamilyCheck(t *testing.T, seed int, failed *seedList) *choiceCheck {
	c := newChoiceCheck(t, hostile.NewFamily(seed), failed)
	c.broken = brokenFit
	return c
}

// causeOf names the first of a problem's traits that may have kept it from a proof.
func causeOf(c *choiceCheck, r *Result) string {
	hazards := c.truth.Oracle().Hazards()
	weights := slices.DeleteFunc(slices.Clone(c.Weights), func(weight float64) bool { return weight == 0 })
	held := c.Lambda2 > 0 || !math.IsInf(c.BigM, 1) || c.Lower != nil || c.Upper != nil
	switch {
	case r.Status != PrecisionLimit:
		return r.Status.String()
	case hazards.NearlyDependent:
		return "nearly dependent columns"
	case len(weights) > 0 && slices.Max(weights) > 1e4*slices.Min(weights):
		return "extreme weights"
	case hazards.Separated && held:
		return "separation with a ridge or bounds"
	case hazards.Separated:
		return "separation"
	case held:
		return "a ridge or bounds"
	}
	return "no known cause"
}

// tallies counts names, from any goroutine.
type tallies struct {
	mutex  sync.Mutex
	counts map[string]int
}

func (t *tallies) add(name string) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.counts == nil {
		t.counts = map[string]int{}
	}
	t.counts[name]++
}

// Each problem is solved as a user would, then with other settings while an audit watches, and now and then
// on two threads or on a grid.
func TestNoHostileFamilyGetsAWrongProof(t *testing.T) {
	// One problem in so many may end without a proof, and one in so many may be too hard for the oracle.
	const unprovedOneIn, outdoneOneIn = 50, 200
	var failed, unproved, outdone seedList
	var causes tallies
	count := howMany(*familyCount)
	check := func(seed int) {
		c := newFamilyCheck(t, seed, &failed)
		o := choiceOptions(c.Choice)
		if len(c.Cols) > 40 {
			o.NodeLimit = 500
		}
		list := c.solve(context.Background(), "defaults", o)
		if len(list) > 0 && list[0].Status != Optimal {
			cause := causeOf(c, list[0])
			unproved.add(seed)
			causes.add(cause)
			t.Logf("%s, with the gap %.2g: %v", cause, list[len(list)-1].Gap, c.Choice)
		}
		if len(list) > 0 && c.truth.Oracle().IsOutdoneBy(list[0].Support, list[0].Coef, list[0].Intercept) {
			outdone.add(seed)
		}
		c.underOtherSettings(o, list)
	}
	for _, seed := range mendedFamilies {
		c := newFamilyCheck(t, seed, &failed)
		o := choiceOptions(c.Choice)
		c.underOtherSettings(o, c.solve(context.Background(), "defaults", o))
	}
	eachSeed(*hostileFrom, count, check)
	t.Logf("%d of %d problems were not proved: %v", len(unproved.seeds), count, causes.counts)
	if most := (count + unprovedOneIn - 1) / unprovedOneIn; len(unproved.seeds) > most {
		t.Errorf("at most %d may be left unproved", most)
	}
	t.Logf("the solver outdid the oracle on %v", outdone.seeds)
	if most := (count + outdoneOneIn - 1) / outdoneOneIn; len(outdone.seeds) > most {
		t.Errorf("it may do so on at most %d", most)
	}
	if len(failed.seeds) > 0 {
		t.Errorf("%d seeds fail: %v", len(failed.seeds), failed.seeds)
	}
}
