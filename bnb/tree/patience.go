package tree

import (
	"math"
	"math/rand/v2"
	"slices"
)

// Patience is the most work that a search with no limit sets out to do. Its unit is about a nanosecond of one core.
const (
	// Endless is for a search that has a limit of its own.
	Endless = math.MaxFloat64
	// ADay is for a point that the user named.
	ADay = 1e14
	// TenMinutes is for a quick look.
	TenMinutes = 6e11
	// aMinute is for a search that has no relaxation to speak of.
	aMinute = 1e11
)

// fewestForForecast is the least node limit at which a forecast costs much less than the nodes.
const fewestForForecast = 1000

// hopeless reports that the search has more work before it, or behind it, than it has patience for.
func (s *search) hopeless() bool { return max(s.forecast.total-s.work, s.work) >= s.patience }

// freeWork is what the nodes up to the limit take if they are of the cheapest kind.
func (s *search) freeWork() float64 { return 5e4 * float64(s.space.NodeLimit) }

// affordable estimates the work of the nodes up to the limit.
func (s *search) affordable() float64 {
	return float64(s.space.NodeLimit) * max(s.ledger.nodeWork(), s.work/float64(max(1, s.nodes)))
}

// beyondLimit reports that nodes are costly, and that those up to the limit are unlikely to bring a proof.
func (s *search) beyondLimit() bool {
	const margin = 2
	switch w := s.space; {
	case !w.MayGiveUp:
		return false
	case w.NodeLimit < fewestForForecast: // beyond their own work, leaves cost passes over X
		return s.work > s.freeWork() || !w.Set.Complete()
	default:
		return s.forecast.total > margin*s.affordable()
	}
}

// noteIfFarOff is for a search that has just given up at its node limit.
func (s *search) noteIfFarOff() {
	const wideGap = 0.25
	if s.nodes == 0 && s.space.NodeLimit < fewestForForecast && s.lowerBound < (1-wideGap)*s.goal.Cutoff() {
		s.space.farOff = &s.task.Problem
	}
}

// isFarOff reports that a larger model is asked for than one whose proof was far off. Its root would fare no better.
func (s *search) isFarOff() bool {
	now, then := s.task.Problem, s.space.farOff
	return then != nil && now.Lambda2 <= then.Lambda2 && now.Lambda0 <= then.Lambda0 && now.Room >= then.Room
}

// lastResort tries the curvature bound, of which forecasts know nothing, for a share of the work that the search
// was ready to do. It reports that the bound has taken hold.
func (s *search) lastResort(ready float64) (bool, error) {
	if s.upkeep.replanted {
		return false, nil
	}
	s.credit = min(ready/8, TenMinutes)
	err := s.considerCurvature()
	s.credit = 0
	return s.upkeep.replanted, err
}

// considerGivingUp ends a search whose proof is out of reach.
func (s *search) considerGivingUp() (ended bool, err error) {
	ending, ready := Hopeless, s.patience
	if s.beyondLimit() {
		ending, ready = OutOfNodes, float64(s.space.NodeLimit)*s.ledger.nodeWork()
	} else if !s.hopeless() {
		return false, nil
	}
	if helped, err := s.lastResort(ready); helped || err != nil {
		return false, err
	}
	if s.outcome.Ending = ending; ending == OutOfNodes {
		s.noteIfFarOff()
	} else if !s.space.MayGiveUp {
		err = s.shake()
	}
	return true, err
}

// shake looks for a better model than single swaps can reach. It puts a column that the root's relaxation
// uses in place of a few of the best model's, again and again.
func (s *search) shake() error {
	const mostWork, mostTries = 3e8, 400
	w, rng := s.space, rand.New(rand.NewPCG(1, 1))
	if w.Set.Len() == 0 {
		return nil
	}
	var likely []int32
	if len(s.tops) > 0 && s.tops[0].Start != nil {
		likely = s.tops[0].Start.Cols
	}
	size := float64(len(s.goal.Best.Cols))
	for range int(min(mostTries, mostWork/(4*(size+8)*(size+1)*float64(w.Set.Len()+1)))) {
		cols := slices.Clone(s.goal.Best.Cols)
		rng.Shuffle(len(cols), func(i, j int) { cols[i], cols[j] = cols[j], cols[i] })
		cols = cols[:max(0, len(cols)-2-rng.IntN(3))]
		slot := int32(rng.IntN(w.Set.Len()))
		if len(likely) > 2*len(s.goal.Best.Cols) {
			slot = w.Set.Slot(likely[rng.IntN(len(likely))])
		}
		if slot < 0 || slices.Contains(cols, w.Set.At(slot).ID) {
			continue
		}
		if err := s.kit().OfferNear(append(cols, w.Set.At(slot).ID)); err != nil || w.Clock.Stopped() {
			return err
		}
	}
	return nil
}

// SizeInReach returns the largest size of model whose subsets can all be swept in well under a minute, or
// zero where it cannot tell.
func (w *Workspace) SizeInReach() int {
	const mostWork = aMinute / 3
	if w.Constraints.Units != nil {
		return 0
	}
	included, depth := len(w.Constraints.Include), 1
	if (w.Set.Complete() || (w.canFill() && w.fillWork() < mostWork/8 && w.Set.Fill() == nil)) && w.findNeighbours() == nil {
		for w.shared.Neighbours != nil && w.sweepPrice(included, depth+1) <= mostWork {
			depth++
		}
	}
	return included + depth
}
