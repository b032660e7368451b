package subsets

import (
	"math"

	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// A stage's matrix has a unit diagonal. A pair is positive definite if its entry is below 1 in size. A
// triple with the entries |a| ≥ |b| ≥ |c| is so if |a| < 1 and b² + c² − 2abc < 1 − a². The left side is at
// most 2b²(1 + |a|), so a triple can fail only where b² ≥ (1 − |a|)/2, and therefore |a| ≥ ½.
const (
	singular = 1 - rounding.Minor
	heavy    = 0.5 - rounding.Minor
	// linked is the least entry that the graph holds.
	linked = 1.0 / 3
	// blockRows is how many rows share the work of forming another.
	blockRows = 24
)

// row writes the start of a slot's row of the stage's matrix to the buffer with that number.
func (s *Sweeper) row(st *stage, buffer int, slot int32, count int) []float64 {
	row := s.remainder(s.rows[buffer*s.stride:][:count], slot)
	kernel.Multiply(row, row, st.scales)
	kernel.Standardise(row, row, 0, 0, st.scales[slot], nil)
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
	return product * st.scales[j] * st.scales[i]
}

// heat is the share of a slot's diagonal that has been eliminated.
func (s *Sweeper) heat(st *stage, slot int32) float64 { return 1 - st.pivots[slot]/s.diagonal[slot] }

// eachAbove calls found once for each entry of more than some size.
//
// Take two columns whose heat is at most h. By Cauchy-Schwarz elimination has moved their cosine by at most
// h, and scaling divides it by at least 1 − h. So their entry can exceed the size only if their cosine exceeds
// size·(1 − h) − h. The hotter one looks for the other among its neighbours, where its list goes that far.
func (s *Sweeper) eachAbove(st *stage, size float64, found func(i, j int32, entry float64)) {
	count, near, slack := int32(len(st.scales)), s.near, rounding.Reach+2*s.lowering(Deepest)
	for i := range count {
		if st.scales[i] == 0 {
			continue
		}
		heat := s.heat(st, i)
		colder := func(j int32) bool {
			other := s.heat(st, j)
			return st.scales[j] > 0 && (other < heat || (other == heat && j < i))
		}
		if least := size*(1-heat) - heat - slack; least > near.rest[i] {
			for at, end := near.span(i); at < end && near.cosines[at] >= least; at++ {
				if j := near.slots[at]; j < count && colder(j) {
					if entry := s.entry(st, i, j, near.products[at]); !(math.Abs(entry) <= size) {
						found(i, j, entry)
					}
				}
			}
			continue
		}
		if s.failed || (count > 512 && s.halted()) {
			return
		}
		row := s.row(st, 0, i, int(count))
		for _, j := range kernel.Above(s.above, row, size) {
			if colder(j) {
				found(i, j, row[j])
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

// sparseTriples covers the triples of a stage that has few large entries.
func (s *Sweeper) sparseTriples(level int) {
	// A hot column has large entries with most others, so it is eliminated instead.
	const hot = 0.4
	st, g := &s.stages[level], &s.graph
	count := len(st.scales)
	for slot := range int32(count) {
		if st.scales[slot] > 0 && s.heat(st, slot) > hot && !s.failed {
			s.descend(level, slot, count, 2)
			st.scales[slot] = 0
		}
	}
	if s.failed {
		return
	}
	if s.err = g.reset(s.w.Design.Arena, count); s.err != nil {
		s.failed = true
		return
	}
	s.eachAbove(st, linked, func(i, j int32, entry float64) {
		if math.Abs(entry) < singular {
			g.link(i, j, entry)
		} else {
			s.singularPair(st, 3, i, j)
		}
	})
	if g.full {
		s.allTriples(st, 0)
		return
	}
	for centre := range int32(count) {
		for e := g.first[centre]; e > 0 && st.scales[centre] > 0 && !s.failed; e = g.next[e] {
			if math.Abs(g.entries[e]) >= heavy && st.scales[g.to[e]] > 0 {
				s.around(st, centre, e)
			}
		}
	}
}

// around covers the triples whose two greatest entries meet at centre, the greatest being the edge e.
func (s *Sweeper) around(st *stage, centre, e int32) {
	g := &s.graph
	j, a := g.to[e], g.entries[e]
	least := (1-math.Abs(a))/2 - rounding.Minor
	if !(least > linked*linked) {
		if count := len(st.scales); j < centre && !s.halted() {
			s.thirds(st, centre, j, a, s.row(st, 0, centre, count), s.row(st, 1, j, count))
		}
		return
	}
	for f := g.first[centre]; f > 0; f = g.next[f] {
		k, b := g.to[f], g.entries[f]
		if f == e || b*b < least || b*b > a*a || st.scales[k] == 0 {
			continue
		}
		// An entry that the graph lacks is small.
		c, held := g.entry(j, k)
		if !held && definite(a, b, linked) && definite(a, b, -linked) {
			continue
		}
		if !held {
			c = s.entry(st, j, k, s.w.Row(j)[k])
		}
		if !definite(a, b, c) {
			s.examine(centre, j, k)
		}
	}
}

// graph holds a stage's large entries, as a linked list of edges for each slot. Edge 0 stands for none.
type graph struct {
	first, to, next []int32
	entries         []float64
	edges           int32
	full            bool

	links []int32
}

func (g *graph) reset(arena *memory.Arena, count int) error {
	most := 64 * (count + 16)
	links, err := memory.Scratch(arena, &g.links, count+2*most)
	if err == nil {
		_, err = memory.Scratch(arena, &g.entries, most)
		g.first, g.to, g.next, g.edges, g.full = links[:count], links[count:][:most], links[count+most:], 1, false
		clear(g.first)
	}
	return err
}

func (g *graph) link(i, j int32, entry float64) {
	if g.full = g.full || int(g.edges)+2 > len(g.to); g.full {
		return
	}
	for range 2 {
		g.to[g.edges], g.next[g.edges], g.entries[g.edges] = j, g.first[i], entry
		g.first[i], g.edges, i, j = g.edges, g.edges+1, j, i
	}
}

func (g *graph) entry(i, j int32) (entry float64, held bool) {
	for e := g.first[i]; e > 0; e = g.next[e] {
		if g.to[e] == j {
			return g.entries[e], true
		}
	}
	return 0, false
}
