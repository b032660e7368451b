package goal

import (
	"math"
	"math/rand/v2"
	"testing"

	"l0bnb/cd"
)

func ranking(length int) *Goal {
	list := List{Scale: Scale{Floor: 0.16}, Length: length, Size: AnySize, Outside: math.Inf(1)}
	g := &Goal{Best: &cd.Model{Loss: 100}, List: list, Ceiling: 200}
	g.Aim()
	return g
}

func setOf(lead int, loss float64) *cd.Model {
	return &cd.Model{Chosen: []int32{int32(lead)}, Size: 1, Loss: loss}
}

// An enumeration passes over sets at the bar of the moment, and claims the last bar for them all.
func TestTheBarNeverRisesAmongNearTies(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	g := ranking(5)
	for lead := range 2000 {
		bar, cutoff := g.Bar(), g.Cutoff()
		if g.Offer(setOf(lead, 5-0.001*float64(lead)+0.02*rng.Float64())); g.Bar() > bar || g.Cutoff() > cutoff {
			t.Fatalf("set %d takes the bar from %v to %v", lead, bar, g.Bar())
		}
	}
}

// leastKnown returns the least bound that a goal keeps on its settled sets.
func leastKnown(g *Goal) float64 {
	least := g.List.Outside
	for _, e := range g.List.Entries {
		least = min(least, e.Least)
	}
	return least
}

// The tree does not bound a settled set again, so its bound must last wherever the set ends up.
func TestASettledSetKeepsItsBound(t *testing.T) {
	nan := math.NaN()
	for name, settle := range map[string]func(*Goal){
		"listed":      func(g *Goal) { g.Settle(setOf(1, 3), 1) },
		"not listed":  func(g *Goal) { g.Settle(setOf(1, 9), 1) },
		"pushed out":  func(g *Goal) { g.Settle(setOf(1, 3), 1); g.Offer(setOf(2, 2)) },
		"improved":    func(g *Goal) { g.Settle(setOf(1, 3), 1); g.Offer(setOf(1, 2)) },
		"found first": func(g *Goal) { g.Settle(setOf(0, 5), 1) },
		"no loss":     func(g *Goal) { g.Settle(setOf(1, nan), nan) },
		"no bound":    func(g *Goal) { g.Settle(setOf(1, 3), nan) },
	} {
		g := ranking(1)
		g.Offer(setOf(0, 5))
		branch := g.Branch()
		settle(&branch)
		if g.Merge(&branch); !(leastKnown(&branch) <= 1 && leastKnown(g) <= 1) {
			t.Errorf("%s: the bound is %v, and %v once merged", name, leastKnown(&branch), leastKnown(g))
		}
	}
}
