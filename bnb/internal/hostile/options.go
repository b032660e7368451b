package hostile

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// units moves and stretches the columns and y.
func (g generator) units(pr *Problem) {
	pr.Intercept, pr.Normalize = !g.oneIn(5), !g.oneIn(4)
	offsets, scales := g.oneIn(5), g.oneIn(4)
	for _, col := range append(slices.Clone(pr.Cols), pr.Y) {
		if offsets && g.oneIn(2) {
			floats.AddConst(pick(g, 1e3, 1e6, -1e6), col)
		}
		if scales {
			floats.Scale(g.tenTo(-9, 9), col)
		}
	}
}

func (g generator) weights(pr *Problem) {
	if !g.oneIn(4) {
		return
	}
	orders, zeros := pick(g, 0, 1, 6.0), g.oneIn(2)
	pr.Weights = vector(len(pr.Y), func(int) float64 { return g.tenTo(-orders, orders) })
	kept := g.IntN(len(pr.Y))
	for row := range pr.Y {
		if zeros && row != kept && g.oneIn(4) {
			pr.Weights[row] = 0
			wild := pick(g, 1e9, -1e30, 1e200, -1.7e308)
			pick(g, pr.Cols...)[row], pr.Y[row] = wild, wild
		}
	}
}

func (g generator) storage(pr *Problem) {
	pr.Storage = pick(g, ColumnMajor, ColumnMajor, ColumnMajor, RowMajor, RowMajor, Float32, Sparse, Sparse)
	thin := pr.Storage == Sparse && g.oneIn(3)
	for _, col := range pr.Cols {
		for row, value := range col {
			if pr.Storage == Float32 {
				col[row] = float64(float32(max(-1e38, min(1e38, value))))
			} else if thin && !g.oneIn(3) {
				col[row] = 0
			}
		}
	}
}

// spread returns roughly the norm of what is left of a column once it is centred.
func (pr *Problem) spread(col []float64) float64 {
	var values, weights []float64
	for row, value := range col {
		if pr.weight(row) > 0 {
			values, weights = append(values, value), append(weights, pr.weight(row))
		}
	}
	mean := 0.0
	if pr.Intercept {
		mean = stat.Mean(values, weights)
	}
	if norm := math.Sqrt(stat.MomentAbout(2, values, mean, weights) * floats.Sum(weights)); norm > 1e-40 {
		return norm
	}
	return 1
}

func (g generator) penalties(pr *Problem, most int) {
	p, order := len(pr.Cols), g.Perm(len(pr.Cols))
	if g.oneIn(4) {
		pr.Include = order[:1+g.IntN(min(p-1, 4))]
	}
	if g.oneIn(6) && p > 6 {
		pr.Exclude = order[p-1-g.IntN(2):]
	}
	pr.K = -1
	if most < p || !g.oneIn(3) {
		pr.K = len(pr.Include) + pick(g, most, g.IntN(most+1), 1+g.IntN(most))
	}
	if pr.K < 0 || g.oneIn(3) {
		pr.Lambda0 = pick(g, g.tenTo(-12, -4), g.tenTo(-4, -0.5), g.tenTo(-4, -0.5))
	}
	pr.Lambda2 = pick(g, 0, 0, 0, 0, g.tenTo(-30, -12), g.tenTo(-12, -5), g.tenTo(-5, 1), 0.01)
	pr.BigM = math.Inf(1)
	if g.oneIn(5) {
		pr.BigM = pick(g, 1e20, g.tenTo(2, 12), g.tenTo(-1, 1), g.tenTo(-1, 1))
	}
	if !pr.Normalize {
		y, x := pr.spread(pr.Y), pr.spread(pick(g, pr.Cols...))
		pr.Lambda0, pr.Lambda2, pr.BigM = pr.Lambda0*y*y, pr.Lambda2*x*x, pr.BigM*y/x
	}
}

func (g generator) bounds(pr *Problem) {
	y, none := pr.spread(pr.Y), math.Inf(1)
	size := func(col []float64) float64 { return pick(g, 0.1, 0.5, 3, 100, 1e7) * y / pr.spread(col) }
	switch g.IntN(12) {
	case 0:
		pr.Lower = []float64{0}
	case 1:
		pr.Upper = []float64{size(pr.Cols[0])}
	case 2:
		pr.Lower, pr.Upper = []float64{-size(pr.Cols[0])}, []float64{pick(g, 0, size(pr.Cols[0]))}
	case 3:
		for _, col := range pr.Cols {
			pr.Lower, pr.Upper = append(pr.Lower, -pick(g, none, 0, size(col))), append(pr.Upper, pick(g, none, none, 0, size(col)))
		}
	}
}
