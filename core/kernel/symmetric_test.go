package kernel

import (
	"math"
	"slices"
	"testing"
)

func TestRankOneUpdatesTheLowerTriangle(t *testing.T) {
	both(t, RankOne, rankOneGo, func(a arena, rankOne func([]float64, int, float64, []float64)) {
		for m := range 40 {
			matrix, stride := a.triangle(m)
			v, want := a.whole(m), slices.Clone(matrix)
			rankOne(matrix, stride, -1.5, v)
			for i := range m {
				row := want[i*stride:][:i+1]
				for j := range row {
					row[j] -= 1.5 * v[i] * v[j]
				}
				expect(a, matrix[i*stride:][:i+1], row, m, i)
			}
		}
	})
}

func TestSymMulMirrorsTheLowerTriangle(t *testing.T) {
	both(t, SymMul, symMulGo, func(a arena, symMul func(dst, a []float64, stride int, v []float64)) {
		for m := range 40 {
			matrix, stride := a.triangle(m)
			dst, v, want := a.output(m), a.whole(m), make([]float64, m)
			for i := range m {
				for j := range m {
					want[i] += matrix[max(i, j)*stride+min(i, j)] * v[j]
				}
			}
			symMul(dst, matrix, stride, v)
			expect(a, dst, want, m)
		}
	})
}

type pairFinder = func(a []float64, stride int, u, d []float64, need float64, from int) int

// pairProblem returns a positive definite matrix with the diagonal d, and a vector u.
func pairProblem(a arena, m int) (matrix []float64, stride int, u, d []float64) {
	matrix, stride = a.triangle(m)
	return matrix, stride, a.normal(m), guarded(a, m, math.NaN(), func() float64 { return 150 + 100*a.Float64() })
}

func TestFirstPairFindsThePairsThatExplainEnough(t *testing.T) {
	both(t, FirstPair, firstPairGo, func(a arena, firstPair pairFinder) {
		for m := range 40 {
			matrix, stride, u, d := pairProblem(a, m)
			// The most that a row explains: uᵀG⁻¹u for the 2 by 2 matrix G, by Cramer's rule.
			best := make([]float64, m)
			for i := range m {
				best[i] = u[i] * u[i] / d[i]
				for j, g := range matrix[i*stride:][:i] {
					best[i] = max(best[i], (u[i]*u[i]*d[j]-2*u[i]*u[j]*g+u[j]*u[j]*d[i])/(d[i]*d[j]-g*g))
				}
			}
			for _, level := range best {
				for _, need := range []float64{level * (1 - 1e-12), level * (1 + 1e-12)} {
					for from := range m + 2 {
						want := min(from, m)
						for want < m && best[want] < need {
							want++
						}
						expect(a, []int{firstPair(matrix, stride, u, d, need, from)}, []int{want}, m, from)
					}
				}
			}
		}
	})
}

func TestFirstPairStopsAtWhateverItCannotRuleOut(t *testing.T) {
	both(t, FirstPair, firstPairGo, func(a arena, firstPair pairFinder) {
		for m := range 14 {
			matrix, stride, u, d := pairProblem(a, m)
			stopsAt := func(row int, entry *float64, value float64) {
				old := *entry
				*entry = value
				expect(a, []int{firstPair(matrix, stride, u, d, 1e6, 0)}, []int{row}, m)
				*entry = old
			}
			for i := range m {
				stopsAt(i, &u[i], math.NaN())
				for _, norm := range []float64{0, -1, math.NaN()} {
					stopsAt(i, &d[i], norm)
				}
				for j := range i {
					stopsAt(i, &matrix[i*stride+j], math.NaN())
					stopsAt(i, &matrix[i*stride+j], 1000)
				}
			}
		}
	})
}
