package bnb

import (
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/precise"
	"l0bnb/cd/workset"
	"l0bnb/core"
)

// fullFit is the plain fit on all columns. Its squares are standardised, or NaN.
type fullFit struct {
	squares float64
	rank    int
}

// fillPlainFits adds what criteria need to know of the fits without a ridge. After a stop or a lack of
// memory, the model's own fit stands in for the unshrunken one.
func (s *session) fillPlainFits(result *Result, model *cd.Model) {
	d, set := s.space.Design, s.space.Set
	if result.Rows = d.Rank; s.opts.Intercept {
		result.Rows++
	}
	result.WholeWeights = !slices.ContainsFunc(s.opts.SampleWeight, func(weight float64) bool { return weight != math.Floor(weight) })
	result.UnshrunkenRSS, result.FullRSS = result.RSS, math.NaN()
	if set == nil {
		return
	}
	if (result.Lambda2 > 0 || result.AtBound) && set.Add(model.Cols) == nil {
		set.Problem = core.Unconstrained(0)
		if plain, err := s.space.Kits[0].Fitter.Fit(model.Cols); err == nil {
			result.UnshrunkenRSS = min(result.RSS, 2*plain.Loss/d.YScale/d.YScale)
		}
	}
	if s.full == nil && set.Complete() && set.Len() <= precise.MostColumns {
		s.full = s.fitAll()
	}
	if s.full != nil && s.full.rank < d.Rank {
		result.FullRSS, result.FullRank = s.full.squares/d.YScale/d.YScale, s.full.rank
	}
}

func (s *session) fitAll() *fullFit {
	d, set := s.space.Design, s.space.Set
	slots, products, cols := make([]int32, set.Len()), []float64{}, []int32{}
	for slot := range slots {
		slots[slot] = int32(slot)
	}
	if len(slots) > 2*d.Rank {
		return &fullFit{math.NaN(), d.Rank}
	}
	if basis, ok, _ := workset.NewSpanner(set, 0).Basis(slots); ok {
		for _, slot := range basis {
			products, cols = append(products, set.DotY()[slot]), append(cols, set.At(slot).ID)
		}
		if coef := set.Regress(basis, products); len(coef) == len(basis) {
			if squares, err := s.squaredResidual(cols, coef); err == nil {
				return &fullFit{squares, len(basis)}
			}
		}
	}
	return s.fitAllPrecisely()
}

func (s *session) fitAllPrecisely() *fullFit {
	d, cols := s.space.Design, s.space.Set.IDs()
	terms := make([]precise.Term, len(cols))
	for i := range terms {
		terms[i] = precise.Term{Index: i, Penalty: core.Penalty{Lower: math.Inf(-1), Upper: math.Inf(1)}}
	}
	if float64(d.N)*float64(len(cols)*len(cols)) <= dearRefit {
		if triangle, err := precise.Factor(d, 0, cols); err == nil {
			if fit, ok := triangle.Fit(terms, d.Crew.Stopped); ok {
				return &fullFit{2 * fit.Bound, fit.Rank}
			}
		}
	}
	return &fullFit{squares: math.NaN()}
}
