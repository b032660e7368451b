package block

import (
	"l0bnb/cd"
	"l0bnb/cd/workset"
)

// Fitter fits single sets under some loss, on one goroutine.
type Fitter interface {
	// Fit returns the best coefficients for the included blocks and some more. It may start from near, unless that is
	// nil, and may end early once the loss is proved to be at least enough.
	Fit(blocks []int32, near *cd.Point, enough float64) (*cd.Model, error)
	// LeastLoss bounds the loss of any coefficients for the last fit's columns, and Allowance is its usual error.
	LeastLoss() (float64, error)
	Allowance() float64
	// Expand returns the least-squares problem that agrees with the loss near a model on some slots. It is good until
	// the next call of any method.
	Expand(model *cd.Model, slots []int32) (Products, error)
}

// Products are the inner products of a least-squares problem on the working set.
type Products interface {
	// Known lists the blocks that are covered, in rising order. It has the model's, and the ancestors of each.
	Known() []int32
	// Row is only for the model's slots.
	Row(slot int32) []float64
	Product(a, b int32) float64
	DotY() []float64
}

// Squares is the Fitter of squared error.
type Squares struct {
	*cd.Fitter
	*workset.Set
}

// Fit is exact at once, and so needs no start.
func (s Squares) Fit(blocks []int32, _ *cd.Point, _ float64) (*cd.Model, error) {
	return s.FitSlots(Slots(s.Set, blocks))
}

// LeastLoss is that of the last fit.
func (s Squares) LeastLoss() (float64, error) { return s.Fitter.LeastLoss() }

// Expand returns the problem itself.
func (s Squares) Expand(*cd.Model, []int32) (Products, error) { return s, nil }

// Known returns all blocks.
func (s Squares) Known() []int32 {
	all := make([]int32, len(s.Blocks()))
	for b := range all {
		all[b] = int32(b)
	}
	return all
}

// Product returns that of two slots.
func (s Squares) Product(a, b int32) float64 { return s.Row(a)[b] }
