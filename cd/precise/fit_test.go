package precise

import (
	"errors"
	"math"
	"math/bits"
	"slices"
	"testing"

	"l0bnb/core"
	"l0bnb/core/design"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

const rows = 2 * band

// mix returns Σ weights[i]·w(i+1) plus an offset, where the w are Walsh functions: centred, orthogonal,
// and of the squared norm rows.
func mix(weights ...float64) []float64 {
	values := slices.Repeat([]float64{7}, rows)
	for row := range values {
		for i, weight := range weights {
			values[row] += weight * float64(1-2*(bits.OnesCount(uint(row&((i+1)<<6)))%2))
		}
	}
	return values
}

func centred(t *testing.T, cols [][]float64, y []float64) *design.Design {
	t.Helper()
	arena, crew := &memory.Arena{Limit: 1 << 30}, &parallel.Crew{Threads: 1, Stopped: func() bool { return false }}
	t.Cleanup(arena.Release)
	d, err := design.New(matrix.NewDense(slices.Concat(cols...), 0, rows, len(cols), 1, rows), y, design.Settings{Centre: true}, arena, crew)
	if err == nil {
		err = d.Survey()
	}
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func TestFitAgreesWithTheFormulaForOrthogonalParts(t *testing.T) {
	const tiny = 0x1p-36
	inf := math.Inf(1)
	free := core.Penalty{Lower: -inf, Upper: inf}
	for name, c := range map[string]struct {
		second  []float64 // the first column is w1, and y is 3·w1 − 2·w2 + w3
		penalty core.Penalty
		guess   float64
		coef    [2]float64
		squares float64 // twice the loss, for each row
		rank    int
	}{
		"plain":              {mix(0, 1), free, 0, [2]float64{3, -2}, 1, 2},
		"ridge":              {mix(0, 1), core.Penalty{Ridge: rows / 2, Lower: -inf, Upper: inf}, 0, [2]float64{1.5, -1}, 7.5, 2},
		"one side":           {mix(0, 1), core.Penalty{Upper: inf}, 0, [2]float64{3, 0}, 5, 1},
		"box":                {mix(0, 1), core.Penalty{Lower: -1, Upper: 2}, 0, [2]float64{2, -1}, 3, 0},
		"wrong guess":        {mix(0, 1), core.Penalty{Lower: -5, Upper: 5}, 5, [2]float64{3, -2}, 1, 2},
		"eleven digits":      {mix(1, tiny), free, 0, [2]float64{3 + 2/tiny, -2 / tiny}, 1, 2},
		"copy":               {mix(2), free, 0, [2]float64{3, 0}, 5, 1},
		"copy shares a load": {mix(1), core.Penalty{Upper: 2}, 1, [2]float64{2, 1}, 5, 1},
	} {
		d := centred(t, [][]float64{mix(1), c.second}, mix(3, -2, 1))
		triangle, err := Factor(d, 0, []int32{0, 1})
		if err != nil {
			t.Fatal(err)
		}
		fit, ok := triangle.Fit([]Term{{0, c.penalty, c.guess}, {1, c.penalty, c.guess}}, d.Crew.Stopped)
		if !ok {
			t.Fatal(name, "did not end")
		}
		// Loss allows for rounding the coefficients to float64, which shows where they are huge.
		if loss := c.squares * rows / 2; fit.Rank != c.rank || !(fit.Bound <= loss && fit.Bound > loss*(1-1e-11)) ||
			!(fit.Loss >= loss && fit.Loss < loss*(1+1e-7)) {
			t.Errorf("%s: %+v, but the loss is %v at the rank %d", name, fit, loss, c.rank)
		}
		for i, want := range c.coef {
			if !(math.Abs(fit.Coef[i].Hi-want) <= 1e-15*math.Abs(want)) {
				t.Errorf("%s: coefficient %d is %v, not %v", name, i, fit.Coef[i].Hi, want)
			}
		}
	}
}

func TestStopEndsAFactorisation(t *testing.T) {
	d := centred(t, [][]float64{mix(1)}, mix(1, 1))
	d.Crew.Stopped = func() bool { return true }
	if _, err := Factor(d, 0, []int32{0}); !errors.Is(err, parallel.ErrStopped) {
		t.Error(err)
	}
}
