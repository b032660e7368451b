package subsets

import (
	"math"

	"l0bnb/core/kernel"
	"l0bnb/core/rounding"
)

// A stage's matrix has a unit diagonal. A pair is positive definite if its entry is below 1 in size. A
// triple with the entries |a| ≥ |b| ≥ |c| is so if |a| < 1 and b² + c² − 2abc < 1 − a². The left side is at
// most 2b²(1 + |a|), so a triple can fail only where b² ≥ (1 − |a|)/2, and therefore |a| ≥ ½. By Gershgorin's
// theorem, a quadruple can fail only if it has an entry of ⅓ or more.
const (
	singular = 1 - rounding.Minor
	heavy    = 0.5 - rounding.Minor
	// linked is the least entry that the graph holds.
	linked = 0.33
	// blockRows is how many rows share the work of forming another.
	blockRows = 24
)

// row writes the start of a slot's row of the stage's matrix to the buffer with that number.
func (s *Sweeper) row(st *stage, buffer int, slot int32, count int) []float64 {
	row := s.remainder(s.rows[buffer*s.stride:][:count], slot, st.allScales())
	kernel.Standardise(row, row, 0, 0, st.scale(slot), nil)
	if int(slot) < count {
		row[slot] = 0
	}
	return row
}

// entry returns one entry of the stage's matrix, given the inner product of its columns.
func (s *Sweeper) entry(st *stage, i, j int32, product float64) float64 {
	for at := 0; at < s.rank*s.stride; at += s.stride {
		product -= s.factors[at+int(i)] * s.factors[at+int(j)]
	}
	return product * st.scale(j) * st.scale(i)
}

// eachAbove calls found once for each entry of more than some size.
//
// Take two columns whose heat is at most h. By Cauchy-Schwarz elimination has moved their cosine by at most
// h, and scaling divides it by at least 1 − h. So their entry can exceed the size only if their cosine exceeds
// size·(1 − h) − h. The hotter one looks for the other among its neighbours, where its list goes that far.
func (s *Sweeper) eachAbove(st *stage, size float64, found func(i, j int32, entry float64)) {
	count, near, slack := int32(len(st.scales)), s.near, rounding.Reach+2*s.lowering(Deepest)
	offer := func(i, j int32, entry float64) {
		if !(math.Abs(entry) <= size) {
			found(i, j, entry)
		}
	}
	heats := st.heats
	for _, i := range kernel.SumAbove(s.reaching, near.closest[:count], 1+size, heats, size-slack) {
		heat := heats[i]
		if st.scales[i] == 0 {
			continue
		}
		colder := func(j int32) bool { return (heats[j] < heat || (heats[j] == heat && j < i)) && st.scales[j] > 0 }
		if least := size*(1-heat) - heat - slack; least > near.rest[i] {
			for at, end := near.span(i); at < end && near.cosines[at] >= least; at++ {
				if j := near.slots[at]; j < count && colder(j) {
					offer(i, j, s.entry(st, i, j, near.products[at]))
				}
			}
			continue
		}
		if s.failed || (count > 512 && s.halted()) {
			return
		}
		cosines := s.remainder(s.rows[:count], i, s.inverseRoots)
		for _, j := range kernel.Above(s.above, cosines, (size*(1-heat)-slack)/s.inverseRoots[i]) {
			if colder(j) {
				offer(i, j, s.entry(st, i, j, s.w.Row(i)[j]))
			}
		}
	}
}

// pairs covers the subsets of two, where left more columns may be added.
func (s *Sweeper) pairs(st *stage, left int) {
	s.eachAbove(st, singular, func(i, j int32, _ float64) { s.singularPair(st, left, i, j) })
}

func (s *Sweeper) singularPair(st *stage, left int, i, j int32) {
	switch {
	case s.failed || st.scales[i] == 0 || st.scales[j] == 0:
	case left == 2:
		s.examine(i, j)
	default:
		s.dismiss(st, max(i, j), min(i, j))
	}
}

// allTriples covers each triple whose last slot is from or later.
func (s *Sweeper) allTriples(st *stage, from int32) {
	var lasts []int32
	var rows [blockRows][]float64
	for next := from; int(next) < len(st.scales); {
		for lasts = lasts[:0]; len(lasts) < blockRows && int(next) < len(st.scales); next++ {
			if st.scales[next] > 0 {
				rows[len(lasts)] = s.row(st, 1+len(lasts), next, int(next))
				lasts = append(lasts, next)
			}
		}
		for j := int32(1); j < next && len(lasts) > 0; j++ {
			if s.failed || (j%64 == 0 && s.halted()) {
				return
			}
			if st.scales[j] == 0 {
				continue
			}
			middle := s.row(st, 0, j, int(j))
			for at, i := range lasts {
				if i > j {
					s.thirds(st, i, j, rows[at][j], rows[at][:j], middle)
				}
			}
		}
	}
}

// thirds covers the triples of i, j and one of the slots that their rows b and c reach. a is their own entry.
func (s *Sweeper) thirds(st *stage, i, j int32, a float64, b, c []float64) {
	suspect := !(math.Abs(a) < singular)
	if !suspect && !kernel.AnyTriple(a, b, c, rounding.Minor) {
		return
	}
	for k := range int32(len(b)) {
		if k != i && k != j && st.scales[k] > 0 && (suspect || !definite(a, b[k], c[k])) {
			s.examine(i, j, k)
		}
	}
}

func definite(a, b, c float64) bool { return b*b+c*(c-2*a*b) < 1-a*a-rounding.Minor }
