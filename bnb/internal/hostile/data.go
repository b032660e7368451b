package hostile

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

type generator struct{ *rand.Rand }

func pick[T any](g generator, choices ...T) T { return choices[g.IntN(len(choices))] }

func (g generator) oneIn(count int) bool { return g.IntN(count) == 0 }

// tenTo returns a power of ten whose exponent is uniform between two others.
func (g generator) tenTo(from, to float64) float64 { return math.Pow(10, from+g.Float64()*(to-from)) }

func vector(n int, value func(row int) float64) []float64 {
	values := make([]float64, n)
	for row := range values {
		values[row] = value(row)
	}
	return values
}

func (g generator) normals(n int) []float64 {
	return vector(n, func(int) float64 { return g.NormFloat64() })
}

// data draws X and y, and returns the largest k whose subsets can all be tried.
func (g generator) data(pr *Problem) (most int) {
	n, p := pick(g, 2+g.IntN(7), 12, 20, 30, 30, 60, 100), 2+g.IntN(9)
	most = p
	switch size := g.IntN(40); {
	case size == 0:
		n, p, most = pick(g, 20, 50, 120), 165+g.IntN(150), 2
		if p < 200 {
			most = 3
		}
	case size < 4:
		p, most = 20+g.IntN(21), 3
	case size < 7:
		p, most = 11+g.IntN(6), 5
	}
	g.response(pr, g.columns(pr, n, p))
	g.Shuffle(p, func(a, b int) { pr.Cols[a], pr.Cols[b] = pr.Cols[b], pr.Cols[a] })
	return most
}

// columns draws X, and returns what sets a near copy apart, or nil.
func (g generator) columns(pr *Problem, n, p int) (hidden []float64) {
	pr.Kind = pick(g, "plain", "copies", "copies", "copies", "powers", "smooth", "dummies", "genotypes", "tails", "chain")
	switch pr.Kind {
	case "powers":
		pr.Cols = g.powers(n, min(p, 8))
	case "smooth":
		pr.Cols = g.smooth(n, min(p, 16))
	case "dummies":
		pr.Cols = g.dummies(n, p)
	case "genotypes":
		pr.Cols = g.genotypes(n, p)
	case "chain":
		pr.Cols = g.chain(n, p)
	}
	shared, common := pick(g, 0, 0, 0.5, 4), g.normals(n)
	for len(pr.Cols) < p {
		col := g.normals(n)
		if floats.AddScaled(col, shared, common); pr.Kind == "tails" {
			floats.Div(col, g.normals(n))
		}
		pr.Cols = append(pr.Cols, col)
	}
	if pr.Kind == "copies" || g.oneIn(8) {
		for range 1 + g.IntN(3) {
			hidden = g.copyColumn(pr.Cols)
		}
	}
	return hidden
}

func (g generator) powers(n, count int) (cols [][]float64) {
	span := pick(g, [2]float64{0, 1}, [2]float64{1, 2}, [2]float64{20, 80}, [2]float64{1990, 2020})
	t := vector(n, func(int) float64 { return span[0] + g.Float64()*(span[1]-span[0]) })
	for power := range count {
		cols = append(cols, vector(n, func(row int) float64 { return math.Pow(t[row], float64(power+1)) }))
	}
	return cols
}

func (g generator) smooth(n, count int) (cols [][]float64) {
	width := pick(g, 0.1, 0.3, 1)
	basis := pick(g,
		func(t, j float64) float64 { return math.Exp(-t * (j + 1)) },
		func(t, j float64) float64 { return 1 / (1 + t + j) },
		func(t, j float64) float64 { return math.Exp(-math.Pow((t-j/float64(count))/width, 2)) },
	)
	for j := range count {
		cols = append(cols, vector(n, func(row int) float64 { return basis(float64(row)/float64(n-1), float64(j)) }))
	}
	return cols
}

