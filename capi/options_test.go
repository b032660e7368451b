package main

import (
	"math"
	"testing"

	"l0bnb/bnb"
)

// From C this shows only in a search that would have taken seconds to give up.
func TestAnInfiniteLimitIsNotTakenForNone(t *testing.T) {
	r := request{Options: bnb.DefaultOptions()}
	for _, name := range []string{"time_limit", "node_limit"} {
		set, err := optionTable[name](name, values{doubles: []float64{math.Inf(1)}})
		if err != nil {
			t.Fatal(err)
		}
		if err := set(&r); err != nil {
			t.Fatal(err)
		}
	}
	if !math.IsInf(r.TimeLimit, 1) || r.NodeLimit != math.MaxInt {
		t.Errorf("the limits are %v seconds and %d nodes", r.TimeLimit, r.NodeLimit)
	}
}
