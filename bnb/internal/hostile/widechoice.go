package hostile

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// WideChoice returns a choice among hundreds of columns, whose ridge or bounds let most stay outside the working
// set. Many sets are close to the best, and those that the strongest columns lead to are seldom among them.
func WideChoice(seed int) *Choice {
	g := generator{rand.New(rand.NewPCG(uint64(seed), 16))}
	n, p := pick(g, 30, 50), 170+g.IntN(130)
	c := &Choice{Problem: &Problem{Seed: seed, Kind: "wide", K: 2, BigM: math.Inf(1), Intercept: true, Normalize: true}}
	for range p {
		c.Cols = append(c.Cols, g.normals(n))
	}
	if seed%3 > 0 {
		g.labels(c)
		if g.oneIn(2) {
			g.spoilGroups(c)
		}
		if len(c.allLabels()) < 80 {
			c.K = 3
		}
	}
	g.weakUnits(c)
	g.Shuffle(p, func(a, b int) {
		if c.Cols[a], c.Cols[b] = c.Cols[b], c.Cols[a]; c.Groups != nil {
			c.Groups[a], c.Groups[b] = c.Groups[b], c.Groups[a]
		}
	})
	g.storage(c.Problem)
	if g.oneIn(4) {
		c.Include, c.K = []int{g.IntN(p)}, c.K+1
	}
	if g.oneIn(4) {
		c.Lower = []float64{0}
	}
	if g.oneIn(3) {
		g.parents(c)
		c.Include, c.K = nil, c.K-len(c.Include)
	}
	priced := g.oneIn(3)
	if c.Lambda2 = pick(g, 0.1, 0.5, 2); g.oneIn(4) {
		g.criterion(c, priced)
		c.BigM = pick(g, 0.05, 0.1, 0.2)
	} else if priced || g.oneIn(2) {
		c.Lambda0 = g.tenTo(-2, -0.7) / (1 + 2*c.Lambda2)
	}
	if priced {
		g.factors(c)
	}
	if g.oneIn(2) || (c.Groups == nil && c.Parents == nil && !priced && c.Criterion == NoCriterion) {
		c.NBest = pick(g, 2, 5, 20)
	}
	return c
}

// weakUnits makes y of a few units of about equal worth, each of which spreads it over all its columns.
func (g generator) weakUnits(c *Choice) {
	c.Y = g.normals(len(c.Cols[0]))
	for range 3 + g.IntN(4) {
		label, sum := c.label(g.IntN(len(c.Cols))), make([]float64, len(c.Y))
		for col, values := range c.Cols {
			if c.label(col) == label {
				floats.AddScaled(sum, pick(g, 1, 1, -1.0), values)
			}
		}
		if norm := floats.Norm(sum, 2); norm > 0 {
			floats.AddScaled(c.Y, math.Sqrt(float64(len(sum)))/norm, sum)
		}
	}
}