// dummies returns every level of each of a few factors.
func (g generator) dummies(n, p int) (cols [][]float64) {
	for len(cols)+2 <= p && (len(cols) == 0 || !g.oneIn(4)) {
		levels := make([][]float64, min(p-len(cols), 2+g.IntN(5)))
		for level := range levels {
			levels[level] = make([]float64, n)
		}
		for row := range n {
			pick(g, levels...)[row] = 1
		}
		cols = append(cols, levels...)
	}
	return cols
}

// genotypes returns counts of two alleles, each mostly inherited with its neighbour.
func (g generator) genotypes(n, p int) (cols [][]float64) {
	alleles, linkage := make([]float64, 2*n), pick(g, 0, 0.8, 0.98)
	for j := range p {
		frequency := pick(g, 0.02, 0.2, 0.5)
		for i := range alleles {
			if j == 0 || g.Float64() > linkage {
				alleles[i] = math.Floor(g.Float64() + frequency)
			}
		}
		cols = append(cols, floats.AddTo(make([]float64, n), alleles[:n], alleles[n:]))
	}
	return cols
}

func (g generator) chain(n, p int) [][]float64 {
	cols, rho := [][]float64{g.normals(n)}, pick(g, 0.35, 0.7, 0.95, -0.99)
	for len(cols) < p {
		col := g.normals(n)
		floats.Scale(math.Sqrt(1-rho*rho), col)
		floats.AddScaled(col, rho, cols[len(cols)-1])
		cols = append(cols, col)
	}
	return cols
}

// copyColumn makes one column nearly or wholly a combination of others. It returns what sets the
// column apart, which only huge coefficients can reach, or nil.
func (g generator) copyColumn(cols [][]float64) []float64 {
	col, source := pick(g, cols...), slices.Clone(pick(g, cols...))
	if g.oneIn(3) {
		floats.AddScaled(source, pick(g, 1, -2, 0.3), pick(g, cols...))
	}
	flaw, size, digits := g.IntN(6), g.tenTo(-16, -3)*floats.Norm(source, math.Inf(1)), math.Pow10(2+g.IntN(12))
	for row, value := range source {
		col[row] = [...]float64{
			value, value*1.8 + 32, float64(float32(value)), math.Round(value*digits) / digits,
			value + size*g.NormFloat64(), value + size*g.NormFloat64(),
		}[flaw]
	}
	if floats.SubTo(source, col, source); flaw < 2 || floats.Norm(source, 2) == 0 {
		return nil
	}
	return source
}

func (g generator) response(pr *Problem, hidden []float64) {
	n := len(pr.Cols[0])
	pr.Y = make([]float64, n)
	add := func(size float64, values []float64) {
		if norm := floats.Norm(values, 2); norm > 0 {
			floats.AddScaled(pr.Y, size*math.Sqrt(float64(n))/norm, values)
		}
	}
	if len(pr.Cols) > 3 && (g.oneIn(8) || (len(pr.Cols) > 100 && g.oneIn(2))) {
		add(2, g.hideSignal(pr.Cols))
		pr.Kind += "+hidden"
	}
	for range 1 + g.IntN(4) {
		add(pick(g, 1, -1, 0.5, 0.05), pick(g, pr.Cols...))
	}
	if g.oneIn(6) {
		add(1, vector(n, func(row int) float64 { return math.Sin(3 * float64(row) / float64(n)) }))
	}
	noise := pick(g, 0, 1e-7, 3e-5, 1e-3, 0.01, 0.3, 0.3, 1, 1, 3)
	if add(noise, g.normals(n)); g.oneIn(2) {
		add(pick(g, 2*noise, 1), hidden)
	}
}

// hideSignal returns a signal that two or three columns explain together, and none of them alone.
func (g generator) hideSignal(cols [][]float64) []float64 {
	order, n := g.Perm(len(cols)), len(cols[0])
	signal, last := g.normals(n), cols[order[0]]
	floats.ScaleTo(last, pick(g, 0.3, 0.03, 1e-4), signal)
	for _, j := range order[1 : 2+g.IntN(2)] {
		copy(cols[j], g.normals(n))
		floats.Add(last, cols[j])
	}
	return signal
}
