package bnb

import (
	"math"
	"slices"
)

type fullFit struct {
	squares float64
	rank    int
}

// fillPlainFits adds what criteria need to know of the fits without a ridge.
func (s *search) fillPlainFits(result *Result) {
	d, weights := s.design, s.opts.SampleWeight
	result.Rows = d.Rank
	if s.opts.Intercept {
		result.Rows++
	}
	result.WholeWeights = !slices.ContainsFunc(weights, func(weight float64) bool { return weight != math.Floor(weight) })
	result.UnshrunkenRSS, result.FullRSS = result.RSS, math.NaN()
	if s.set == nil {
		return
	}
	if (s.problem.Lambda2 > 0 || result.AtBound) && s.set.Add(s.incumbent.Cols) == nil {
		s.set.Problem = withNoLimits(0)
		result.UnshrunkenRSS = min(result.RSS, 2*s.workers[0].local.Fit(s.incumbent.Cols).Loss/d.YScale/d.YScale)
	}
	if s.full == nil && s.set.Complete() {
		squares, rank := s.set.FullFit()
		s.full = &fullFit{squares, rank}
	}
	if s.full != nil && s.full.rank < d.Rank {
		result.FullRSS, result.FullRank = s.full.squares/d.YScale/d.YScale, s.full.rank
	}
}
