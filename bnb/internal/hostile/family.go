package hostile

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Family is the distribution of a response.
type Family string

// The families.
const (
	Gaussian Family = ""
	Binomial Family = "binomial"
	Poisson  Family = "poisson"
)

// NewFamily returns a plain problem or a choice whose response has become classes or counts. All its sets can be fitted.
func NewFamily(seed int) *Choice {
	g := generator{rand.New(rand.NewPCG(uint64(seed), 16))}
	family, plain := pick(g, Binomial, Poisson), g.oneIn(2)
	for {
		c := &Choice{Problem: New(g.Int()), WeightsAreCounts: true}
		if !plain {
			c = NewChoice(g.Int())
		}
		if len(c.Cols) > 40 && !g.oneIn(3) { // each costs as much as dozens of others
			continue
		}
		spread := c.spread(c.Y)
		c.Seed, c.Family = seed, family
		if g.outcomes(c.Problem); c.varies() {
			c.rescale(spread)
			c.limitSets(g.mostSets())
			return c
		}
	}
}

func (g generator) mostSets() float64 {
	switch rarity := g.IntN(100); {
	case rarity == 0:
		return 15_000
	case rarity < 15:
		return 600
	}
	return 140
}

// limitSets lowers K until there are at most so many sets, or room for one unit only.
func (c *Choice) limitSets(most float64) {
	included := len(c.labels(c.Include))
	free, room := len(c.allLabels())-included, 0
	for sets, ofSize := 1.0, 1.0; room < free; room++ {
		ofSize *= float64(free-room) / float64(room+1)
		if sets += ofSize; sets > most && room > 0 {
			break
		}
	}
	if room < free && (c.K < 0 || c.K > included+room) {
		c.K, c.LeavesK = included+room, false
	}
}

// rescale gives the penalties and bounds the strength that they had for a response of some spread.
func (pr *Problem) rescale(spread float64) {
	empty := newEmptyModel(pr)
	stretch := math.Sqrt(empty.deviance/empty.variance) / spread
	floats.Scale(stretch, pr.Lower)
	if floats.Scale(stretch, pr.Upper); !pr.Normalize {
		pr.Lambda0, pr.Lambda2, pr.BigM = pr.Lambda0*empty.deviance/spread/spread, pr.Lambda2*empty.variance, pr.BigM*stretch
	}
}

// counted returns the values in the rows that have any weight.
func (pr *Problem) counted(values []float64) (kept []float64) {
	for row, value := range values {
		if pr.weight(row) > 0 {
			kept = append(kept, value)
		}
	}
	return kept
}

func (pr *Problem) varies() bool {
	y := pr.counted(pr.Y)
	return slices.Max(y)-slices.Min(y) > 1e-6*math.Abs(slices.Max(y))
}

// scores returns values with a mean of 0 and a deviation of 1, and zeros in the rows of no weight.
func (pr *Problem) scores(values []float64) []float64 {
	mean, deviation := stat.PopMeanStdDev(pr.counted(values), nil)
	return vector(len(values), func(row int) float64 {
		if pr.weight(row) == 0 || !(deviation > 0) {
			return 0
		}
		return (values[row] - mean) / deviation
	})
}

// outcomes replaces y by classes or counts that follow it.
func (g generator) outcomes(pr *Problem) {
	kind := pick(g, "ordinary", "ordinary", "ordinary", "rare", "steep", "separated", "nearly separated", "zero cell", "zero cell", "outlier")
	pr.Kind += ", " + string(pr.Family) + ", " + kind
	links, level := pr.scores(pr.Y), pick(g, 0, 0, -1, 1.0)
	if floats.Scale(pick(g, 0.01, 0.5, 1, 2), links); kind == "steep" {
		floats.Scale(8, links)
	}
	switch {
	case kind == "rare":
		level = -3
	case pr.Family == Poisson:
		level = pick(g, level, level, 3, math.Log(1e6))
	}
	floats.AddConst(level, links)
	g.offset(pr, links)
	draw := g.sampler(pr.Family)
	pr.Y = vector(len(links), func(row int) float64 { return draw(links[row]) })
	switch kind {
	case "separated", "nearly separated":
		g.separate(pr, kind != "separated")
	case "zero cell":
		for range 1 + g.IntN(2) {
			g.emptyCell(pr)
		}
	case "outlier":
		row := floats.MinIdx(links)
		if pr.Y[row] = 1; pr.Family == Poisson {
			pr.Y[row], pr.Y[floats.MaxIdx(links)] = pick(g, 30, 1e6), 0
		}
	}
	g.recode(pr)
}

// offset draws one now and then, which the links mostly follow.
func (g generator) offset(pr *Problem, links []float64) {
	if !g.oneIn(4) {
		return
	}
	pr.Offset = g.normals(len(links))
	if floats.Scale(pick(g, 0, 0.3, 1, 1, 5), pr.Offset); !g.oneIn(4) {
		floats.Add(links, pr.Offset)
	}
	floats.AddConst(pick(g, 0, 0, 5, -20.0), pr.Offset)
}

func (g generator) sampler(family Family) func(link float64) float64 {
	if family == Binomial {
		return func(link float64) float64 { return math.Floor(g.Float64() + 1/(1+math.Exp(-link))) }
	}
	noiseless := g.oneIn(10)
	return func(link float64) float64 {
		mean := math.Exp(min(link, 20))
		if noiseless {
			return mean
		}
		return distuv.Poisson{Lambda: mean, Src: g.Rand}.Rand()
	}
}

// separate puts the zeros on one side of a plane through some row. With overlap, a row next to it crosses over.
func (g generator) separate(pr *Problem, overlap bool) {
	side := make([]float64, len(pr.Y))
	for range 1 + g.IntN(3) {
		floats.AddScaled(side, pick(g, 1, -1, 0.3), pr.scores(pick(g, pr.Cols...)))
	}
	edge, nearest := pick(g, side...), -1
	for row, value := range side {
		switch {
		case value < edge:
			if pr.Y[row] = 0; nearest < 0 || value > side[nearest] {
				nearest = row
			}
		case value > edge:
			pr.Y[row] = max(1, pr.Y[row])
		}
	}
	if overlap && nearest >= 0 {
		pr.Y[nearest], pr.Y[slices.Index(side, edge)] = 1, 0
	}
}

// emptyCell leaves only zeros where some column is above its least value, if it has few, or else at its greatest.
func (g generator) emptyCell(pr *Problem) {
	col := pick(g, pr.Cols...)
	levels := slices.Compact(slices.Sorted(slices.Values(pr.counted(col))))
	for row, value := range col {
		if value == levels[len(levels)-1] || (len(levels) <= 3 && value > levels[0]) {
			pr.Y[row] = 0
		}
	}
}

// recode gives classes other labels, and the rows of no weight wild values.
func (g generator) recode(pr *Problem) {
	labels := pick(g, [2]float64{0, 1}, [2]float64{0, 1}, [2]float64{-1, 1}, [2]float64{1, 2})
	for row, y := range pr.Y {
		switch {
		case pr.Family == Binomial:
			pr.Y[row] = labels[min(1, int(y))]
		case pr.weight(row) == 0:
			pr.Y[row] = pick(g, 0, 1e9, 1e200)
		}
		if pr.weight(row) == 0 && pr.Offset != nil {
			pr.Offset[row] = pick(g, 0, 1e6, -1e6)
		}
	}
}
