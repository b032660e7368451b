package cd

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"l0bnb/core"
)

// certifiedAt returns a relaxation whose last node is the root, certified at a price with no descent from
// start. The first column is y, and its coefficient is at most 2.
func certifiedAt(t *testing.T, problem core.Problem, start *Point, price float64) (r *Relaxation, data []float64) {
	t.Helper()
	set, data := wideSet(t, rand.New(rand.NewPCG(3, 4)), 30, 8)
	set.Problem = problem
	if err := set.Fill(); err != nil {
		t.Fatal(err)
	}
	set.At(0).Upper = 2
	r = NewRelaxation(set, 0)
	r.Reset()
	if err := r.load(Subproblem{Start: start}); err != nil {
		t.Fatal(err)
	}
	r.estimateOnWorkingSet()
	if err := r.certify(dualBound{math.Inf(-1), price}, 0); err != nil {
		t.Fatal(err)
	}
	return r, data
}

// A price far above ‖y‖² is taken off the bound and added again for the child, and rounds both times.
func TestHugePriceDoesNotRoundAChildsBoundUp(t *testing.T) {
	const n, lambda2 = 30, 1e4
	checked := 0
	for price := 1e9; price < 1e18; price *= 1.7 {
		r, data := certifiedAt(t, core.Problem{Lambda2: lambda2, BigM: math.Inf(1), Room: 1}, nil, price)
		yy := floats.Dot(data[:n], data[:n])
		var found Fixing
		r.Fix(&found, yy/4)
		for _, col := range found.Out {
			x := data[int(col)*n:][:n]
			u := floats.Dot(x, data[:n])
			if cost := yy/2 - u*u/(2*floats.Dot(x, x)+4*lambda2); found.OutBound > cost {
				t.Errorf("at the price %g, column %d costs %v and has the bound %v", price, col, cost, found.OutBound)
			}
			checked++
		}
	}
	if checked == 0 {
		t.Error("no column was fixed")
	}
}

func TestInfiniteCertificateFixesNothing(t *testing.T) {
	const lambda0 = 0.1
	// The column is at its bound and pulled toward the open side, so its charge is infinite too.
	overshot := &Point{Cols: []int32{0}, Coef: []float64{2}}
	r, _ := certifiedAt(t, core.Problem{Lambda0: lambda0, BigM: math.Inf(1), Room: core.Unlimited}, overshot, lambda0)
	if !math.IsInf(r.proof.bound, -1) {
		t.Fatalf("columns with no ridge and no box leave the bound %v", r.proof.bound)
	}
	var found Fixing
	if r.Fix(&found, 1); len(found.In)+len(found.Out) > 0 || r.LeastRise() != 0 {
		t.Errorf("%+v, and each column adds %v", found, r.LeastRise())
	}
}
