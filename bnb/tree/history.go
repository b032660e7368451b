package tree

import (
	"slices"

	"l0bnb/bnb/snapshot"
)

// Moment is the state of a search at one time. Its bound is proved.
type Moment = snapshot.Moment

func (s *search) report() {
	objective, bound := s.goal.Standing(s.lowerBound)
	now := Moment{Seconds: s.space.Clock.Total(), Objective: objective, LowerBound: bound, Nodes: s.earlierNodes + s.nodes, SecondsLeft: s.secondsLeft()}
	s.outcome.History = record(s.outcome.History, now)
	s.space.Report(now)
}

// record keeps the moments at which the model or the bound changed, thinned as they grow many.
func record(history []Moment, now Moment) []Moment {
	const most = 512
	if last := len(history) - 1; last >= 0 && history[last].Objective == now.Objective && history[last].LowerBound == now.LowerBound {
		return history
	}
	if len(history) >= most {
		step := now.Seconds / (most / 2)
		history = slices.CompactFunc(history, func(a, b Moment) bool { return int(a.Seconds/step) == int(b.Seconds/step) })
	}
	return append(history, now)
}
