package hostile

import "slices"

// unit is a group, or a column where there are no groups.
type unit struct {
	label int
	// cols are its usable columns, and basis spans them.
	cols, basis []int
	// The grain leaves its rank open between leastRank and len(basis).
	leastRank int
	factor    float64
	// ancestors are the units that it needs, however far up. A required unit is an ancestor of an included one.
	ancestors                    []int32
	included, excluded, required bool
}

// unitsOf returns a choice's units in the order of their first columns, and the unit of each column.
func unitsOf(c *Choice, o *Oracle) (units []unit, unitOf []int32) {
	labels := c.allLabels()
	units = make([]unit, len(labels))
	for col := range c.Cols {
		at := slices.Index(labels, c.label(col))
		u := &units[at]
		if u.label, u.factor = labels[at], 1; c.Factors != nil {
			u.factor = c.Factors[col]
		}
		if o.usable(col) {
			u.cols = append(u.cols, col)
		}
		u.included, u.excluded = u.included || slices.Contains(c.Include, col), u.excluded || slices.Contains(c.Exclude, col)
		unitOf = append(unitOf, int32(at))
	}
	parents := make([][]int32, len(units))
	for _, pair := range c.Parents {
		parents[unitOf[pair[0]]] = append(parents[unitOf[pair[0]]], unitOf[pair[1]])
	}
	for at := range units {
		u := &units[at]
		u.basis, u.leastRank = o.span(u.cols)
		for next := slices.Clone(parents[at]); len(next) > 0; next = next[1:] {
			if !slices.Contains(u.ancestors, next[0]) {
				u.ancestors, next = append(u.ancestors, next[0]), append(next, parents[next[0]]...)
				units[next[0]].required = units[next[0]].required || u.included
			}
		}
	}
	return units, unitOf
}

// span returns a basis of cols by elimination with pivoting, and how many of its columns are far beyond the grain.
func (o *Oracle) span(cols []int) (basis []int, distinct int) {
	const none, far = 1e-70, 16 * 16 * Grain * Grain
	left := make([][]number, len(cols))
	for a, i := range cols {
		for _, j := range cols {
			left[a] = append(left[a], o.product(i, j))
		}
	}
	for range cols {
		pivot, largest := -1, none
		for a, col := range cols {
			if share := rounded(over(left[a][a], o.product(col, col))); share > largest {
				pivot, largest = a, share
			}
		}
		if pivot < 0 {
			break
		}
		if basis = append(basis, cols[pivot]); largest > far {
			distinct++
		}
		row := slices.Clone(left[pivot])
		for a := range cols {
			for b := range cols {
				left[a][b] = minus(left[a][b], over(times(row[a], row[b]), row[pivot]))
			}
		}
	}
	return basis, distinct
}
