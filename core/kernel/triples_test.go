package kernel

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func TestAnyTripleFindsTheLeastDeterminant(t *testing.T) {
	twin := func(a float64, b, c []float64, least float64) bool { return anyTripleGo(b, c, 2*a, 1-a*a-least) }
	both(t, AnyTriple, twin, func(a arena, anyTriple func(float64, []float64, []float64, float64) bool) {
		for _, n := range lengths[1:] {
			first, b, c, least := a.Float64()-0.5, a.normal(n), a.normal(n), math.Inf(1)
			floats.Scale(0.3, b)
			floats.Scale(0.3, c)
			for k := range b {
				least = min(least, mat.Det(mat.NewDense(3, 3, []float64{1, first, b[k], first, 1, c[k], b[k], c[k], 1})))
			}
			if anyTriple(first, b, c, least-1e-12) || !anyTriple(first, b, c, least+1e-12) {
				a.Errorf("%d triples are not split at their least determinant, %v", n, least)
			}
			if c[a.IntN(n)] = math.NaN(); !anyTriple(first, b, c, least-1) {
				a.Errorf("a NaN among %d triples was missed", n)
			}
		}
		if anyTriple(2, nil, nil, 0) {
			a.Error("there is a hit among no triples")
		}
	})
}
