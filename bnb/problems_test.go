package bnb

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"l0bnb/core/matrix"
)

// problem is test data, with the options to solve it under.
type problem struct {
	cols [][]float64
	y    []float64
	opts Options
}

func (pr *problem) matrix() matrix.Matrix {
	var data []float64
	for _, col := range pr.cols {
		data = append(data, col...)
	}
	return matrix.NewDense(data, 0, len(pr.y), len(pr.cols), 1, len(pr.y))
}

func (pr *problem) sparse(t testing.TB) matrix.Matrix {
	starts, rows, values := []int32{0}, []int32{}, []float64{}
	for _, col := range pr.cols {
		for i, value := range col {
			if value != 0 {
				rows, values = append(rows, int32(i)), append(values, value)
			}
		}
		starts = append(starts, int32(len(rows)))
	}
	x, err := matrix.NewCSC(len(pr.y), starts, rows, values)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func (pr *problem) solve(t testing.TB) *Result { return pr.solveOn(t, pr.matrix()) }

func (pr *problem) solveOn(t testing.TB, x matrix.Matrix) *Result {
	t.Helper()
	result, err := Solve(context.Background(), x, pr.y, pr.opts)
	if err != nil {
		t.Fatalf("%v: %v", pr, err)
	}
	return result
}

func (pr *problem) String() string {
	o := pr.opts
	return fmt.Sprintf("n=%d p=%d λ0=%v λ2=%v k=%v M=%v centre=%v normalize=%v include=%v exclude=%v lower=%v upper=%v weighted=%v gap=%v",
		len(pr.y), len(pr.cols), o.Lambda0, o.Lambda2, o.K, o.BigM, o.Intercept, o.Normalize, o.Include, o.Exclude,
		o.Lower, o.Upper, o.SampleWeight != nil, o.GapTol)
}

func pick[T any](rng *rand.Rand, choices ...T) T { return choices[rng.IntN(len(choices))] }

// planted returns correlated columns, of which the first few explain y.
func planted(rng *rand.Rand, n, p, signals int, shared, noise float64) *problem {
	normals := func() []float64 {
		values := make([]float64, n)
		for i := range values {
			values[i] = rng.NormFloat64()
		}
		return values
	}
	pr, common := &problem{y: normals(), opts: DefaultOptions()}, normals()
	for i := range pr.y {
		pr.y[i] *= noise
	}
	for j := range p {
		col, coef := normals(), pick(rng, 1, -1, 0.5)
		for i := range col {
			if col[i] += shared * common[i]; j < signals {
				pr.y[i] += coef * col[i]
			}
		}
		pr.cols = append(pr.cols, col)
	}
	rng.Shuffle(p, func(a, b int) { pr.cols[a], pr.cols[b] = pr.cols[b], pr.cols[a] })
	return pr
}

// smallProblem returns a problem that can be enumerated, with a random mix of flaws and options.
func smallProblem(seed int) *problem {
	rng := rand.New(rand.NewPCG(uint64(seed), 1))
	n, p := pick(rng, 3, 6, 12, 25, 60), 1+rng.IntN(9)
	pr := planted(rng, n, p, 1+rng.IntN(4), pick(rng, 0, 1, 4.0), pick(rng, 0, 0.3, 1, 3))
	for _, col := range pr.cols {
		a, b, unit := pick(rng, pr.cols...), pick(rng, pr.cols...), pick(rng, 0.05, 20)
		flaw := rng.IntN(24)
		for i := range col {
			switch flaw {
			case 0:
				col[i] = a[i]
			case 1:
				col[i] = a[i] - 2*b[i]
			case 2:
				col[i] = 0
			case 3:
				col[i] = 0.1
			case 4, 5:
				col[i] = col[i]*unit + 3
			case 6, 7:
				col[i] *= pick(rng, 0, 0, 1.0)
			}
		}
	}
	pr.randomOptions(rng)
	return pr
}

func (pr *problem) randomOptions(rng *rand.Rand) {
	o, p := &pr.opts, len(pr.cols)
	sometimes := func() bool { return rng.IntN(4) == 0 }
	o.Intercept, o.Normalize = !sometimes(), !sometimes()
	o.Lambda2, o.BigM = []float64{pick(rng, 0, 0, 1e-4, 0.01, 0.1, 2)}, pick(rng, math.Inf(1), math.Inf(1), math.Inf(1), 1e20, 5, 0.3)
	o.GapTol = pick(rng, 0, 1e-8, 1e-4, 0.05)
	o.Branching, o.Order = pick(rng, Curvature, Curvature, MostFractional, Strong), pick(rng, BestFirst, BestFirst, BreadthFirst)
	o.DepthFirstLevels = pick(rng, 0, 0, 2)
	order := rng.Perm(p)
	if sometimes() {
		o.Include = order[:min(p, 1+rng.IntN(2))]
	}
	if sometimes() && p > 3 {
		o.Exclude = order[p-1-rng.IntN(2):]
	}
	form := rng.IntN(3)
	if form != 0 {
		o.Lambda0 = []float64{pick(rng, 1e-4, 0.002, 0.01, 0.05, 0.3)}
	}
	if form != 1 {
		o.K = []int{len(o.Include) + rng.IntN(6)}
	}
	switch rng.IntN(6) {
	case 0:
		o.Lower = []float64{0}
	case 1:
		for range p {
			o.Lower, o.Upper = append(o.Lower, pick(rng, math.Inf(-1), 0, -0.4)), append(o.Upper, pick(rng, math.Inf(1), 0, 0.7, 3))
		}
	}
	if sometimes() {
		for range pr.y {
			o.SampleWeight = append(o.SampleWeight, pick(rng, 0, 0.5, 1, 3))
		}
		o.SampleWeight[rng.IntN(len(pr.y))] = 2
	}
}
