package bnb

import (
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/precise"
	"l0bnb/cd/workset"
	"l0bnb/core"
	"l0bnb/core/parallel"
)

// briefFactor is the most columns whose factorisation is so brief that it may run on after a stop.
const briefFactor = 1000

// fullFit is the plain fit on all columns. Its squares are standardised, or NaN.
type fullFit struct {
	squares float64
	rank    int
}

// fillPlainFits adds what criteria need to know of the fits without a ridge. After a stop or a lack of
// memory, the model's own fit stands in for the unshrunken one.
func (s *session) fillPlainFits(result *Result, model *cd.Model, cols []int32) {
	d, set := s.space.Design, s.space.Set
	if result.Rows = d.Rank; s.opts.Intercept {
		result.Rows++
	}
	result.WholeWeights = s.opts.WeightsAreCounts && s.hasWholeWeights()
	result.UnshrunkenRSS, result.FullRSS = result.RSS, math.NaN()
	if set == nil {
		return
	}
	if s.opts.Family != Gaussian {
		s.fillUnshrunken(result, model, cols)
		return
	}
	if (result.Lambda2 > 0 || result.AtBound) && set.Add(cols) == nil {
		defer func(problem core.Problem) { set.Problem = problem }(set.Problem)
		set.Problem = core.Unconstrained(0)
		if plain, err := s.space.Kits[0].Fitter.Fit(cols); err == nil {
			result.UnshrunkenRSS = min(result.RSS, 2*plain.Loss/d.YScale/d.YScale)
		}
	}
	s.fillFullFit(result)
}

// fillFullFit waits for a search to need all inner products, since they alone can cost more than a whole
// path. The earlier points of a grid then get the fit too.
func (s *session) fillFullFit(result *Result) {
	d, waiting := s.space.Design, []*Result{result}
	if s.full == nil && s.space.Set.Complete() {
		s.full, waiting = s.fitAll(), append(waiting, s.results...)
	}
	if s.full == nil || s.full.rank >= d.Rank {
		return
	}
	for _, r := range waiting {
		r.FullRSS, r.FullRank = s.full.squares/d.YScale/d.YScale, s.full.rank
	}
}

// fitAll tries its methods cheapest first. After a stop it returns nil, and a later point tries again.
func (s *session) fitAll() *fullFit {
	d, set := s.space.Design, s.space.Set
	many := set.Len() > precise.MostColumns
	if set.Len() > 2*d.Rank || (many && set.Len() >= d.Rank) {
		return &fullFit{math.NaN(), d.Rank}
	}
	crew := d.Crew
	if set.Len() <= briefFactor {
		crew = &parallel.Crew{Threads: 1, Stopped: func() bool { return false }}
	}
	if coef, _ := set.RegressY(crew); coef != nil {
		return s.measureFit(set.IDs(), coef)
	}
	var fit *fullFit
	// Sorting out many dependent columns is dear, unless a search without a ridge does so too.
	if !many || slices.Contains(s.opts.Lambda2, 0) {
		fit = s.fitBasis()
	}
	if fit == nil && !many {
		fit = s.fitAllPrecisely()
	}
	if fit == nil && !d.Crew.Stopped() {
		fit = &fullFit{squares: math.NaN()}
	}
	return fit
}

func (s *session) fitBasis() *fullFit {
	set := s.space.Set
	basis, ok, _ := workset.NewSpanner(set, 0).Basis(set.Slots())
	if !ok {
		return nil
	}
	products, cols := make([]float64, len(basis)), make([]int32, len(basis))
	for i, slot := range basis {
		products[i], cols[i] = set.DotY()[slot], set.At(slot).ID
	}
	return s.measureFit(cols, set.Regress(basis, products))
}

// measureFit takes the squares from the data, where errors in the coefficients count only squared.
func (s *session) measureFit(cols []int32, coef []float64) *fullFit {
	if len(coef) != len(cols) {
		return nil
	}
	squares, err := s.squaredResidual(cols, coef)
	if err != nil {
		return nil
	}
	return &fullFit{squares, len(cols)}
}

func (s *session) fitAllPrecisely() *fullFit {
	d, cols := s.space.Design, s.space.Set.IDs()
	terms := make([]precise.Term, len(cols))
	for i := range terms {
		terms[i] = precise.Term{Index: i, Penalty: core.NoPenalty()}
	}
	if float64(d.N)*float64(len(cols)*len(cols)) <= dearRefit {
		if triangle, err := precise.Factor(d, 0, cols); err == nil {
			if fit, ok := triangle.Fit(terms, d.Crew.Stopped); ok {
				return &fullFit{2 * fit.Bound, fit.Rank}
			}
		}
	}
	return nil
}
