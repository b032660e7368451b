package workset

import (
	"math"

	"l0bnb/core/design"
	"l0bnb/core/units"
)

// Constraints are the user's rules on columns, the same at every point of a grid.
type Constraints struct {
	Include []int32
	Exclude map[int32]bool
	// Lower and Upper hold nothing, one value for all columns, or one for each, in the user's units.
	Lower, Upper []float64
	// Units is nil unless a model is a set of units. Include and Exclude then hold whole ones.
	Units *units.Units
	// ByCoefficients makes a group pay once for each of its independent columns.
	ByCoefficients bool
	// Unshrunken promises that no point has a ridge or an M.
	Unshrunken bool

	shut []bool // by column, where hierarchy rules any out
}

// box returns a column's bounds in standardised units. Both are zero if it cannot be used.
func (c *Constraints) box(d *design.Design, col int) (lower, upper float64) {
	scale := d.Scale(col)
	if scale == 0 || c.Exclude[int32(col)] || (c.shut != nil && c.shut[col]) {
		return 0, 0
	}
	lower, upper = c.Bounds(col)
	return lower / scale * d.YScale, upper / scale * d.YScale
}

// Bounds returns a column's bounds in the user's units.
func (c *Constraints) Bounds(col int) (lower, upper float64) {
	pick := func(bounds []float64, none float64) float64 {
		if len(bounds) == 0 {
			return none
		}
		return bounds[min(col, len(bounds)-1)]
	}
	return pick(c.Lower, math.Inf(-1)), pick(c.Upper, math.Inf(1))
}

// widest returns the greatest size that any standardised coefficient may take.
func (c *Constraints) widest(d *design.Design) (size float64) {
	if len(c.Lower) == 0 || len(c.Upper) == 0 {
		return math.Inf(1)
	}
	for col := range d.P {
		lower, upper := c.box(d, col)
		size = max(size, -lower, upper)
	}
	return size
}
