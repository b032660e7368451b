package hostile

import (
	"slices"

	"gonum.org/v1/gonum/floats"
)

func (g generator) choiceData(c *Choice, grouped, products bool) {
	n, p, base := pick(g, 2+g.IntN(7), 12, 20, 30, 30, 60, 100), 2+g.IntN(9), 2+g.IntN(2)
	if grouped {
		p += g.IntN(6)
	}
	switch size := g.IntN(40); {
	case size < 2:
		n, p, base = pick(g, 20, 50, 120), 165+g.IntN(150), 17+g.IntN(4)
	case size < 5:
		p, base = 20+g.IntN(21), 5+g.IntN(3)
	case size < 8:
		p, base = 11+g.IntN(6), 4
	}
	if products {
		g.productData(c, n, base, grouped)
		return
	}
	hidden := g.columns(c.Problem, n, p)
	if grouped {
		g.labels(c)
		g.spoilGroups(c)
	}
	g.response(c.Problem, hidden)
	if g.oneIn(2) {
		g.Shuffle(p, func(a, b int) {
			if c.Cols[a], c.Cols[b] = c.Cols[b], c.Cols[a]; grouped {
				c.Groups[a], c.Groups[b] = c.Groups[b], c.Groups[a]
			}
		})
	}
	g.dress(c.Problem)
}

// dress gives data its units, weights and storage. Some weights are counts.
func (g generator) dress(pr *Problem) {
	g.units(pr)
	if g.weights(pr); pr.Weights == nil && g.oneIn(8) {
		pr.Weights = vector(len(pr.Y), func(int) float64 { return pick(g, 1, 1, 2, 7.0) })
	}
	g.storage(pr)
}

func (g generator) productData(c *Choice, n, m int, grouped bool) {
	hidden := g.columns(c.Problem, n, m)
	c.multiply(c.Cols)
	g.response(c.Problem, hidden)
	base := *c.Problem
	base.Cols = c.Cols[:m]
	g.dress(&base)
	for _, col := range base.Cols {
		for row, value := range col {
			// The products of wild values must stay finite.
			col[row] = max(-0x1p120, min(0x1p120, value))
		}
	}
	*c.Problem, c.Base = base, &base
	if c.multiply(base.Cols); grouped {
		g.labels(c)
	}
}

// multiply sets X to base with its squares and products.
func (c *Choice) multiply(base [][]float64) {
	c.Cols, c.Parents = slices.Clone(base), nil
	for a := range base {
		for b := a; b < len(base); b++ {
			c.Parents = append(c.Parents, [2]int{len(c.Cols), a}, [2]int{len(c.Cols), b})
			c.Cols = append(c.Cols, floats.MulTo(make([]float64, len(base[a])), base[a], base[b]))
		}
	}
}

// labels cuts the columns into runs, whose labels are in no order.
func (g generator) labels(c *Choice) {
	p, longest := len(c.Cols), pick(g, 1, 2, 3, 3, 5)
	for _, label := range g.Perm(p) {
		c.Groups = append(c.Groups, slices.Repeat([]int{3*label - p}, min(p-len(c.Groups), 1+g.IntN(longest)))...)
	}
}

// spoilGroups makes some runs collinear, partly constant, or tied with the run before.
func (g generator) spoilGroups(c *Choice) {
	n, rarity := len(c.Cols[0]), pick(g, 5, 10, 10, 1000)
	for from, to := 0, 0; from < len(c.Cols); from = to {
		for to < len(c.Cols) && c.Groups[to] == c.Groups[from] {
			to++
		}
		switch run := c.Cols[from:to]; g.IntN(rarity) {
		case 0, 1:
			for _, col := range run {
				clear(col)
			}
			for row := range n {
				pick(g, run...)[row] = 1
			}
		case 2:
			g.copyColumn(run)
		case 3:
			copy(run, g.powers(n, len(run)))
		case 4:
			for at, col := range run {
				copy(col, c.Cols[max(0, from-1-at)])
			}
		}
	}
}
