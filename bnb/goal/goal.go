// Package goal says what a search wants: it keeps the best models, and gives the bound at which a node
// is of no more interest. It touches no data.
package goal

import (
	"math"

	"l0bnb/cd"
)

// Goal is the one best model or, if it ranks, a list of the best sets. A copy goes its own way.
type Goal struct {
	// Best costs least at Lambda0, which is the price in the tree's bounds.
	Best            *cd.Model
	Lambda0, GapTol float64
	// Floor is the absolute gap that counts as none.
	Floor float64

	// These are for a goal that ranks.
	List List
	Span Span
	// Ceiling is above every loss.
	Ceiling     float64
	bar, cutoff float64
	news        *news
}

// news is what the list has taken in since a goal was branched, latest first.
type news struct {
	Entry
	earlier *news
}

// Ranks reports that models are sets of units, which the goal accounts for one by one.
func (g *Goal) Ranks() bool { return g.List.Length > 0 }

// Bar returns the cost that a model must be below to be of any use.
func (g *Goal) Bar() float64 {
	if g.Ranks() {
		return g.bar
	}
	return g.Best.Objective(g.Lambda0)
}

// Cutoff returns the bound at which a node cannot beat the bar by more than the tolerance.
func (g *Goal) Cutoff() float64 {
	if g.Ranks() {
		return g.cutoff
	}
	return within(g.Bar(), g.GapTol, g.Floor)
}

// within stays a little within the tolerance, since the result's gap is worked out afresh from the data.
func within(bar, gapTol, floor float64) float64 {
	return bar - max(bar*gapTol*(1-1e-9), floor*0.99)
}

// Offer keeps a model if it is better by more than rounding, so that ties go to the first found.
func (g *Goal) Offer(model *cd.Model) {
	if g.keepBest(model); g.Ranks() {
		g.enter(Entry{model, g.List.Score(model.Loss, model.Weight()), math.Inf(1)})
	}
}

// Improves reports that a model would take the place of Best.
func (g *Goal) Improves(model *cd.Model) bool {
	return model.Objective(g.Lambda0) < g.Best.Objective(g.Lambda0)-g.Floor/16
}

func (g *Goal) keepBest(model *cd.Model) {
	if g.Improves(model) {
		g.Best = model
	}
}

// Settle is Offer for a set whose loss is proved to be at least leastLoss. The tree need not bound it again.
func (g *Goal) Settle(model *cd.Model, leastLoss float64) {
	if g.keepBest(model); math.IsNaN(leastLoss) {
		leastLoss = 0
	}
	g.enter(Entry{model, g.List.Score(model.Loss, model.Weight()), g.List.Least(leastLoss, model.Weight())})
}

func (g *Goal) enter(e Entry) {
	if g.List.enter(e) {
		g.news = &news{e, g.news}
		g.Aim()
	}
}

// Branch returns a copy for Merge to take back.
func (g *Goal) Branch() Goal {
	branch := *g
	branch.news = nil
	return branch
}

// Merge takes in what a branch has found.
func (g *Goal) Merge(branch *Goal) {
	g.keepBest(branch.Best)
	g.List.Outside = min(g.List.Outside, branch.List.Outside)
	var found []Entry
	for n := branch.news; n != nil; n = n.earlier {
		found = append(found, n.Entry)
	}
	for i := range found {
		g.enter(found[len(found)-1-i])
	}
	g.news = nil
}

// Aim sets the bar and the cutoff of a goal that ranks. It is due once the goal has been filled in.
func (g *Goal) Aim() {
	g.bar = min(g.ceiling(), g.List.line(g.List.Bar(), g.Lambda0, g.Span))
	g.cutoff = min(g.ceiling(), g.List.line(g.List.Cutoff(), g.Lambda0, g.Span))
}

// ceiling is above the cost of every set of the span, by far more than rounding: a set can have coefficients of
// zero, whose loss is half of Ceiling. Until the list is full, it is the bar.
func (g *Goal) ceiling() float64 { return g.Ceiling + 2*g.Lambda0*g.Span.To }

// Proved returns what a bound shows. One that reaches the ceiling shows that no set is left.
func (g *Goal) Proved(bound float64) float64 {
	if g.Ranks() && bound >= g.ceiling() {
		return math.Inf(1)
	}
	return bound
}

// Standing turns the tree's bound into the objective to show, and a bound on it. For a list those are its last set's.
func (g *Goal) Standing(bound float64) (objective, lowerBound float64) {
	if !g.Ranks() {
		return g.Bar(), bound
	}
	last := Entry{Score: g.List.Score(g.Best.Loss, g.Best.Weight()), Least: math.Inf(1)}
	if count := len(g.List.Entries); count > 0 {
		last = g.List.Entries[count-1]
	}
	return last.Score, min(last.Score, last.Least, g.List.Outside, g.Span.Elsewhere, g.List.LeastIn(g.Span, bound, g.Lambda0))
}
