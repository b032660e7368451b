package design

import (
	"math"

	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// screen is gradient screening. It keeps each column's reach, a bound on the size of its cosine with
// a reference residual. A unit residual is along·reference + across·(a unit vector), so its cosine
// with the column is at most |along|·reach + across, and a column of little reach need not be read.
type screen struct {
	enabled   bool
	reach     []float32
	reference []float64 // a unit vector or zero
	// spent is the share of X that was read since the reference was set. Renewing it takes a whole
	// pass, so that is done once as much has been spent.
	spent float64
	yNorm float64
}

func newScreen(d *Design) (screen, error) {
	reach, err := memory.Make[float32](d.Arena, d.P)
	s := screen{
		enabled:   d.settings.Screening,
		reach:     reach,
		reference: make([]float64, d.N),
		yNorm:     math.Sqrt(kernel.LongDot(d.Y, d.Y)),
	}
	s.refer(d.Y)
	return s, err
}

func (s *screen) refer(residual []float64) {
	clear(s.reference)
	if norm := math.Sqrt(kernel.Dot(residual, residual)); norm > 0 && !math.IsInf(norm, 1) {
		kernel.Axpy(s.reference, 1/norm, residual)
	}
}

func (s *screen) record(col int, cosine float64) {
	if s.reach != nil {
		s.reach[col] = float32(cosine + rounding.Reach)
	}
}

// recordDot takes the inner product of y, the first reference, with a column of unit norm.
func (s *screen) recordDot(col int, dot float64) {
	if s.yNorm > 0 {
		s.record(col, math.Abs(dot)/s.yNorm)
	}
}

// screenView is how one scan's residuals lie to the reference.
type screenView struct {
	along, across []float64
	renew         bool // the first residual becomes the reference
}

func (s *screen) begin(probes []Probe, norms []float64) screenView {
	view := screenView{make([]float64, len(probes)), make([]float64, len(probes)), s.enabled && s.spent >= 1}
	for i, probe := range probes {
		view.across[i] = math.Inf(1)
		if s.enabled && norms[i] > 0 {
			view.along[i] = math.Abs(kernel.Dot(probe.Residual, s.reference)) / norms[i]
			view.across[i] = math.Sqrt(max(0, 1-view.along[i]*view.along[i]) + rounding.Sine)
		}
	}
	if view.renew { // until the pass ends the reaches are a mix, and a zero reference suits any
		clear(s.reference)
	}
	return view
}

// safeReach returns a reach at or below which a column's cosine with the probe is within limit.
// It is never NaN, which would pass for safe and hide the column from every other probe too.
func (v screenView) safeReach(probe int, limit float64) float32 {
	if !(limit > v.across[probe]) {
		return -1
	}
	return float32(min(2, (limit-v.across[probe])/v.along[probe]) - rounding.Reach)
}

func (s *screen) end(view screenView, first []float64, share float64, finished bool) {
	switch {
	case !view.renew:
		s.spent += share
	case finished:
		s.refer(first)
		s.spent = 0
	}
}
