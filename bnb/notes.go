package bnb

import (
	"fmt"
	"strings"

	"l0bnb/bnb/grid"
	"l0bnb/bnb/tree"
)

const (
	precisionNote = "The search is complete, but rounding limits the bound, as it does when columns are nearly " +
		"collinear. Drop such columns, or raise lambda_2 or gap_tol."
	noBoundCause = "With more columns than rows, lambda_2 = 0 and no big_m, any large set of columns fits exactly, " +
		"so only small or very clear models can be proved."
	noBoundNote = noBoundCause + " Set lambda_2 above zero, or set big_m."
	// A criterion takes no ridge.
	criterionAdvice = " A smaller k would make it quicker."
	searchOn        = " To search on as it is, set time_limit."
	hopelessCause   = "The proof would take too long."
)

func shortageNote(err error) string {
	return "The search ended early: " + err.Error() + ". Raise memory_limit or lambda_2, or ask for fewer nonzeros."
}

// adviceNote follows the cause for which a search gave up.
func adviceNote(advice grid.Advice) string {
	var ways []string
	if advice.Lambda2 > 0 {
		ways = append(ways, fmt.Sprintf("with lambda_2 = %g", advice.Lambda2))
	}
	if advice.K > 0 {
		ways = append(ways, fmt.Sprintf("for any k up to %d", advice.K))
	}
	if len(ways) == 0 {
		return " A greater lambda_2 or a smaller model would make it quicker." + searchOn
	}
	return " On this data a proof is in reach " + strings.Join(ways, ", or ") + "." + searchOn
}

// gaveUp reports that a search with no limit has ended by itself.
func (s *session) gaveUp(outcome *tree.Outcome) bool {
	return outcome.Ending == tree.Hopeless && !s.space.Limited
}

// advise completes the notes of the points that were given up.
func (s *session) advise(path *grid.Path) {
	if len(s.givenUp) > 0 {
		note := adviceNote(path.Advise())
		if s.opts.Criterion != NoCriterion {
			note = criterionAdvice + searchOn
		}
		for _, result := range s.givenUp {
			result.Note += note
		}
	}
}

// noteCap tells of a size that the solver has set, where the best model has reached it.
func (s *session) noteCap() {
	if len(s.results) > 0 && s.results[0].Size == s.opts.K[0] {
		best := s.results[0]
		best.Note = strings.TrimSpace(fmt.Sprintf(
			"%s The model has the size %d, the largest that EBIC tries on this data by default. Set k to try larger ones.", best.Note, best.Size))
	}
}

// verdict returns the status of a search that left a gap, and advice where there is any.
func (s *session) verdict(outcome *tree.Outcome, gap float64) (Status, string) {
	note := ""
	switch {
	case outcome.Shortage != nil:
		note = shortageNote(outcome.Shortage)
	case s.gaveUp(outcome) && outcome.Unbounded:
		note = noBoundCause
	case s.gaveUp(outcome):
		note = hopelessCause
	case outcome.Unbounded && outcome.Ending != tree.Exhausted && s.opts.Criterion != NoCriterion:
		note = noBoundCause + criterionAdvice
	case outcome.Unbounded && outcome.Ending != tree.Exhausted:
		note = noBoundNote
	}
	switch {
	case gap <= s.opts.GapTol:
		return Optimal, ""
	case s.space.Clock.Interrupted():
		return Interrupted, note
	case outcome.Ending == tree.OutOfMemory:
		return MemoryLimit, note
	case outcome.Ending == tree.OutOfNodes || outcome.Ending == tree.Hopeless:
		return NodeLimit, note
	case s.space.Clock.Expired():
		return TimeLimit, note
	}
	return PrecisionLimit, precisionNote
}
