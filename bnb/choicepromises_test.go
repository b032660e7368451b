package bnb

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"l0bnb/bnb/internal/hostile"
	"l0bnb/core/fault"
)

func isBadInput(err error) bool {
	var known *fault.Error
	return errors.As(err, &known) && known.Kind == fault.BadInput
}

// brokenList returns what is wrong with the results of one point, or nothing.
func brokenList(truth *hostile.Ranking, o Options, list []*Result) string {
	first, wanted := list[0], min(max(1, o.NBest), truth.Count())
	views := unfittedViews(truth, list)
	if (len(list) > wanted && views == nil) || (first.Status == Optimal && len(list) < wanted) {
		return fmt.Sprintf("wrong length: %v with %d sets of %d", first.Status, len(list), wanted)
	}
	total := 0.0
	for _, r := range list {
		total += math.Exp((first.Objective - r.Objective) / 2)
	}
	for at, r := range list {
		distance := r.Objective - first.Objective
		fault := brokenRank(truth, truth, o, r, at+1)
		for _, view := range views {
			if fault != "" && brokenRank(truth, view, o, r, 1) == "" {
				fault = ""
			}
		}
		switch {
		case fault != "":
		case slices.ContainsFunc(list[:at], func(other *Result) bool { return slices.Equal(other.Support, r.Support) }):
			fault = "listed twice"
		case at > 0 && r.Objective < list[at-1].Objective:
			fault = fmt.Sprintf("out of order: %v after %v", r.Objective, list[at-1].Objective)
		case r.Rank != at+1 || r.Distance != distance:
			fault = fmt.Sprintf("wrong place: rank %d at the distance %v, not %v", r.Rank, r.Distance, distance)
		case r.Status != first.Status || r.Nodes != first.Nodes || r.Seconds != first.Seconds:
			fault = "not the list's status, nodes and seconds"
		case o.Criterion == NoCriterion && !math.IsNaN(r.AkaikeWeight),
			o.Criterion != NoCriterion && !(math.Abs(r.AkaikeWeight-math.Exp(-distance/2)/total) < 1e-12):
			fault = fmt.Sprintf("wrong Akaike weight: %v", r.AkaikeWeight)
		}
		if fault != "" {
			return fmt.Sprintf("%s (rank %d at λ0=%.3g k=%d, support %v)", fault, at+1, r.Lambda0, r.K, r.Support)
		}
	}
	return ""
}

// unfittedViews returns what a search may know of the units if it ended before it had fitted a set.
func unfittedViews(truth *hostile.Ranking, list []*Result) (views []*hostile.Ranking) {
	r := list[0]
	stopped := r.Status == Interrupted || r.Status == TimeLimit
	switch {
	case len(list) > 1 || r.Status == Optimal || r.Status == PrecisionLimit:
		return nil
	case r.Nodes > 0 || r.Status == NodeLimit:
		return []*hostile.Ranking{truth.Unlisted()}
	}
	if stopped && !slices.ContainsFunc(r.Coef, func(coef float64) bool { return coef != 0 }) {
		views = append(views, truth.Unsurveyed())
	}
	return append(views, truth.Padded(r.Support, r.Coef))
}

// brokenRank returns what is wrong with one result of a list, or nothing. Its bounds are held against truth,
// and its own set against view.
func brokenRank(truth, view *hostile.Ranking, o Options, r *Result, rank int) string {
	lower, finite := highestBound(r)
	if !finite {
		return fmt.Sprintf("not a number: %+v", r)
	}
	if units, cost, found := truth.Rival(rank, r.LowerBound); found {
		return fmt.Sprintf("wrong bound: %v with the bound %v, but %v costs %v", r.Status, r.LowerBound, units, cost)
	}
	// A list's history follows its last set.
	if units, cost, found := truth.Rival(max(1, o.NBest), lower); found {
		return fmt.Sprintf("wrong history: it has the bound %v, but %v costs %v", lower, units, cost)
	}
	model, err := view.Assess(r.Support, r.Coef, r.Intercept)
	open, tolerance := r.Objective-r.LowerBound, o.GapTol
	if o.Criterion == NoCriterion {
		tolerance *= r.Objective
	}
	switch {
	case err != nil:
		return fmt.Sprintf("not feasible: %v: %v", err, r.Coef)
	case r.Objective < model.Objective[0] || r.Objective > model.Objective[1]:
		return fmt.Sprintf("wrong objective: %v, but the coefficients %v give %v", r.Objective, r.Coef, model.Objective)
	case open < 0 || (r.Status == Optimal && open > max(tolerance, model.NoGap)*(1+1e-9)):
		return fmt.Sprintf("wrong optimal: %v at %v with the bound %v", r.Status, r.Objective, r.LowerBound)
	case o.Criterion != NoCriterion && r.Gap != open && (r.Gap != 0 || open > model.NoGap*(1+1e-9)):
		return fmt.Sprintf("wrong gap: %v, not %v", r.Gap, open)
	case r.Size != model.Size || r.Coefficients < model.Coefficients[0] || r.Coefficients > model.Coefficients[1]:
		return fmt.Sprintf("wrong count: size %d and %d coefficients, not %d and %v", r.Size, r.Coefficients, model.Size, model.Coefficients)
	case o.ColumnGroups != nil && !slices.Equal(r.SelectedGroups, model.Labels):
		return fmt.Sprintf("wrong groups: %v, not %v", r.SelectedGroups, model.Labels)
	}
	return ""
}
