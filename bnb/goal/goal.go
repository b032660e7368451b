// Package goal says what a search wants: it keeps the best model, and gives the bound at which a node
// is of no more interest. It touches no data.
package goal

import "l0bnb/cd"

// Goal is the one best model, to within a tolerance. A copy goes its own way.
type Goal struct {
	Best            *cd.Model
	Lambda0, GapTol float64
	// Floor is the absolute gap that counts as none.
	Floor float64
}

// Bar returns the best model's cost.
func (g *Goal) Bar() float64 { return g.Best.Objective(g.Lambda0) }

// Cutoff returns the bound at which a node cannot beat the best model by more than the tolerance. It
// stays a little within that, since the result's gap is worked out afresh from the data.
func (g *Goal) Cutoff() float64 {
	bar := g.Bar()
	return bar - max(bar*g.GapTol*(1-1e-9), g.Floor*0.99)
}

// Offer keeps a model if it is better by more than rounding, so that ties go to the first found.
func (g *Goal) Offer(model *cd.Model) {
	if model.Objective(g.Lambda0) < g.Bar()-g.Floor/16 {
		g.Best = model
	}
}
