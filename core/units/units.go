// Package units says what a search chooses among: groups of columns, their prices, and which of them need
// which. A unit is a group, or a column where there are no groups. The package touches no data.
package units

import (
	"iter"
	"slices"

	"l0bnb/core/matrix"
)

// Spec is what the user has said.
type Spec struct {
	// Groups and Factors hold nothing, or a label and a multiple of λ0 for each column.
	Groups  []int
	Factors []float64
	// Hierarchy makes a unit need those of its columns' parents: the factors of a product, and the
	// second of each pair in Parents.
	Hierarchy        bool
	Parents          [][2]int
	Include, Exclude []int
}

// Units names each unit by its head, which is its first column.
type Units struct {
	// Count is their number, and Widest the most columns that one has.
	Count, Widest int
	// LeastFactor is the least multiple of λ0 that any of them pays.
	LeastFactor float64
	// Included, Excluded and Required list heads in rising order. The last are those that an included
	// unit needs, and that are not included themselves.
	Included, Excluded, Required []int32

	x    matrix.Matrix
	spec Spec
	// By column, where there are groups: its head, and the next column of its group or zero.
	heads, next []int32
	parents     map[int32][]int32
}

// New checks a spec, and returns its units.
func New(x matrix.Matrix, spec Spec) (*Units, error) {
	_, p := x.Dims()
	if !spec.Hierarchy {
		spec.Parents = nil
	}
	u := &Units{Count: p, Widest: 1, LeastFactor: 1, x: x, spec: spec, parents: map[int32][]int32{}}
	if err := u.checkLengths(p); err != nil {
		return nil, err
	}
	u.link()
	for _, pair := range spec.Parents {
		u.parents[int32(pair[0])] = append(u.parents[int32(pair[0])], int32(pair[1]))
	}
	if spec.Factors != nil {
		u.LeastFactor = slices.Min(spec.Factors)
	}
	u.Included, u.Excluded = u.headsOf(spec.Include), u.headsOf(spec.Exclude)
	u.Required = u.Ancestors(u.Included...)
	slices.Sort(u.Required)
	return u, u.checkValues()
}

func (u *Units) link() {
	if u.spec.Groups == nil {
		return
	}
	type group struct{ head, last, width int32 }
	groups := map[int]group{}
	u.heads, u.next = make([]int32, len(u.spec.Groups)), make([]int32, len(u.spec.Groups))
	for col, label := range u.spec.Groups {
		g, seen := groups[label]
		if seen {
			u.next[g.last] = int32(col)
		} else {
			g.head = int32(col)
		}
		u.heads[col], groups[label] = g.head, group{g.head, int32(col), g.width + 1}
		u.Widest = max(u.Widest, int(g.width)+1)
	}
	u.Count = len(groups)
}

func (u *Units) headsOf(cols []int) (heads []int32) {
	for _, col := range cols {
		heads = append(heads, u.Head(int32(col)))
	}
	slices.Sort(heads)
	return slices.Compact(heads)
}

// Head returns the first column of a column's unit.
func (u *Units) Head(col int32) int32 {
	if u.heads == nil {
		return col
	}
	return u.heads[col]
}

// Members yields the columns of a column's unit, in rising order.
func (u *Units) Members(col int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		col := u.Head(col)
		for yield(col) && u.next != nil && u.next[col] > 0 {
			col = u.next[col]
		}
	}
}

// Whole returns all columns of the units that cols belong to, in rising order.
func (u *Units) Whole(cols []int32) (all []int32) {
	seen := map[int32]bool{}
	for _, col := range cols {
		if head := u.Head(col); !seen[head] {
			seen[head], all = true, slices.AppendSeq(all, u.Members(col))
		}
	}
	slices.Sort(all)
	return all
}

// Factor returns the multiple of λ0 that a column's unit pays.
func (u *Units) Factor(col int32) float64 {
	if u.spec.Factors == nil {
		return 1
	}
	return u.spec.Factors[col]
}

// LeastPositiveFactor returns one where no factor is positive.
func (u *Units) LeastPositiveFactor() float64 {
	positive := slices.DeleteFunc(slices.Clone(u.spec.Factors), func(factor float64) bool { return factor == 0 })
	if len(positive) == 0 {
		return 1
	}
	return slices.Min(positive)
}

// Priced reports that units have factors of their own.
func (u *Units) Priced() bool { return u.spec.Factors != nil }

// Plain reports that each unit is one column at the price λ0.
func (u *Units) Plain() bool { return u.Widest == 1 && !u.Priced() }

// Hierarchical reports that units may need others.
func (u *Units) Hierarchical() bool { return u.spec.Hierarchy }

// Ancestors returns the heads of all other units that those of cols need, nearest first.
func (u *Units) Ancestors(cols ...int32) []int32 {
	if !u.spec.Hierarchy {
		return nil
	}
	var found []int32
	seen := map[int32]bool{}
	meet := func(col int32) {
		if head := u.Head(col); !seen[head] {
			seen[head], found = true, append(found, head)
		}
	}
	for _, col := range cols {
		meet(col)
	}
	own := len(found)
	for at := 0; at < len(found); at++ {
		for col := range u.Members(found[at]) {
			for _, parent := range matrix.Parents(u.x, int(col)) {
				meet(int32(parent))
			}
			for _, parent := range u.parents[col] {
				meet(parent)
			}
		}
	}
	return found[own:]
}

// Heaviest bounds the sum of the factors of so many units, each counted once for each of its columns.
func (u *Units) Heaviest(count int) float64 {
	_, p := u.x.Dims()
	total, most := float64(p), 1.0
	if u.Priced() {
		most = slices.Max(u.spec.Factors)
	}
	return most * min(total, float64(min(count, u.Count)*u.Widest))
}
