package bnb

import "l0bnb/bnb/tree"

const (
	precisionNote = "The search is complete, but rounding limits the bound, as it does when columns are nearly " +
		"collinear. Drop such columns, or raise lambda_2 or gap_tol."
	noBoundNote = "With more columns than rows, lambda_2 = 0 and no big_m, any large set of columns fits exactly, " +
		"so there is no useful lower bound. Set lambda_2 above zero, or set big_m."
)

func shortageNote(err error) string {
	return "The search ended early: " + err.Error() + ". Raise memory_limit or lambda_2, or ask for fewer nonzeros."
}

// verdict returns the status of a search that left a gap, and advice where there is any.
func (s *session) verdict(outcome *tree.Outcome, gap float64) (Status, string) {
	note := ""
	switch {
	case outcome.Shortage != nil:
		note = shortageNote(outcome.Shortage)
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
