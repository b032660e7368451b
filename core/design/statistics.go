package design

import (
	"math"

	"l0bnb/core/double"
	"l0bnb/core/rounding"
)

// statistics are a column's mean, high + low, and its weighted norm about that mean.
type statistics struct{ high, low, norm float64 }

// newStatistics adds shift and offset without rounding.
func newStatistics(shift, offset, norm float64) statistics {
	mean := double.Sum(shift, offset)
	return statistics{mean.Hi, mean.Lo, norm}
}

// mayBeConstant reports that only a column's range can tell. Its norm cannot, since a row of tiny
// weight may be far from the others.
func (d *Design) mayBeConstant(stats statistics) bool {
	return stats.norm <= rounding.LastBit*math.Abs(stats.high)*math.Sqrt(d.Weight)
}

// measureCarefully finds a column's statistics whatever its units, offset and outliers, in several
// passes. It returns the first row that holds no finite number, or -1.
func (d *Design) measureCarefully(read func(row, rows int) []float64) (stats statistics, badRow int) {
	each := func(visit func(row int, weight, value float64)) {
		for top := 0; top < d.N; top += bandRows {
			for i, value := range read(top, min(bandRows, d.N-top)) {
				visit(top+i, d.weight(top+i), value)
			}
		}
	}
	badRow = -1
	least, most := math.Inf(1), math.Inf(-1)
	each(func(row int, weight, value float64) {
		if badRow < 0 && (math.IsNaN(value) || math.IsInf(value, 0)) {
			badRow = row
		}
		if weight > 0 {
			least, most = min(least, value), max(most, value)
		}
	})
	if badRow >= 0 || (least == 0 && most == 0) || (d.settings.Centre && most-least <= rounding.LastBit*max(most, -least)) {
		return statistics{high: most}, badRow
	}

	// Dividing by a power of two is exact, and keeps the squares in range.
	_, exponent := math.Frexp(max(most, -least))
	unit := math.Ldexp(1, max(-1000, min(1000, exponent)))
	var shift, offset float64
	moment := func(square bool) (total float64) {
		each(func(_ int, weight, value float64) {
			if weight > 0 {
				deviation := value/unit - shift - offset
				if square {
					deviation *= deviation
				}
				total += weight * deviation
			}
		})
		return total
	}
	if d.settings.Centre {
		shift = moment(false) / d.Weight
		offset = moment(false) / d.Weight
	}
	return newStatistics(shift*unit, offset*unit, math.Sqrt(moment(true))*unit), -1
}
