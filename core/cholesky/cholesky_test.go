package cholesky

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"l0bnb/core/parallel"
)

func TestFactorSolvesAndFindsTheEdgeOfDefiniteness(t *testing.T) {
	rng, crew := rand.New(rand.NewPCG(1, 2)), &parallel.Crew{Threads: 2, Stopped: func() bool { return false }}
	defer crew.Dismiss()
	for _, order := range []int{1, 7, 48, 49, 150} {
		x := mat.NewDense(order, order+5, nil)
		x.Apply(func(int, int, float64) float64 { return rng.NormFloat64() }, x)
		var gram mat.SymDense
		gram.SymOuterK(1, x)
		var eigen mat.EigenSym
		eigen.Factorize(&gram, false)
		factor := func(share float64) (Matrix, bool) {
			m := Matrix{mat.DenseCopyOf(&gram).RawMatrix().Data, order, order}
			for i := range order {
				m.Row(i)[i] -= share * eigen.Values(nil)[0]
			}
			definite, err := m.Factor(crew)
			return m, definite && err == nil
		}
		_, inside := factor(0.999)
		_, outside := factor(1.001)
		want := mat.Col(nil, 0, x)
		v := make([]float64, order)
		mat.NewVecDense(order, v).MulVec(&gram, mat.NewVecDense(order, want))
		m, _ := factor(0)
		m.Forward(v)
		if m.Backward(v); !inside || outside || !floats.EqualApprox(v, want, 1e-9) {
			t.Errorf("order %d: definite below the least eigenvalue: %v, above: %v; solution %v for %v", order, inside, outside, v, want)
		}
	}
}
