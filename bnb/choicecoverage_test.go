package bnb

import (
	"math"
	"strings"
	"sync"
	"testing"

	"l0bnb/bnb/internal/hostile"
)

var capabilities = [...]string{"criterion", "list", "groups", "hierarchy", "prices"}

// coverage counts what the fuzzer has met for each capability and each pair of them.
type coverage struct {
	mutex  sync.Mutex
	counts map[string]int
}

func (cover *coverage) add(c *choiceCheck, list []*Result) {
	if len(list) == 0 {
		return
	}
	last := list[len(list)-1]
	proved := last.Status == Optimal
	// A set that is not listed is as good as the last one that is.
	_, _, rivalled := c.truth.Rival(len(list)+1, last.Objective+1e-9*math.Abs(last.Objective))
	met := map[string]bool{
		"proved": proved, "tied": proved && rivalled, "collinear": proved && c.truth.HasCollinearGroup(),
		"cut short": last.Status == NodeLimit || last.Status == Interrupted || last.Status == TimeLimit,
	}
	uses := [...]bool{c.Criterion != hostile.NoCriterion, c.NBest > 1, c.Groups != nil, c.Parents != nil, c.Factors != nil}
	cover.mutex.Lock()
	defer cover.mutex.Unlock()
	if cover.counts == nil {
		cover.counts = map[string]int{}
	}
	for a := range uses {
		for b := range a + 1 {
			for what, happened := range met {
				if uses[a] && uses[b] && happened {
					cover.counts[coverageKey(a, b, what)]++
				}
			}
		}
	}
}

func coverageKey(a, b int, what string) string {
	return strings.Join([]string{capabilities[a], capabilities[b], what}, ", ")
}

// check asks for each case once in every 500 choices.
func (cover *coverage) check(t *testing.T, choices int) {
	t.Helper()
	for _, what := range []string{"proved", "tied", "collinear", "cut short"} {
		rarest := coverageKey(0, 0, what)
		for a := range capabilities {
			for b := range a + 1 {
				if key := coverageKey(a, b, what); cover.counts[key] < cover.counts[rarest] {
					rarest = key
				}
			}
		}
		if t.Logf("the rarest is %s: %d times", rarest, cover.counts[rarest]); cover.counts[rarest] < choices/500 {
			t.Errorf("the fuzzer has too few cases of %s", rarest)
		}
	}
}
