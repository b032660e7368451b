package bnb

import (
	"context"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// leastSquares fits y on an intercept and independent columns, by gonum's QR.
func leastSquares(t *testing.T, cols [][]float64, y []float64) (rss float64) {
	t.Helper()
	n := len(y)
	x := mat.NewDense(len(cols)+1, n, append(slices.Concat(cols...), slices.Repeat([]float64{1}, n)...)).T()
	var coef, fitted mat.VecDense
	if err := coef.SolveVec(mat.DenseCopyOf(x), mat.NewVecDense(n, y)); err != nil {
		t.Fatal(err)
	}
	fitted.MulVec(x, &coef)
	return math.Pow(floats.Distance(fitted.RawVector().Data, y, 2), 2)
}

func TestEveryPointWithoutARidgeHasTheFitOnAllColumns(t *testing.T) {
	const independent = 310
	pr := planted(seeded(4), 400, independent, 3, 0.3, 1)
	want := leastSquares(t, pr.cols, pr.y)
	// The first two points end before the working set is complete.
	pr.opts.K, pr.opts.Lambda2 = []int{0, 1, 2}, []float64{0}
	for range 2 {
		results, err := GridSolve(context.Background(), pr.matrix(), pr.y, pr.opts)
		if err != nil || len(results) != 3 {
			t.Fatal(len(results), err)
		}
		for _, r := range results {
			if !(math.Abs(r.FullRSS-want) < 1e-10*want) || r.FullRank != independent {
				t.Errorf("%d columns, k = %d: %v at the rank %d, not %v", len(pr.cols), r.K, r.FullRSS, r.FullRank, want)
			}
		}
		pr.cols = append(pr.cols, floats.AddTo(make([]float64, len(pr.y)), pr.cols[0], pr.cols[1]))
	}
}

func TestStoppedSearchStillHasTheFitOnAllColumns(t *testing.T) {
	pr := planted(seeded(4), 200, 150, 30, 0.5, 3)
	want := leastSquares(t, pr.cols, pr.y)
	ctx, stop := context.WithCancel(context.Background())
	defer stop()
	pr.opts.K, pr.opts.Lambda2 = []int{20}, []float64{0}
	pr.opts.Progress = func(now Progress) {
		if now.Nodes > 0 {
			stop()
		}
	}
	r, err := Solve(ctx, pr.matrix(), pr.y, pr.opts)
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != Interrupted || !(math.Abs(r.FullRSS-want) < 1e-10*want) {
		t.Errorf("%v with %v, not %v", r.Status, r.FullRSS, want)
	}
}

func TestEasySearchWithARidgeDoesNotPayForTheFitOnAllColumns(t *testing.T) {
	pr := planted(seeded(4), 1000, 300, 3, 0, 0.3)
	pr.opts.K = []int{3}
	if r := pr.solve(t); r.Status != Optimal || !math.IsNaN(r.FullRSS) {
		t.Errorf("%v with %v", r.Status, r.FullRSS)
	}
}
