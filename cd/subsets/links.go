package subsets

import (
	"math"

	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// findLinks puts a stage's large entries in the graph, and reports that it holds them all.
func (s *Sweeper) findLinks(level, left int) bool {
	// A hot column has large entries with most others, so it is eliminated instead.
	const hot = 0.4
	st, g := &s.stages[level], &s.graph
	count := len(st.allScales())
	for slot, heat := range st.heats {
		if heat > hot && !s.failed {
			s.descend(level, int32(slot), count, left-1)
			st.scales[slot] = 0
		}
	}
	if !s.failed {
		s.err = g.reset(s.w.Design.Arena, count)
	}
	if s.failed = s.failed || s.err != nil; s.failed {
		return false
	}
	s.eachAbove(st, linked, func(i, j int32, entry float64) {
		if math.Abs(entry) < singular {
			g.link(i, j, entry)
		} else {
			s.singularPair(st, left, i, j)
		}
	})
	return !g.full
}

// sparseQuadruples eliminates the two ends of each large entry, and covers the pairs that are left.
func (s *Sweeper) sparseQuadruples(level int) {
	st, g := &s.stages[level], &s.graph
	if !s.findLinks(level, 4) {
		s.byLastSlot(level, 4, 0)
		return
	}
	count := len(st.scales)
	var ends []int32
	for i := int32(0); int(i) < count && !s.halted(); i++ {
		ends = ends[:0]
		for e := g.first[i]; e > 0 && st.scales[i] > 0; e = g.next[e] {
			if g.to[e] < i {
				ends = append(ends, g.to[e])
			}
		}
		if len(ends) == 0 {
			continue
		}
		s.choose(level, i, count)
		s.singles(&s.stages[level+1], 3, 0)
		for k := 0; k < len(ends) && !s.failed; k++ {
			s.descend(level+1, ends[k], count, 2)
			s.stages[level+1].scales[ends[k]] = 0
		}
		s.unchoose()
	}
}

// sparseTriples covers the triples of a stage that has few large entries.
func (s *Sweeper) sparseTriples(level int) {
	st, g := &s.stages[level], &s.graph
	if !s.findLinks(level, 3) {
		s.allTriples(st, 0)
		return
	}
	for centre := range int32(len(st.scales)) {
		if centre%64 == 63 && s.halted() {
			return
		}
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
			b, c := s.row(st, 0, centre, count), s.row(st, 1, j, count)
			b[j], c[centre] = 0, 0 // neither is a third to itself
			s.thirds(st, centre, j, a, b, c)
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
