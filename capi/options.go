package main

import (
	"maps"
	"slices"
	"strings"

	"l0bnb/bnb"
	"l0bnb/bnb/selection"
	"l0bnb/core/fault"
	"l0bnb/core/matrix"
)

// A request is what a job is asked to do.
type request struct {
	bnb.Options
	x          matrix.Matrix
	origin     int // the number of the first row and column
	grid       selection.Grid
	pairs      []int    // the columns of Parents
	groupNames []string // by label, where those were given as text
	summary    []float64
}

// optionTable lists every option. Its entries check types and counts, and bnb checks the values.
var optionTable = map[string]option{
	"lambda_0":           list(numbers, func(r *request) *[]float64 { return &r.Lambda0 }),
	"lambda_2":           list(numbers, func(r *request) *[]float64 { return &r.Lambda2 }),
	"k":                  list(counts, func(r *request) *[]int { return &r.K }),
	"criterion":          criterion,
	"n_best":             scalar(counts, func(r *request) *int { return &r.NBest }),
	"column_groups":      columnGroups,
	"hierarchy":          scalar(booleans, func(r *request) *bool { return &r.Hierarchy }),
	"parents":            parents,
	"penalty_factor":     list(numbers, func(r *request) *[]float64 { return &r.PenaltyFactor }),
	"max_nonzeros":       scalar(wholeNumbers, func(r *request) *int { return &r.MaxNonzeros }),
	"grid":               scalar(oneOf(grids), func(r *request) *selection.Grid { return &r.grid }),
	"big_m":              scalar(numbers, func(r *request) *float64 { return &r.BigM }),
	"family":             scalar(oneOf(families), func(r *request) *bnb.Family { return &r.Family }),
	"offset":             list(numbers, func(r *request) *[]float64 { return &r.Offset }),
	"intercept":          scalar(booleans, func(r *request) *bool { return &r.Intercept }),
	"normalize":          scalar(booleans, func(r *request) *bool { return &r.Normalize }),
	"include":            columns(func(r *request) *[]int { return &r.Include }),
	"exclude":            columns(func(r *request) *[]int { return &r.Exclude }),
	"lower":              list(numbers, func(r *request) *[]float64 { return &r.Lower }),
	"upper":              list(numbers, func(r *request) *[]float64 { return &r.Upper }),
	"sample_weight":      list(numbers, func(r *request) *[]float64 { return &r.SampleWeight }),
	"weights_are_counts": scalar(booleans, func(r *request) *bool { return &r.WeightsAreCounts }),
	"warm_start":         list(numbers, func(r *request) *[]float64 { return &r.WarmStart }),
	"gap_tol":            scalar(numbers, func(r *request) *float64 { return &r.GapTol }),
	"time_limit":         scalar(numbers, func(r *request) *float64 { return &r.TimeLimit }),
	"node_limit":         scalar(counts, func(r *request) *int { return &r.NodeLimit }),
	"may_give_up":        scalar(booleans, func(r *request) *bool { return &r.MayGiveUp }),
	"memory_limit":       scalar(byteCounts, func(r *request) *int64 { return &r.MemoryLimit }),
	"checkpoint":         scalar(fileNames, func(r *request) *string { return &r.Checkpoint }),
	"threads":            scalar(counts, func(r *request) *int { return &r.Threads }),
	"branching":          scalar(oneOf(branchings), func(r *request) *bnb.Branching { return &r.Branching }),
	"order":              scalar(oneOf(orders), func(r *request) *bnb.Order { return &r.Order }),
	"depth_first_levels": scalar(wholeNumbers, func(r *request) *int { return &r.DepthFirstLevels }),
	"m_multiplier":       scalar(numbers, func(r *request) *float64 { return &r.MMultiplier }),
	"grid_warm_start":    columns(func(r *request) *[]int { return &r.GridWarmStart }),
	"cluster":            clusterRole,
	"summary":            list(numbers, func(r *request) *[]float64 { return &r.summary }),
	originOption:         scalar(bits, func(r *request) *int { return &r.origin }),
}

const originOption = "count_from"

var (
	branchings = map[string]bnb.Branching{"curvature": bnb.Curvature, "most_fractional": bnb.MostFractional, "strong": bnb.Strong}
	grids      = map[string]selection.Grid{"lambda_0": selection.Prices, "cv": selection.SizesForCV, "ebic": selection.SizesForEBIC}
	orders     = map[string]bnb.Order{"best_first": bnb.BestFirst, "breadth_first": bnb.BreadthFirst}
)

// An option turns the values given for it into a setting.
type option func(name string, given values) (setting, error)

// A setting is applied when a job starts, because only then are the columns' names known.
type setting func(*request) error

func list[T any](parse parser[T], field func(*request) *[]T) option {
	return func(name string, given values) (setting, error) {
		parsed, err := parse(name, given)
		return func(r *request) error { *field(r) = parsed; return nil }, err
	}
}

func scalar[T any](parse parser[T], field func(*request) *T) option {
	return func(name string, given values) (setting, error) {
		parsed, err := parse(name, given)
		if err == nil && len(parsed) != 1 {
			err = fault.Invalid("%s takes one value, but was given %d", name, len(parsed))
		}
		return func(r *request) error { *field(r) = parsed[0]; return nil }, err
	}
}

func columns(field func(*request) *[]int) option {
	return func(name string, given values) (setting, error) {
		if len(given.strings) > 0 {
			return func(r *request) (err error) {
				*field(r), err = convertEach(given.strings, func(column string) (int, error) { return matrix.Find(r.x, column, r.origin) })
				return err
			}, nil
		}
		indices, err := wholeNumbers(name, given)
		return func(r *request) (err error) {
			*field(r), err = convertEach(indices, func(index int) (int, error) { return index - r.origin, nil })
			return err
		}, err
	}
}

// entry looks a name up in a table, and lists the table where it is not there.
func entry[T any](table map[string]T, what, name string) (T, error) {
	found, ok := table[name]
	if !ok {
		return found, fault.Invalid("unknown %s %q: it must be one of %s", what, name, strings.Join(slices.Sorted(maps.Keys(table)), ", "))
	}
	return found, nil
}
