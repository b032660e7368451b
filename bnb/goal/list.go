package goal

import (
	"math"
	"slices"

	"l0bnb/cd"
)

// AnySize is the Size of a list that takes sets of every size.
const AnySize = -1

// List holds the best sets so far. The proof has three parts: the tree bounds the sets that are not settled,
// Outside the settled ones that are not listed, and each entry its own. A copy goes its own way.
type List struct {
	Scale
	// Length is the most sets that it holds, and Size how many paying units each must have.
	Length, Size int
	// Entries is in order, best first. It is never changed in place.
	Entries []Entry
	Outside float64
}

// Entry is a set with its best coefficients so far.
type Entry struct {
	Model *cd.Model
	// Score is rounded up. Least is proved, or +∞ until the set is settled.
	Score, Least float64
}

// Full reports that the list has its length.
func (l *List) Full() bool { return len(l.Entries) == l.Length }

// Bar returns the score that a set must beat.
func (l *List) Bar() float64 {
	if !l.Full() {
		return math.Inf(1)
	}
	return l.Entries[l.Length-1].Score
}

// Cutoff returns the score that beats the bar by no more than the tolerance.
func (l *List) Cutoff() float64 {
	if !l.Full() {
		return math.Inf(1)
	}
	return l.Bar() - l.Tolerance(l.Bar())
}

// Admits reports that a set of so many paying units can be listed.
func (l *List) Admits(size int) bool { return l.Size == AnySize || size == l.Size }

// Has reports that a set is listed.
func (l *List) Has(chosen []int32) bool { return l.find(chosen) >= 0 }

// HasSettled reports that a set is listed and settled.
func (l *List) HasSettled(chosen []int32) bool {
	at := l.find(chosen)
	return at >= 0 && !math.IsInf(l.Entries[at].Least, 1)
}

func (l *List) find(chosen []int32) int {
	return slices.IndexFunc(l.Entries, func(e Entry) bool { return slices.Equal(e.Model.Chosen, chosen) })
}

// enter reports that the entries have changed.
func (l *List) enter(e Entry) bool {
	if !l.Admits(e.Model.Size) {
		return false
	}
	if math.IsNaN(e.Score) {
		l.Outside = min(l.Outside, e.Least)
		return false
	}
	tie := l.floor() / 16
	if math.IsInf(e.Least, 1) && e.Score >= l.Bar()-tie {
		return false
	}
	entries := l.Entries
	switch at := l.find(e.Model.Chosen); {
	case at >= 0:
		held := entries[at]
		if e.Score >= held.Score-tie {
			e.Model, e.Score = held.Model, held.Score
		}
		// Of two proved bounds, the greater holds.
		if math.IsInf(e.Least, 1) || (!math.IsInf(held.Least, 1) && held.Least > e.Least) {
			e.Least = held.Least
		}
		if e == held {
			return false
		}
		if entries = slices.Clone(entries); e.Score == held.Score {
			entries[at], l.Entries = e, entries
			return true
		}
		entries = slices.Delete(entries, at, at+1)
	case e.Score >= l.Bar()-tie:
		l.Outside = min(l.Outside, e.Least)
		return false
	}
	// The order is exact even among ties, since enumerations rely on a bar that never rises.
	at := slices.IndexFunc(entries, func(other Entry) bool { return other.Score > e.Score })
	if at < 0 {
		at = len(entries)
	}
	if l.Entries = slices.Concat(entries[:at], []Entry{e}, entries[at:]); len(l.Entries) > l.Length {
		l.Outside, l.Entries = min(l.Outside, l.Entries[l.Length].Least), l.Entries[:l.Length]
	}
	return true
}
