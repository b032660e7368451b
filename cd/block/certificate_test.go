package block

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"l0bnb/cd"
	"l0bnb/cd/workset"
	"l0bnb/core"
	"l0bnb/core/design"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
	"l0bnb/core/units"
)

// oneGroup returns a complete working set in which all columns of some column-major data are one group.
func oneGroup(t *testing.T, data, y []float64) *workset.Set {
	t.Helper()
	n, p := len(y), len(data)/len(y)
	x := matrix.NewDense(data, 0, n, p, 1, n)
	u, err := units.New(x, units.Spec{Groups: make([]int, p)})
	if err != nil {
		t.Fatal(err)
	}
	arena, crew := &memory.Arena{Limit: 1 << 30}, &parallel.Crew{Threads: 1, Stopped: func() bool { return false }}
	t.Cleanup(arena.Release)
	t.Cleanup(crew.Dismiss)
	d, err := design.New(x, y, design.Settings{}, arena, crew)
	if err == nil {
		err = d.Survey()
	}
	if err != nil {
		t.Fatal(err)
	}
	set, err := workset.New(d, workset.Constraints{Units: u}, 1<<30, p)
	if err == nil {
		err = set.Fill()
	}
	if err != nil {
		t.Fatal(err)
	}
	return set
}

// exactDual returns ρᵀy − ½‖ρ‖² − box·Σ|xjᵀρ| for ρ = y − Xβ, rounded only once.
func exactDual(data, y, beta []float64, box float64) float64 {
	exactly := func(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }
	times := func(a *big.Rat, b float64) *big.Rat { return new(big.Rat).Mul(a, exactly(b)) }
	dual, products := new(big.Rat), make([]big.Rat, len(beta))
	for row, value := range y {
		rho := exactly(value)
		for col, b := range beta {
			rho.Sub(rho, times(exactly(b), data[col*len(y)+row]))
		}
		for col := range beta {
			products[col].Add(&products[col], times(rho, data[col*len(y)+row]))
		}
		dual.Add(dual, times(rho, value)).Sub(dual, times(new(big.Rat).Mul(rho, rho), 0.5))
	}
	for col := range products {
		dual.Sub(dual, times(products[col].Abs(&products[col]), box))
	}
	value, _ := dual.Float64()
	return value
}

// Near copies with large coefficients blur the inner products, and a wide box magnifies that.
func TestRoundingDoesNotRaiseACertificate(t *testing.T) {
	const n, lambda0 = 12, 1e-9
	rng := rand.New(rand.NewPCG(7, 8))
	for range 100 {
		size := math.Pow10(3 + rng.IntN(5))
		data, y := make([]float64, 2*n), make([]float64, n)
		for row := range y {
			data[row], y[row] = rng.NormFloat64(), rng.NormFloat64()
			data[n+row] = data[row] + (y[row]+0.1*rng.NormFloat64())/size
		}
		set, beta := oneGroup(t, data, y), []float64{-size, size}
		set.Problem = core.Problem{Lambda0: lambda0, BigM: size * math.Pow10(rng.IntN(7)), Room: core.Unlimited}
		r := NewRelaxation(set, 0)
		r.Layout.Load(set, cd.Subproblem{}.With(0, true))
		if err := r.load(&cd.Point{Cols: []int32{0, 1}, Coef: beta}); err != nil {
			t.Fatal(err)
		}
		r.certify()
		if exact := exactDual(data, y, beta, set.Problem.BigM) + lambda0; r.proof.Bound > exact || math.IsInf(r.proof.Bound, 0) {
			t.Fatalf("with coefficients of %g under %+v the bound is %v, and the dual is %v", size, set.Problem, r.proof.Bound, exact)
		}
	}
}
