package bnb

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"l0bnb/bnb/internal/hostile"
)

func powers(from, to float64, degree int, columnOf func(x float64, power int) float64) *problem {
	rng := seeded(9)
	pr := &problem{cols: make([][]float64, degree), opts: DefaultOptions()}
	for i := range 100 {
		share := float64(i) / 99
		pr.y = append(pr.y, math.Sin(9*share)+0.1*rng.NormFloat64())
		for j := range pr.cols {
			pr.cols[j] = append(pr.cols[j], columnOf(from+share*(to-from), j+1))
		}
	}
	pr.opts.Lambda2 = []float64{0}
	return pr
}

func rawPower(x float64, power int) float64 { return math.Pow(x, float64(power)) }

func TestPowersOfAYearFitAsWellAsCentredPowers(t *testing.T) {
	for degree := 2; degree <= 4; degree++ {
		raw := powers(1990, 2020, degree, rawPower)
		centred := powers(1990, 2020, degree, func(x float64, power int) float64 { return rawPower(x-2005, power) })
		raw.opts.K, raw.opts.GapTol = []int{degree}, 1e-3
		optimum := newOracle(centred).enumerate().best(0, 0)
		if r := raw.solve(t); r.Status != Optimal || r.LowerBound > optimum || r.Objective > optimum*1.001 {
			t.Errorf("degree %d: %v at %v with the bound %v, and the optimum is %v", degree, r.Status, r.Objective, r.LowerBound, optimum)
		}
	}
}

func TestPolynomialBasesAgreeWithEnumeration(t *testing.T) {
	for _, pr := range []*problem{powers(1990, 2020, 5, rawPower), powers(20, 80, 8, rawPower), powers(0, 1, 10, rawPower), powers(1, 2, 7, rawPower)} {
		for k := 1; k <= len(pr.cols); k++ {
			for _, lambda2 := range []float64{0, 1e-12} {
				pr.opts.K, pr.opts.Lambda2 = []int{k}, []float64{lambda2}
				optimum, r := newOracle(pr).enumerate().best(0, 0), pr.solve(t)
				// The oracle's own rounding grows with the coefficients, too.
				wrong := r.LowerBound > optimum*(1+1e-6) || (r.Status == Optimal && r.Objective > optimum*(1+1.01e-4))
				if wrong || (r.Status != Optimal && k < 4) {
					t.Errorf("%v: %v at %v with the bound %v, and the optimum is %v", pr, r.Status, r.Objective, r.LowerBound, optimum)
				}
			}
		}
	}
}

func TestColumnsCollinearToRoundingAreProved(t *testing.T) {
	rng := seeded(6)
	pr := planted(rng, 50, 12, 5, 0.5, 1)
	floats.AddTo(pr.cols[0], pr.cols[1], pr.cols[2])
	pr.opts.K, pr.opts.Lambda2 = []int{5}, []float64{0}
	for _, noise := range []float64{0, 1e-15, 1e-9, 1e-7} {
		for i := range pr.y {
			pr.cols[0][i] += noise * rng.NormFloat64()
		}
		optimum := newOracle(pr).enumerate().best(0, 0)
		if r := pr.solve(t); r.Status != Optimal || r.LowerBound > optimum*(1+1e-9) || r.Objective > optimum*(1+1e-4) {
			t.Errorf("noise %v: %v at %v, and the optimum is %v", noise, r.Status, r.Objective, optimum)
		}
	}
}

func TestExactFitWithLargeCoefficientsClosesAtOnce(t *testing.T) {
	pr := planted(seeded(1), 200, 60, 0, 500, 0)
	floats.SubTo(pr.y, pr.cols[0], pr.cols[1])
	pr.opts.K, pr.opts.Lambda2, pr.opts.NodeLimit = []int{8}, []float64{0}, 20
	if r := pr.solve(t); r.Status != Optimal || r.Objective > 1e-11 {
		t.Errorf("%v at %v", r.Status, r.Objective)
	}
}

func TestOneHugeColumnDoesNotBringInAllOthers(t *testing.T) {
	pr := planted(seeded(2), 50, 20_000, 3, 0, 0.3)
	floats.Scale(1e8, pr.cols[5])
	pr.opts.Normalize, pr.opts.Lambda0, pr.opts.Lambda2, pr.opts.NodeLimit = false, []float64{5}, []float64{3}, 20_000
	if r := pr.solve(t); r.LowerBound < r.Objective/2 {
		t.Errorf("%v at %v with the bound %v", r.Status, r.Objective, r.LowerBound)
	}
}

func TestBestSingleColumnKeepsToItsSign(t *testing.T) {
	for _, sign := range []float64{1, -1} {
		pr := planted(seeded(5), 25, 7000, 0, 0, 1)
		floats.Scale(sign, pr.y)
		pr.opts.K, pr.opts.Lambda2, pr.opts.NodeLimit, pr.opts.Lower = []int{1}, []float64{0}, 1, []float64{0}
		truth := newOracle(pr)
		var correlations []float64
		for _, x := range truth.x {
			correlations = append(correlations, floats.Dot(x, truth.response))
		}
		if r, best := pr.solve(t), slices.Max(correlations); r.Status != Optimal || math.Abs(r.Objective-(1-best*best)/2) > 1e-12 {
			t.Errorf("%v at %v, but the greatest correlation is %v", r.Status, r.Objective, best)
		}
	}
}

// Its 236 bounded columns have 120 rows. A fit of them all in 32 digits takes seconds, and tells nothing.
func TestManyDependentColumnsAreNotFittedPreciselyAtEachNode(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes seconds")
	}
	t.Parallel()
	pr := hostile.New(90161)
	o := hostileOptions(pr)
	o.TimeLimit = 120
	r, err := Solve(context.Background(), pr.Matrix(), pr.Y, o)
	if err != nil || r.Status != Optimal {
		t.Fatalf("%+v, %v", r, err)
	}
	if fault := brokenPromise(hostile.NewOracle(pr), o, r); fault != "" {
		t.Error(fault)
	}
}
