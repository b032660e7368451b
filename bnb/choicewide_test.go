package bnb

import (
	"context"
	"flag"
	"sync/atomic"
	"testing"

	"l0bnb/bnb/bound"
	"l0bnb/bnb/internal/hostile"
	"l0bnb/bnb/lever"
)

var wideChoiceCount = flag.Int("widechoices", 40, "how many choices among hundreds of columns to check against the exact oracle")

// Without local search, only verifying can bring in the units of the best sets.
var workingSetTunings = []struct {
	name string
	lever.Tuning
}{
	{"product", lever.Tuning{}},
	{"no local search", lever.Tuning{Off: []lever.Lever{lever.LocalSearch}}},
	{"tiny set", lever.Tuning{Tiny: true, Off: []lever.Lever{lever.LocalSearch}}},
	{"epochs", lever.Tuning{Capacity: 100, Off: []lever.Lever{lever.LocalSearch, lever.Sketch}}},
}

func TestNoHostileWideChoiceGetsAWrongProof(t *testing.T) {
	var failed seedList
	// These count the bounds that a pass over X has verified, without groups and with them.
	var verified [2]atomic.Int64
	count := howMany(*wideChoiceCount)
	eachSeed(*hostileFrom, count, func(seed int) {
		c := newChoiceCheck(t, hostile.WideChoice(seed), &failed)
		for i, tuning := range workingSetTunings {
			o, audit := choiceOptions(c.Choice), c.audit(tuning.name)
			o.tuning, o.GapTol, o.NodeLimit, o.TimeLimit = tuning.Tuning, 1e-6, 400, 60
			o.audit = func(claim bound.Claim) {
				if audit(claim); claim.Dual != nil && !claim.Dual.Proved {
					verified[min(1, len(c.Groups))].Add(1)
				}
			}
			if i == 0 {
				o.NodeLimit = Unset
			}
			if list := c.solve(context.Background(), tuning.name, o); i == 0 && len(list) > 0 && list[0].Status != Optimal {
				c.fail(tuning.name, "not proved: "+list[0].Status.String())
			}
		}
	})
	plain, grouped := verified[0].Load(), verified[1].Load()
	if t.Logf("%d bounds were verified without groups, and %d with them", plain, grouped); count >= 30 && min(plain, grouped) < int64(3*count) {
		t.Error("too few for a test of verifying")
	}
	if len(failed.seeds) > 0 {
		t.Errorf("%d seeds fail: %v", len(failed.seeds), failed.seeds)
	}
}
