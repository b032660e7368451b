package bnb

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/core/fault"
	"l0bnb/core/matrix"
)

// check returns the first thing wrong with a call, apart from the values in X and y.
func (o *Options) check(x matrix.Matrix, y []float64) error {
	if x == nil {
		return fault.Invalid("X is missing")
	}
	n, p := x.Dims()
	if err := matrix.CheckShape(n, p); err != nil {
		return err
	}
	if len(y) != n {
		return fault.Invalid("X has %d rows but y has %d values", n, len(y))
	}
	if err := cmp.Or(o.checkPenalties(), o.checkLimits(), o.checkWeights(n), o.checkBounds(x), o.checkColumns(x), o.checkChoice(x)); err != nil {
		return err
	}
	return o.checkResponse(y)
}

// require returns an error unless ok, which must be false for a NaN.
func require(ok bool, name, rule string, value any) error {
	if ok {
		return nil
	}
	return fault.Invalid("%s must be %s, not %v", name, rule, value)
}

func finiteAndNotNegative(name string, values ...float64) error {
	for _, value := range values {
		if !(value >= 0 && value < math.Inf(1)) {
			return require(false, name, "finite and not negative", value)
		}
	}
	return nil
}

func (o *Options) checkPenalties() error {
	if len(o.Lambda2) == 0 {
		return fault.Invalid("lambda_2 is empty: give at least one value")
	}
	for _, k := range o.K {
		if k < 0 {
			return require(false, "k", "zero or more", k)
		}
	}
	return cmp.Or(
		finiteAndNotNegative("lambda_0", o.Lambda0...),
		finiteAndNotNegative("lambda_2", o.Lambda2...),
		require(o.BigM > 0, "big_m", "positive", o.BigM),
		require(o.MaxNonzeros >= 0, "max_nonzeros", "zero or more", o.MaxNonzeros),
		require(o.MMultiplier > 0, "m_multiplier", "positive", o.MMultiplier),
	)
}

func (o *Options) checkLimits() error {
	return cmp.Or(
		finiteAndNotNegative("gap_tol", o.GapTol),
		require(o.TimeLimit >= 0, "time_limit", "zero or more seconds", o.TimeLimit),
		require(o.NodeLimit >= Unset, "node_limit", "zero or more", o.NodeLimit),
		require(o.MemoryLimit > 0 || o.MemoryLimit == Unset, "memory_limit", "a positive number of bytes", o.MemoryLimit),
		require(o.Threads > 0 || o.Threads == Unset, "threads", "one or more", o.Threads),
		require(o.DepthFirstLevels >= 0, "depth_first_levels", "zero or more", o.DepthFirstLevels),
		require(o.Branching >= Curvature && o.Branching <= Strong, "branching", "a known rule", o.Branching),
		require(o.Order == BestFirst || o.Order == BreadthFirst, "order", "a known order", o.Order),
	)
}

func (o *Options) checkWeights(n int) error {
	if o.SampleWeight == nil {
		return nil
	}
	if len(o.SampleWeight) != n {
		return fault.Invalid("X has %d rows but sample_weight has %d values", n, len(o.SampleWeight))
	}
	total := 0.0
	for row, weight := range o.SampleWeight {
		if finiteAndNotNegative("", weight) != nil {
			return fault.Invalid("sample_weight must be finite and not negative, but is %v at row %v", weight, fault.Position(row))
		}
		total += weight
	}
	if total == 0 {
		return fault.Invalid("sample_weight is zero in every row: at least one weight must be positive")
	}
	return require(total > 1e-200 && total < 1e200, "the sum of sample_weight", "between 1e-200 and 1e200", total)
}

func (o *Options) checkBounds(x matrix.Matrix) error {
	_, p := x.Dims()
	side := func(name string, bounds []float64, sign float64) error {
		if len(bounds) > 1 && len(bounds) != p {
			return fault.Invalid("%s has %d values but X has %d columns: give one value, or one for each", name, len(bounds), p)
		}
		switch col := slices.IndexFunc(bounds, func(b float64) bool { return !(b*sign >= 0) }); {
		case col < 0:
			return nil
		case len(bounds) == 1:
			return fault.Invalid("%s is %v, but the bounds must allow zero", name, bounds[col])
		default:
			return fault.Invalid("%s is %v for %v, but the bounds must allow zero", name, bounds[col], matrix.Describe(x, col))
		}
	}
	if len(o.WarmStart) != p && o.WarmStart != nil {
		return fault.Invalid("warm_start has %d values but X has %d columns", len(o.WarmStart), p)
	}
	for col, value := range o.WarmStart {
		if finiteAndNotNegative("", math.Abs(value)) != nil {
			return fault.Invalid("warm_start must be finite, but is %v for %v", value, matrix.Describe(x, col))
		}
	}
	return cmp.Or(side("lower", o.Lower, -1), side("upper", o.Upper, 1))
}

func (o *Options) checkColumns(x matrix.Matrix) error {
	_, p := x.Dims()
	inRange := func(name string, cols []int) error {
		for _, col := range cols {
			if col < 0 || col >= p {
				return fault.Invalid("%s has column %v, but the columns of X run from %v to %v",
					name, fault.Position(col), fault.Position(0), fault.Position(p-1))
			}
		}
		return nil
	}
	err := cmp.Or(inRange("include", o.Include), inRange("exclude", o.Exclude), inRange("the grid's warm start", o.GridWarmStart))
	for i := 0; i < len(o.Parents) && o.Hierarchy && err == nil; i++ {
		err = inRange("parents", o.Parents[i][:])
	}
	if err != nil {
		return err
	}
	included := distinct(o.Include)
	for _, col := range o.Exclude {
		if _, both := slices.BinarySearch(included, int32(col)); both {
			return fault.Invalid("%v is in both include and exclude", matrix.Describe(x, col))
		}
	}
	for _, k := range o.K {
		if k < len(included) && o.ColumnGroups == nil {
			return fault.Invalid("include has %d columns, which is more than k = %d", len(included), k)
		}
	}
	return nil
}

// distinct returns each of cols once, in rising order.
func distinct(cols []int) []int32 {
	result := make([]int32, len(cols))
	for i, col := range cols {
		result[i] = int32(col)
	}
	slices.Sort(result)
	return slices.Compact(result)
}
