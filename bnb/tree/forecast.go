package tree

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A gap does not tell how long a proof will take, so the search sends out probes to estimate its whole tree.

const (
	probes = 4
	// The work at which the first forecast is made, and the same once the call has given up on a point.
	firstForecast, firstForecastAgain = 3e9, 3e8
	// probeShare is the share of the work so far that one probe may take.
	probeShare = 1.0 / 24
	// Paths seldom meet the few subtrees that hold most of the work. On the benchmarks' long searches, the
	// second greatest of the probes' estimates is typically this many times too low.
	shortfall = 5
)

// forecast is what the probes have shown.
type forecast struct {
	// due is the work at which the next one is made.
	due float64
	// total estimates the work of the whole tree, or is zero.
	total float64
}

// workLeft returns a rough estimate, or NaN.
func (s *search) workLeft() float64 {
	if s.forecast.total <= s.work {
		return math.NaN()
	}
	return s.forecast.total - s.work
}

func (s *search) secondsLeft() float64 { return s.workLeft() / s.work * s.space.Clock.Total() }

// lookAhead sends out probes each time that the work has doubled. They change nothing in the tree.
func (s *search) lookAhead() error {
	w, f := s.space, &s.forecast
	first, budget := firstForecast, probeShare*max(s.work, firstForecast)
	switch {
	case w.MayGiveUp && w.NodeLimit >= fewestForForecast:
		first, budget = s.freeWork()/2, 2*probeShare*s.work
	case w.gaveUp || s.outcome.Unbounded:
		first = firstForecastAgain
	}
	if s.work < max(first, f.due) || s.open.len() == 0 {
		return nil
	}
	f.due = 2 * s.work
	return s.sendProbes(budget)
}

// sendProbes makes a forecast, for so much work a probe.
func (s *search) sendProbes(budget float64) error {
	var totals []float64
	for len(totals) < probes {
		pair, err := s.sendPair(len(totals), budget)
		if err != nil {
			return err
		}
		// One estimate exceeds c times the truth with a chance of at most 1/c, so two must agree.
		totals = slices.Sorted(slices.Values(append(totals, pair...)))
		if s.forecast.total = shortfall * totals[len(totals)-2]; s.hopeless() || s.beyondLimit() { // more could only raise it
			break
		}
	}
	return nil
}

// sendPair returns the estimates of two probes, which are numbered from first.
func (s *search) sendPair(first int, budget float64) ([]float64, error) {
	w, totals := s.space, make([]float64, 2)
	return totals, w.Design.Crew.Try(len(totals), func(worker, task int) error {
		p := probe{
			s: s, dive: dive{findings: s.fresh(), branching: w.Branching, kit: w.Kits[worker]},
			rng: rand.New(rand.NewPCG(uint64(s.nodes), uint64(first+task))), budget: budget,
		}
		err := p.run()
		totals[task] = p.total
		return err
	})
}
