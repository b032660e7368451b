package design

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

func TestResidualOfShuffledColumnsInSeveralBands(t *testing.T) {
	const n, p = 450, 3000
	rng, rowMajor := rand.New(rand.NewPCG(1, 2)), make([]float64, n*p)
	for i := range rowMajor {
		rowMajor[i] = rng.NormFloat64()
	}
	y, arena := rowMajor[:n], &memory.Arena{Limit: 1e9}
	defer arena.Release()
	crew := &parallel.Crew{Threads: 1, Stopped: func() bool { return false }}
	d, err := New(matrix.NewDense(rowMajor, 0, n, p, p, 1), y, Settings{}, arena, crew)
	if err != nil || d.Survey() != nil {
		t.Fatal(err)
	}
	for _, size := range []int{0, 5, 2700} {
		var cols []int32
		var coef []float64
		want, got := slices.Clone(y), make([]float64, n)
		for _, col := range rng.Perm(p)[:size] {
			beta := rng.NormFloat64()
			cols, coef = append(cols, int32(col)), append(coef, beta)
			for i := range want {
				want[i] -= beta * rowMajor[i*p+col]
			}
		}
		if d.Residual(0, got, cols, coef); !floats.EqualApprox(got, want, 1e-10) {
			t.Errorf("with %d columns the residual starts %v, not %v", size, got[:3], want[:3])
		}
	}
}
