package bnb

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"gonum.org/v1/gonum/floats"

	"l0bnb/bnb/bound"
	"l0bnb/bnb/lever"
)

// dualBound recomputes a closed leaf's bound over all columns, from the formula and in plain float64.
func (o *oracle) dualBound(c bound.Claim) float64 {
	beta, in, out := make([]float64, len(o.x)), map[int]bool{}, map[int]bool{}
	for i, col := range c.Dual.Cols {
		beta[col] = c.Dual.Coef[i]
	}
	if c.Alive != nil {
		for j := range o.x {
			out[j] = true
		}
		for _, col := range c.Alive {
			out[int(col)] = false
		}
	}
	residual := o.residual(beta)
	bound := floats.Dot(residual, o.response) - floats.Dot(residual, residual)/2
	for d := c.Decisions; d != nil; d = d.Earlier {
		if in[int(d.Col)], out[int(d.Col)] = d.In, !d.In; d.In {
			bound += o.lambda0
		}
	}
	for _, j := range o.opts.Include {
		in[j], out[j] = true, false
	}
	room, free := o.k, []float64{}
	for j, x := range o.x {
		u := floats.Dot(x, residual)
		b := max(o.lower[j], min(o.upper[j], u/(2*o.lambda2)))
		switch gain := u*b - o.lambda2*b*b; {
		case in[j]:
			bound, room = bound-gain, room-1
		case !out[j] && gain > o.lambda0:
			free = append(free, gain-o.lambda0)
		}
	}
	slices.Sort(free)
	return bound - floats.Sum(free[max(0, len(free)-room):])
}

// widerProblem has too many columns to enumerate, many of them nearly tied or badly scaled.
func widerProblem(seed int) *problem {
	rng := rand.New(rand.NewPCG(uint64(seed), 2))
	pr := planted(rng, pick(rng, 41, 80), 200+rng.IntN(300), 4, pick(rng, 0, 0.5), 1)
	o := &pr.opts
	o.Normalize, o.Lambda2, o.GapTol = rng.IntN(4) > 0, []float64{pick(rng, 0.05, 0.3)}, pick(rng, 1e-6, 0.01)
	o.Lambda0, o.BigM, o.NodeLimit = []float64{0.015}, pick(rng, math.Inf(1), 0.5), 400
	for _, col := range pr.cols {
		twin, unit := pick(rng, pr.cols...), pick(rng, 1e-3, 0.3, 2)
		switch rng.IntN(10) {
		case 0:
			floats.AddScaledTo(col, twin, 1e-5, col)
		case 1:
			floats.Scale(unit, col)
		case 2:
			col[rng.IntN(len(col))] *= 30
		}
	}
	if !o.Normalize {
		o.Lambda0, o.Lambda2 = []float64{4}, []float64{20}
	}
	if rng.IntN(3) == 0 {
		o.Lambda0, o.K = nil, []int{4}
	}
	if rng.IntN(3) == 0 {
		o.Lower, o.Include, o.Exclude = []float64{0}, []int{7}, []int{1, 2, 3}
	}
	if rng.IntN(3) == 0 {
		for range pr.y {
			o.SampleWeight = append(o.SampleWeight, pick(rng, 0, 1, 2.0))
		}
	}
	return pr
}

func TestEveryClosedLeafHoldsOverAllColumns(t *testing.T) {
	var audited atomic.Int64
	t.Cleanup(func() {
		if audited.Load() < int64(howMany(1000)) {
			t.Errorf("only %d leaves were audited", audited.Load())
		}
	})
	for seed := range howMany(40) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			t.Parallel()
			pr := widerProblem(seed)
			truth := newOracle(pr)
			var bounds, objectives []float64
			for _, tuning := range []lever.Tuning{{}, {Tiny: true}, {Capacity: 90}, {Eager: true}, {Off: []lever.Lever{lever.Sketch, lever.Newton}}} {
				pr.opts.tuning = tuning
				pr.opts.audit = func(c bound.Claim) {
					if c.Dual == nil {
						return
					}
					audited.Add(1)
					if bound := truth.dualBound(c); c.Bound > bound+truth.rounding() {
						t.Errorf("%v: a leaf was closed at %v, but its residual proves only %v", pr, c.Bound, bound)
					}
				}
				x := pr.matrix()
				if seed%4 == 0 {
					x = pr.sparse(t)
				}
				result := pr.solveOn(t, x)
				bounds, objectives = append(bounds, result.LowerBound), append(objectives, truth.objectiveOf(result))
			}
			if slices.Max(bounds) > slices.Min(objectives)+truth.rounding() {
				t.Errorf("%v: the bounds %v pass the objectives %v", pr, bounds, objectives)
			}
		})
	}
}
