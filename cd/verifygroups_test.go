package cd

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"l0bnb/cd/workset"
	"l0bnb/core"
	"l0bnb/core/design"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
	"l0bnb/core/units"
)

// sketchedGroups returns an empty working set whose scans read a sketch, for groups that are spread over the columns.
func sketchedGroups(t *testing.T, data, y []float64, groups int) *workset.Set {
	t.Helper()
	n, p := len(y), len(data)/len(y)
	x, labels := matrix.NewDense(data, 0, n, p, 1, n), make([]int, p)
	for col := range labels {
		labels[col] = col % groups
	}
	u, err := units.New(x, units.Spec{Groups: labels})
	if err != nil {
		t.Fatal(err)
	}
	arena, crew := &memory.Arena{Limit: 1 << 30}, &parallel.Crew{Threads: 2, Stopped: func() bool { return false }}
	t.Cleanup(arena.Release)
	t.Cleanup(crew.Dismiss)
	d, err := design.New(x, y, design.Settings{Sketch: true, Screening: true, SketchBytes: 1 << 20}, arena, crew)
	if err == nil {
		err = d.Survey()
	}
	if err != nil {
		t.Fatal(err)
	}
	set, err := workset.New(d, workset.Constraints{Units: u}, 1<<30, p)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

// A search seldom shows a bound that is a little too high, so this holds each against its formula.
func TestVerifyingChargesEveryColumnOfAGroup(t *testing.T) {
	const n, groups, width, lambda0, lambda2 = 50, 60, 8, 10.0, 0.5
	rng := rand.New(rand.NewPCG(5, 6))
	data := make([]float64, n*(groups*width+1))
	for i := range data {
		data[i] = rng.NormFloat64()
	}
	y, column := data[n*groups*width:], func(col int) []float64 { return data[col*n:][:n] }
	set := sketchedGroups(t, data[:n*groups*width], y, groups)
	set.Problem = core.Problem{Lambda0: lambda0, Lambda2: lambda2, BigM: math.Inf(1), Room: 3}
	if err := set.Add([]int32{0}); err != nil {
		t.Fatal(err)
	}
	var claims []Claim
	var exact []float64
	for range 40 {
		dual := UnitDual{Cols: []int32{0, groups}, Coef: []float64{rng.Float64(), rng.Float64()}, Multiplier: 200 + 200*rng.Float64()}
		residual, loss := slices.Clone(y), 0.0
		for i, col := range dual.Cols {
			floats.AddScaled(residual, -dual.Coef[i], column(int(col)))
		}
		for group := 1; group < groups; group++ {
			gain := 0.0
			for col := group; col < groups*width; col += groups {
				gain += math.Pow(floats.Dot(column(col), residual), 2) / (4 * lambda2)
			}
			loss += max(0, gain-dual.Multiplier-lambda0)
		}
		claims, exact = append(claims, Claim{Point: dual.Point(set, false)}), append(exact, -loss)
	}
	// The second pass is screened by what the first has seen.
	for range 2 {
		if err := NewVerifier(set).Verify(claims, 4); err != nil {
			t.Fatal(err)
		}
		for i, claim := range claims {
			if claim.Bound > exact[i] || claim.Bound < 1.02*exact[i]-lambda0 {
				t.Fatalf("claim %d has the bound %v, and its formula gives %v", i, claim.Bound, exact[i])
			}
		}
	}
}
