package main

import (
	"math"

	"l0bnb/bnb"
	"l0bnb/bnb/selection"
	"l0bnb/core/matrix"
)

// A model is a result with its columns as the caller numbers and names them. It never changes.
type model struct {
	*bnb.Result
	support          []int
	selected, groups []string
	edgeWarning      string
}

func newModel(result *bnb.Result, r request) *model {
	m := &model{Result: result}
	for _, col := range result.Support {
		m.support = append(m.support, col+r.origin)
		m.selected = append(m.selected, matrix.Name(r.x, col, r.origin))
	}
	for _, label := range result.SelectedGroups {
		m.groups = append(m.groups, r.groupName(label))
	}
	return m
}

func one[T any](value T) []T { return []T{value} }

var doubleFields = map[string]func(*model) []float64{
	"objective":     func(m *model) []float64 { return one(m.Objective) },
	"lower_bound":   func(m *model) []float64 { return one(m.LowerBound) },
	"gap":           func(m *model) []float64 { return one(m.Gap) },
	"intercept":     func(m *model) []float64 { return one(m.Intercept) },
	"seconds":       func(m *model) []float64 { return one(m.Seconds) },
	"lambda_0":      func(m *model) []float64 { return one(m.Lambda0) },
	"lambda_2":      func(m *model) []float64 { return one(m.Lambda2) },
	"big_m":         func(m *model) []float64 { return one(m.BigM) },
	"rss":           (*model).rss,
	"deviance":      func(m *model) []float64 { return one(m.RSS) },
	"null_deviance": func(m *model) []float64 { return one(m.TSS) },
	"r2":            func(m *model) []float64 { return one(selection.R2(m.Result)) },
	"aic":           func(m *model) []float64 { return one(selection.AIC(m.Result)) },
	"bic":           func(m *model) []float64 { return one(selection.BIC(m.Result)) },
	"ebic":          func(m *model) []float64 { return one(selection.EBIC(m.Result)) },
	"cp":            func(m *model) []float64 { return one(selection.Cp(m.Result)) },
	"adj_r2":        func(m *model) []float64 { return one(selection.AdjustedR2(m.Result)) },
	"observations":  func(m *model) []float64 { return one(selection.Observations(m.Result)) },
	"distance":      func(m *model) []float64 { return one(m.Distance) },
	"akaike_weight": func(m *model) []float64 { return one(m.AkaikeWeight) },
	"coef":          func(m *model) []float64 { return m.Coef },
	"history":       (*model).history,
}

var intFields = map[string]func(*model) []int{
	"support":         func(m *model) []int { return m.support },
	"nodes":           func(m *model) []int { return one(m.Nodes) },
	"depth":           func(m *model) []int { return one(m.Depth) },
	"k":               func(m *model) []int { return one(m.K) },
	"columns":         func(m *model) []int { return one(m.Columns) },
	"at_bound":        func(m *model) []int { return bit(m.AtBound) },
	"separated":       func(m *model) []int { return bit(m.Separated) },
	"rank":            func(m *model) []int { return one(m.Rank) },
	"size":            func(m *model) []int { return one(m.Size) },
	"selected_groups": func(m *model) []int { return m.SelectedGroups },
}

var stringFields = map[string]func(*model) []string{
	"status":             func(m *model) []string { return one(m.Status.String()) },
	"family":             func(m *model) []string { return one(m.Family.String()) },
	"note":               func(m *model) []string { return one(m.Note) },
	"checkpoint_warning": func(m *model) []string { return one(m.CheckpointWarning) },
	"edge_warning":       func(m *model) []string { return one(m.edgeWarning) },
	"gap_warning":        func(m *model) []string { return one(selection.GapWarning(m.Result)) },
	"selected":           func(m *model) []string { return m.selected },
	"selected_groups":    func(m *model) []string { return m.groups },
	"criterion":          func(m *model) []string { return one(criterionText(m.Result)) },
}

func (m *model) history() []float64 {
	rows := make([]float64, 0, 4*len(m.History))
	for _, moment := range m.History {
		rows = append(rows, moment.Seconds, float64(moment.Nodes), moment.Objective, moment.LowerBound)
	}
	return rows
}

func (m *model) rss() []float64 {
	if m.Family != bnb.Gaussian {
		return one(math.NaN())
	}
	return one(m.RSS)
}

func bit(set bool) []int {
	if set {
		return one(1)
	}
	return one(0)
}
