package cd

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"l0bnb/cd/workset"
	"l0bnb/core"
	"l0bnb/core/design"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// wideSet returns an empty working set for random column-major data, whose first column is also y.
func wideSet(t *testing.T, rng *rand.Rand, n, p int) (set *workset.Set, data []float64) {
	t.Helper()
	data = make([]float64, n*p)
	for i := range data {
		data[i] = rng.NormFloat64()
	}
	arena, crew := &memory.Arena{Limit: 1 << 30}, &parallel.Crew{Threads: 2, Stopped: func() bool { return false }}
	t.Cleanup(arena.Release)
	t.Cleanup(crew.Dismiss)
	d, err := design.New(matrix.NewDense(data, 0, n, p, 1, n), data[:n], design.Settings{}, arena, crew)
	if err == nil {
		err = d.Survey()
	}
	if err != nil {
		t.Fatal(err)
	}
	if set, err = workset.New(d, workset.Constraints{}, 1<<30, p); err != nil {
		t.Fatal(err)
	}
	return set, data
}

func TestStopEndsTheLoadingOfALargeModelAndKeepsItValid(t *testing.T) {
	const n, p, lambda2 = 5, 2600, 100.0
	set, data := wideSet(t, rand.New(rand.NewPCG(1, 2)), n, p)
	set.Problem = core.Problem{Lambda2: lambda2, BigM: math.Inf(1), Room: core.Unlimited}
	if err := set.Fill(); err != nil {
		t.Fatal(err)
	}
	set.Design.Crew.Stopped = func() bool { return true }

	// The ridge optimum is β = Xᵀw, with w = (XXᵀ + 2λ2·I)⁻¹y, and costs λ2·yᵀw.
	transposed, y := mat.NewDense(p, n, data), mat.NewVecDense(n, data[:n])
	var outer mat.Dense
	outer.Mul(transposed.T(), transposed)
	for i := range n {
		outer.Set(i, i, outer.At(i, i)+2*lambda2)
	}
	var w, beta mat.VecDense
	if err := w.SolveVec(&outer, y); err != nil {
		t.Fatal(err)
	}
	beta.MulVec(transposed, &w)
	optimum := lambda2 * mat.Dot(y, &w)

	fitter := NewFitter(set, 0)
	model, err := fitter.Fit(set.IDs())
	if err != nil {
		t.Fatal(err)
	}
	residual := append([]float64(nil), data[:n]...)
	for i, col := range model.Cols {
		floats.AddScaled(residual, -model.Coef[i], data[int(col)*n:][:n])
	}
	loss := floats.Dot(residual, residual)/2 + lambda2*floats.Dot(model.Coef, model.Coef)
	if loaded := len(fitter.r.entries); loaded > p/2 || math.Abs(model.Loss-loss) > 1e-9 {
		t.Errorf("the fit loaded %d columns, and reports the loss %g for %g", loaded, model.Loss, loss)
	}

	relaxation := NewRelaxation(set, 0)
	relaxation.Reset()
	start := &Point{Cols: set.IDs(), Coef: beta.RawVector().Data}
	point, err := relaxation.Solve(Subproblem{Start: start}, 0, optimum, 0.01)
	if err != nil {
		t.Fatal(err)
	}
	if loaded := len(relaxation.entries); loaded > p/2 || point.Bound > optimum {
		t.Errorf("the node loaded %d columns, and has the bound %g for the optimum %g", loaded, point.Bound, optimum)
	}
}
