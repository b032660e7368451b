package goal

import (
	"cmp"
	"fmt"
	"slices"

	"l0bnb/cd"
)

// Entries from another process come without their scores.

// Restore puts them in place of the list's.
func (g *Goal) Restore(entries []Entry, outside float64) {
	g.List.Entries, g.List.Outside = g.scored(entries), outside
	slices.SortStableFunc(g.List.Entries, func(a, b Entry) int { return cmp.Compare(a.Score, b.Score) })
	g.Aim()
}

// Unheard leaves out those that the list has as they are.
func (g *Goal) Unheard(entries []Entry) []Entry {
	held := make(map[string]Entry, len(g.List.Entries))
	for _, e := range g.List.Entries {
		held[fmt.Sprint(e.Model.Chosen)] = e
	}
	return slices.DeleteFunc(slices.Clone(entries), func(e Entry) bool {
		known, has := held[fmt.Sprint(e.Model.Chosen)]
		return has && known.Least == e.Least && known.Model.Loss == e.Model.Loss
	})
}

// Absorb is Merge for a goal of another process.
func (g *Goal) Absorb(best *cd.Model, entries []Entry, outside float64) {
	g.keepBest(best)
	g.List.Outside = min(g.List.Outside, outside)
	for _, e := range g.scored(entries) {
		g.enter(e)
	}
	g.news = nil
}

func (g *Goal) scored(entries []Entry) []Entry {
	entries = slices.Clone(entries)
	for i, e := range entries {
		entries[i].Score = g.List.Score(e.Model.Loss, e.Model.Weight())
	}
	return entries
}
