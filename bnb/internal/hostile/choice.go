package hostile

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"l0bnb/core/matrix"
)

// Criterion is what a Choice ranks its sets by.
type Criterion string

// The criteria.
const (
	NoCriterion Criterion = ""
	AIC         Criterion = "aic"
	BIC         Criterion = "bic"
	EBIC        Criterion = "ebic"
	ByPrice     Criterion = "price"
)

// Choice is a problem whose models are sets of units. Its K counts units, and a Lambda0 of zero is not given.
type Choice struct {
	*Problem
	Criterion        Criterion
	Price            float64 // for ByPrice
	WeightsAreCounts bool
	NBest            int // or 0
	Groups           []int
	Factors          []float64
	// Parents holds pairs of a column and a parent, if there is a hierarchy.
	Parents [][2]int
	// Base, if not nil, has the columns whose interactions are X. The solver is then not told Parents.
	Base *Problem
	// LeavesK reports that K is the one which the solver must pick itself.
	LeavesK bool
}

// NewChoice returns the choice of a seed. All its sets can be tried.
func NewChoice(seed int) *Choice {
	g := generator{rand.New(rand.NewPCG(uint64(seed), 14))}
	var criterion, list, groups, hierarchy, factors bool
	for !criterion && !list && !groups && !hierarchy && !factors {
		criterion, list, groups, hierarchy, factors = g.IntN(5) < 2, g.IntN(5) < 2, g.IntN(5) < 2, g.oneIn(3), g.oneIn(3)
	}
	c := &Choice{Problem: &Problem{Seed: seed}, WeightsAreCounts: !g.oneIn(4)}
	g.choiceData(c, groups, hierarchy && g.oneIn(2))
	if hierarchy && c.Base == nil {
		g.parents(c)
	}
	g.choiceLimits(c)
	if criterion {
		g.criterion(c, factors)
	}
	if factors {
		g.factors(c)
	}
	if list {
		c.NBest = pick(g, 1, 2, 3, 5, 12, 40)
	}
	return c
}

// Matrix returns X as the solver gets it.
func (c *Choice) Matrix() matrix.Matrix {
	if c.Base == nil {
		return c.Problem.Matrix()
	}
	x, err := matrix.NewInteractions(c.Base.Matrix())
	if err != nil {
		panic(err)
	}
	return x
}

func (c *Choice) String() string {
	const shown = 20
	return fmt.Sprintf("%v, criterion=%q price=%.3g n_best=%d groups=%v factors=%.3g parents=%v interactions=%v counts=%v",
		c.Problem, c.Criterion, c.Price, c.NBest, c.Groups[:min(len(c.Groups), shown)], c.Factors[:min(len(c.Factors), shown)],
		c.Parents[:min(len(c.Parents), shown)], c.Base != nil, c.WeightsAreCounts)
}

// Observations returns the n of the criteria.
func (c *Choice) Observations() float64 {
	if c.WeightsAreCounts && c.Weights != nil && !slices.ContainsFunc(c.Weights, func(w float64) bool { return w != math.Floor(w) }) {
		return floats.Sum(c.Weights)
	}
	return float64(c.rows())
}

func (c *Choice) rows() int {
	return len(c.Y) - floats.Count(func(w float64) bool { return w == 0 }, c.Weights)
}

func (c *Choice) label(col int) int {
	if c.Groups == nil {
		return col
	}
	return c.Groups[col]
}

// labels returns the distinct labels of cols, in the order of their first columns.
func (c *Choice) labels(cols []int) (labels []int) {
	for _, col := range cols {
		if !slices.Contains(labels, c.label(col)) {
			labels = append(labels, c.label(col))
		}
	}
	return labels
}

func (c *Choice) allLabels() []int {
	cols := make([]int, len(c.Cols))
	for col := range cols {
		cols[col] = col
	}
	return c.labels(cols)
}

// parents draws a hierarchy with chains, and now and then a cycle.
func (g generator) parents(c *Choice) {
	order := g.Perm(len(c.Cols))
	roots, loops := pick(g, 2, 4, len(order)), g.oneIn(8)
	for at := 1; at < len(order); at++ {
		for range pick(g, 0, 1, 2) {
			c.Parents = append(c.Parents, [2]int{order[at], order[g.IntN(min(at, roots))]})
		}
	}
	if loops || c.Parents == nil {
		c.Parents = append(c.Parents, [2]int{order[0], order[1]})
	}
}

// choiceLimits draws the options of a plain problem, and makes them count units.
func (g generator) choiceLimits(c *Choice) {
	p, most := len(c.Cols), 0
	switch units := len(c.allLabels()); {
	case units <= 10 && p <= 16:
		most = p
	case p <= 16:
		most = 5
	case units <= 60:
		most = 3
	case units < 200:
		most = pick(g, 1, 2, 2, 2, 3)
	default:
		most = pick(g, 1, 2, 2)
	}
	g.penalties(c.Problem, most)
	g.bounds(c.Problem)
	room := c.K - len(c.Include)
	included := c.labels(c.Include)
	c.Exclude = slices.DeleteFunc(c.Exclude, func(col int) bool { return slices.Contains(included, c.label(col)) })
	if c.K >= 0 {
		c.K = len(included) + room
	}
}

func (g generator) criterion(c *Choice, factors bool) {
	if c.Criterion = pick(g, AIC, BIC, BIC, EBIC, EBIC, ByPrice); factors && c.Criterion == EBIC {
		c.Criterion = ByPrice
	}
	if c.Criterion == ByPrice {
		c.Price = pick(g, 0, 1e-6, 0.5, 4, 30, 1e6)
	}
	c.Lambda0, c.Lambda2 = 0, 0
	p, units := len(c.Cols), len(c.allLabels())
	if units <= 10 && p <= 16 && g.oneIn(2) {
		c.K = -1
	}
	if c.K >= 0 || p+1 < c.rows() || (p < c.rows() && !c.Intercept) {
		return
	}
	c.K = len(c.labels(c.Include)) + g.IntN(units+1)
	if own := int(c.Observations() / (1 + math.Log(float64(p)))); c.Criterion == EBIC && c.Weights == nil && len(c.Include)+len(c.Exclude) == 0 && own > 0 {
		c.K, c.LeavesK = min(own, 20), true
	}
}

func (g generator) factors(c *Choice) {
	if c.Criterion == NoCriterion && c.Lambda0 == 0 {
		if c.Lambda0 = g.tenTo(-4, -0.5); !c.Normalize {
			c.Lambda0 *= math.Pow(c.spread(c.Y), 2)
		}
	}
	draw := pick(g,
		func() float64 { return pick(g, 0, 1.0) },
		func() float64 { return pick(g, 0, 0.5, 1, 1, 2, 3) },
		func() float64 { return g.tenTo(-1, 1) },
		func() float64 { return pick(g, 0, 1, g.tenTo(-12, 12)) },
	)
	byLabel := map[int]float64{}
	for _, label := range c.allLabels() {
		byLabel[label] = draw()
	}
	for col := range c.Cols {
		c.Factors = append(c.Factors, byLabel[c.label(col)])
	}
}
