package bnb

import (
	"context"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
)

// wampler returns a quintic at x = 0, …, 20, as in NIST's Wampler sets. Its noise is made of sixth
// differences, which are orthogonal to every quintic, so the least-squares coefficients stay the same.
func wampler(coef [6]float64, divisor, noise float64) *problem {
	pr := &problem{cols: make([][]float64, 5), y: make([]float64, 21), opts: DefaultOptions()}
	for x := range pr.y {
		for power, c := range coef {
			value := math.Pow(float64(x), float64(power))
			if pr.y[x] += c * value; power > 0 {
				pr.cols[power-1] = append(pr.cols[power-1], value)
			}
		}
		pr.y[x] /= divisor
	}
	rng := seeded(12)
	for first := range 15 {
		floats.AddScaled(pr.y[first:first+7], noise*float64(rng.IntN(19)-9), []float64{1, -6, 15, -20, 15, -6, 1})
	}
	pr.opts.K, pr.opts.Lambda2, pr.opts.Include = []int{5}, []float64{0}, []int{0, 1, 2, 3, 4}
	return pr
}

func TestWamplerPolynomialsGetTheirCoefficients(t *testing.T) {
	ones := [6]float64{1, 1, 1, 1, 1, 1}
	for name, c := range map[string]struct {
		coef                   [6]float64
		divisor, noise, digits float64
	}{
		"Wampler 1": {ones, 1, 0, 14},
		// Rounding y to float64 leaves no more digits.
		"Wampler 2":      {[6]float64{1e5, 1e4, 1e3, 100, 10, 1}, 1e5, 0, 13},
		"like Wampler 3": {ones, 1, 10, 14},
		"like Wampler 4": {ones, 1, 1e3, 14},
		"like Wampler 5": {ones, 1, 1e5, 14},
	} {
		r := wampler(c.coef, c.divisor, c.noise).solve(t)
		if len(r.Coef) != 5 || r.Status != Optimal {
			t.Fatalf("%s: %v with %v", name, r.Status, r.Coef)
		}
		for power, got := range append([]float64{r.Intercept}, r.Coef...) {
			if want := c.coef[power] / c.divisor; !(math.Abs(got-want) <= math.Pow(10, -c.digits)*want) {
				t.Errorf("%s: power %d has the coefficient %v, not %v", name, power, got, want)
			}
		}
	}
}

func TestCoefficientBeyondFloat64IsAnError(t *testing.T) {
	for _, unit := range []float64{1e200, 1e-200} {
		pr := planted(seeded(1), 3000, 4, 2, 0, 1)
		floats.Scale(unit, pr.y)
		floats.Scale(1/unit, pr.cols[2])
		pr.opts.K = []int{4}
		r, err := Solve(context.Background(), pr.matrix(), pr.y, pr.opts)
		if err == nil || !strings.Contains(err.Error(), "coefficient of column 2 is too extreme") {
			t.Errorf("y in units of %g: %+v, %v", unit, r, err)
		}
	}
}
