package bnb

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"l0bnb/bnb/bound"
	"l0bnb/bnb/internal/hostile"
	"l0bnb/core/matrix"
)

// bestSubset states a problem with no ridge, for the exact oracle.
func bestSubset(pr *problem, k int) *hostile.Problem {
	return &hostile.Problem{Cols: pr.cols, Y: pr.y, K: k, BigM: math.Inf(1), Intercept: true, Normalize: true}
}

// checkProof solves under every tuning that has room for the model. The exact oracle judges each result,
// and each bound on the way.
func checkProof(t *testing.T, pr *hostile.Problem) {
	t.Helper()
	truth := hostile.NewOracle(pr)
	for name, tuning := range tunings {
		if tuning.Capacity > 0 {
			continue
		}
		o := hostileOptions(pr)
		o.tuning = tuning
		o.audit = func(c bound.Claim) {
			if fault := brokenClaim(truth, c); fault != "" {
				t.Errorf("%v, %s: %s", pr, name, fault)
			}
		}
		r := (&problem{pr.Cols, pr.Y, o}).solve(t)
		if fault := brokenPromise(truth, o, r); fault != "" || r.Status != Optimal {
			t.Errorf("%v, %s: %v with the gap %.2g. %s", pr, name, r.Status, r.Gap, fault)
		}
	}
}

func TestNaNIsNoBound(t *testing.T) {
	if admitted := new(bound.Kit).Admit(bound.Claim{Bound: math.NaN()}); admitted != 0 {
		t.Error(admitted)
	}
}

// Toward its open side a column's gain is infinite, and so are the bounds that fixing starts from.
func TestOneSidedBoundsGetATrueProof(t *testing.T) {
	for seed := range howMany(20) {
		rng := seeded(uint64(seed))
		decays := &problem{cols: make([][]float64, 11)}
		for row := range 25 {
			at := float64(row) / 24
			decays.y = append(decays.y, math.Cos(4*at)+0.02*rng.NormFloat64())
			for j := range decays.cols {
				decays.cols[j] = append(decays.cols[j], math.Exp(-at*float64(j+1)))
			}
		}
		smooth, wide := bestSubset(decays, 6), bestSubset(planted(rng, 8, 14, 6, 0, 0.5), 4)
		smooth.Seed, smooth.Upper, wide.Seed, wide.Lower = seed, []float64{60}, seed, []float64{-0.4}
		checkProof(t, smooth)
		checkProof(t, wide)
	}
}

// The copy's rounding errors explain more of y than any other column does.
func TestFloat32CopyOfAColumnIsNotPassedOver(t *testing.T) {
	const kept, twin = 6, 9
	for seed := range 4 {
		pr := planted(seeded(uint64(seed)), 40, twin+1, 0, 0, 1e-3)
		floats.AddConst(5, pr.cols[0])
		for row, value := range pr.cols[0] {
			pr.cols[twin][row] = float64(float32(value))
			pr.y[row] += 1e4 * (pr.cols[twin][row] - value)
		}
		for _, col := range pr.cols[:kept] {
			floats.Add(pr.y, col)
		}
		subset := bestSubset(pr, kept+1)
		if subset.Seed = seed; seed%2 == 0 {
			subset.Include = []int{0, 1, 2, 3, 4, 5}
		}
		checkProof(t, subset)
		pr.opts = hostileOptions(subset)
		if r := pr.solve(t); !slices.Equal(r.Support, []int{0, 1, 2, 3, 4, 5, twin}) {
			t.Errorf("seed %d: %v", seed, r.Support)
		}
	}
}

// Beside one twin, the other's product with the residual is below rounding, yet it takes most of the loss away.
func TestTwinsThatAgreeToTenDigitsAreToldApart(t *testing.T) {
	for seed, apart := range []float64{1e-9, 1e-10, 3e-11, 1e-11} {
		pr := planted(seeded(uint64(seed)), 40, 2, 0, 0, 2e-5)
		floats.Add(pr.y, pr.cols[0])
		floats.AddScaled(pr.y, 5e-5, pr.cols[1])
		floats.AddScaledTo(pr.cols[1], pr.cols[0], apart, pr.cols[1])
		subset := bestSubset(pr, 2)
		subset.Seed = seed
		checkProof(t, subset)
		pr.opts = hostileOptions(subset)
		if r := pr.solve(t); len(r.Support) != 2 {
			t.Errorf("twins %g apart: %v at %v", apart, r.Support, r.Objective)
		}
	}
}

func TestFullSetOfDummiesIsProvedAtTwoMillionRows(t *testing.T) {
	if testing.Short() {
		t.Skip("too many rows for the slow builds")
	}
	const n, levels = 2_000_000, 4
	rng, x, pr := seeded(8), make([]float32, n*levels), &problem{y: make([]float64, n), opts: DefaultOptions()}
	var counts, sums [levels]float64
	for row := range n {
		level := rng.IntN(levels)
		x[level*n+row], pr.y[row] = 1, float64(level*level)+rng.NormFloat64()
		counts[level], sums[level] = counts[level]+1, sums[level]+pr.y[row]
	}
	// Any three dummies fit the mean of each level.
	rss := floats.Dot(pr.y, pr.y)
	for level, sum := range sums {
		rss -= sum * sum / counts[level]
	}
	pr.opts.Lambda2 = []float64{0}
	for _, form := range []struct {
		k       []int
		lambda0 []float64
	}{{k: []int{levels}}, {lambda0: []float64{1e-6}}} {
		pr.opts.K, pr.opts.Lambda0 = form.k, form.lambda0
		r := pr.solveOn(t, matrix.NewDense(x, 0, n, levels, 1, n))
		if optimum := rss/r.TSS/2 + r.Lambda0*(levels-1); r.Status != Optimal || math.Abs(r.RSS-rss) > 1e-9*rss || r.LowerBound > optimum*(1+1e-9) {
			t.Errorf("%v: %v with the RSS %v and the bound %v, not %v and %v", form, r.Status, r.RSS, r.LowerBound, rss, optimum)
		}
	}
}

func TestRowsOfWeightZeroMayHoldAnything(t *testing.T) {
	for _, p := range []int{8, 300} { // with all inner products, and with the sketch
		for _, lambda2 := range []float64{0, 0.05} {
			pr := planted(seeded(3), 40, p, 2, 0.3, 0.5)
			pr.opts.K, pr.opts.Lambda2 = []int{2}, []float64{lambda2}
			want := pr.solve(t)
			wild := []float64{math.MaxFloat64, -math.MaxFloat64, 1e160, -9999, math.SmallestNonzeroFloat64}
			for j, col := range pr.cols {
				pr.cols[j] = slices.Concat(wild[j%len(wild):], wild[:j%len(wild)], col)
			}
			pr.opts.SampleWeight = append(make([]float64, len(wild)), slices.Repeat([]float64{1}, len(pr.y))...)
			pr.y = slices.Concat(wild, pr.y)
			for storage, x := range map[string]matrix.Matrix{"dense": pr.matrix(), "sparse": pr.sparse(t)} {
				got := pr.solveOn(t, x)
				numbers := func(r *Result) []float64 {
					return append([]float64{r.Objective, r.Intercept, r.RSS, r.TSS, r.UnshrunkenRSS}, r.Coef...)
				}
				if got.Status != Optimal || !slices.Equal(got.Support, want.Support) || !floats.EqualApprox(numbers(got), numbers(want), 1e-11) {
					t.Errorf("%v, %s: %v with %v and %v, but without those rows %v and %v",
						pr, storage, got.Status, got.Support, numbers(got), want.Support, numbers(want))
				}
			}
		}
	}
}
