package hostile

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
)

// Wide returns a problem for the bounds of wide data. A group of two to four columns explains y, and none
// of them does alone.
func Wide(seed int) *Problem {
	g := generator{rand.New(rand.NewPCG(uint64(seed), 12))}
	depth := pick(g, 2, 2, 3, 3, 3, 4, 4, 5)
	n, p := pick(g, 40, 80, 150), [...]int{2: 120, 3: 90, 4: 56, 5: 34}[depth]
	pr := &Problem{Seed: seed, Kind: pick(g, "plain", "plain", "plain", "chain", "factor", "copies"), Listed: 2000}
	if pr.Kind == "chain" {
		pr.Cols = g.chain(n, p)
	}
	for common := g.normals(n); len(pr.Cols) < p; {
		if pr.Cols = append(pr.Cols, g.normals(n)); pr.Kind == "factor" {
			floats.Add(pr.Cols[len(pr.Cols)-1], common)
		}
	}
	for i := 0; i < 3 && pr.Kind == "copies"; i++ {
		g.copyColumn(pr.Cols)
	}
	size := min(4, pick(g, depth, depth, depth, 2))
	pr.Y = g.hideGroup(pr.Cols[:size])
	for _, col := range pr.Cols[p-(depth-size)-g.IntN(2):] {
		floats.AddScaled(pr.Y, pick(g, 0.4, 0.7), col)
	}
	floats.AddScaled(pr.Y, pick(g, 0.05, 0.5, 1), g.normals(n))
	g.Shuffle(p, func(a, b int) { pr.Cols[a], pr.Cols[b] = pr.Cols[b], pr.Cols[a] })
	pr.Kind = "wide " + pr.Kind
	g.units(pr)
	g.weights(pr)
	g.storage(pr)
	g.penalties(pr, depth)
	g.bounds(pr)
	pr.K = len(pr.Include) + depth
	return pr
}

// hideGroup makes a signal the weighted sum of some columns. Equal weights give them equal cosines, for which
// Gershgorin's theorem is sharp.
func (g generator) hideGroup(cols [][]float64) (signal []float64) {
	n, spread, share := len(cols[0]), pick(g, 0, 0, 0.2, 0.6), pick(g, 0.02, 0.1, 0.4)
	var axes [][]float64
	for range len(cols) + 1 {
		axis := g.normals(n)
		floats.AddConst(-floats.Sum(axis)/float64(n), axis)
		for _, earlier := range axes {
			floats.AddScaled(axis, -floats.Dot(axis, earlier)/float64(n), earlier)
		}
		floats.Scale(math.Sqrt(float64(n))/floats.Norm(axis, 2), axis)
		axes = append(axes, axis)
	}
	weights, sum := vector(len(cols), func(int) float64 { return g.tenTo(-spread, spread) }), make([]float64, n)
	floats.Scale(1/floats.Norm(weights, 2), weights)
	for j, weight := range weights {
		floats.AddScaled(sum, weight, axes[j])
	}
	signal = axes[len(cols)]
	for j, col := range cols {
		floats.AddScaledTo(col, axes[j], -weights[j], sum)
		floats.AddScaled(col, share*weights[j], signal)
		floats.Scale(pick(g, 1, -1.0), col)
	}
	return signal
}
