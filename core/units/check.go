package units

import (
	"math"
	"slices"

	"l0bnb/core/fault"
	"l0bnb/core/matrix"
)

// mostFactor keeps sums of prices finite, and their smaller terms from vanishing.
const mostFactor = 1e12

func (u *Units) checkLengths(p int) error {
	cols := slices.Concat(u.spec.Include, u.spec.Exclude)
	for _, pair := range u.spec.Parents {
		cols = append(cols, pair[:]...)
	}
	switch spec := &u.spec; {
	case len(cols) > 0 && (slices.Min(cols) < 0 || slices.Max(cols) >= p):
		return fault.Invalid("an option names a column that X does not have")
	case spec.Groups != nil && len(spec.Groups) != p:
		return fault.Invalid("column_groups has %d labels but X has %d columns: give one for each", len(spec.Groups), p)
	case spec.Factors != nil && len(spec.Factors) != p:
		return fault.Invalid("penalty_factor needs a value for each of the %d columns of X, but has %d", p, len(spec.Factors))
	case spec.Hierarchy && len(spec.Parents) == 0 && matrix.Parents(u.x, p-1) == nil:
		return fault.Invalid("hierarchy is set, but X has no products or squares to apply it to: " +
			"pass the interactions of X, or a formula that has some")
	}
	return nil
}

func (u *Units) checkValues() error {
	describe := func(col int32) fault.Column { return matrix.Describe(u.x, int(col)) }
	for col, factor := range u.spec.Factors {
		switch head := u.Head(int32(col)); {
		case factor < 0 || math.IsNaN(factor):
			return fault.Invalid("penalty_factor must not be negative or missing, but is %v for %v", factor, describe(int32(col)))
		case factor > mostFactor:
			return fault.Invalid("penalty_factor must be finite and at most %g, but is %v for %v: use exclude to keep a column out",
				mostFactor, factor, describe(int32(col)))
		case factor != u.spec.Factors[head]:
			return fault.Invalid("penalty_factor must be the same within a group, but is %v for %v and %v for %v",
				u.spec.Factors[head], describe(head), factor, describe(int32(col)))
		}
	}
	for _, col := range u.spec.Exclude {
		head := u.Head(int32(col))
		if _, both := slices.BinarySearch(u.Included, head); both {
			return fault.Invalid("%v is in exclude, but another column of its group is in include", describe(int32(col)))
		}
		if _, needed := slices.BinarySearch(u.Required, head); needed {
			return fault.Invalid("%v is in exclude, but under hierarchy a column in include needs it", describe(int32(col)))
		}
	}
	return nil
}
