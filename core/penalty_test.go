package core

import (
	"math"
	"math/rand/v2"
	"testing"
)

// eachPenalty tries both regimes, one-sided boxes and no ridge. grid covers the box finely.
func eachPenalty(check func(p Penalty, price, u float64, grid []float64)) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		p := Penalty{[]float64{0, 0.1, 2}[rng.IntN(3)], -float64(rng.IntN(3)), float64(rng.IntN(4))}
		var grid []float64
		for step := p.Lower * 2000; step <= p.Upper*2000; step++ {
			grid = append(grid, step/2000)
		}
		check(p, rng.Float64(), 3*rng.NormFloat64(), grid)
	}
}

func highest(grid []float64, f func(b float64) float64) float64 {
	best := math.Inf(-1)
	for _, b := range grid {
		best = max(best, f(b))
	}
	return best
}

func TestGainIsTheConjugateOfThePenalty(t *testing.T) {
	eachPenalty(func(p Penalty, _, u float64, grid []float64) {
		if want := highest(grid, func(b float64) float64 { return u*b - p.Ridge*b*b }); math.Abs(p.Gain(u)-want) > 1e-6 {
			t.Errorf("%+v at %v gains %v, not %v", p, u, p.Gain(u), want)
		}
	})
}

func TestRelaxationHasTheConjugateOfThePricedPenalty(t *testing.T) {
	eachPenalty(func(p Penalty, price, u float64, grid []float64) {
		relaxed := p.Relaxed(price)
		got := highest(grid, func(b float64) float64 { return u*b - relaxed.Value(b) })
		if want := max(0, p.Gain(u)-price); math.Abs(got-want) > 1e-6 {
			t.Errorf("%+v at price %v and u = %v gives %v, not %v", p, price, u, got, want)
		}
	})
}

func TestProxIsTheMinimum(t *testing.T) {
	eachPenalty(func(p Penalty, price, u float64, grid []float64) {
		for _, e := range []Envelope{p.Fixed(), p.Relaxed(price)} {
			saving := func(b float64) float64 { return u*b - 0.35*b*b - e.Value(b) }
			if b := e.Prox(u, 0.7); b < p.Lower || b > p.Upper || saving(b) < highest(grid, saving)-1e-12 {
				t.Errorf("%+v pulled by %v goes to %v", e, u, b)
			}
		}
	})
}

func TestThresholdIsWhereTheGainReachesThePrice(t *testing.T) {
	eachPenalty(func(p Penalty, price, _ float64, _ []float64) {
		if u := p.Threshold(price); !p.Closed() && math.Abs(max(p.Gain(u), p.Gain(-u))-price) > 1e-12 {
			t.Errorf("%+v at price %v has the threshold %v", p, price, u)
		}
	})
}
