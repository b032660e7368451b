package design

import (
	"math"
	"math/rand/v2"
	"sync"
	"testing"

	"gonum.org/v1/gonum/floats"

	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

const rows, columns = 37, 4000

// awkward returns columns that are nearly tied, badly scaled, offset or dominated by one value.
func awkward(rng *rand.Rand) (data, y []float64) {
	data, y = make([]float64, rows*columns), make([]float64, rows)
	for i := range y {
		y[i] = rng.NormFloat64()
	}
	for j := range columns {
		col := data[j*rows:][:rows]
		for i := range col {
			col[i] = rng.NormFloat64()
		}
		switch j % 8 {
		case 1:
			floats.AddScaledTo(col, data[:rows], 1e-6, col)
		case 2:
			floats.Scale(math.Pow(10, float64(rng.IntN(9)-6)), col)
		case 3:
			floats.AddConst(1e3, col)
		case 4:
			col[rng.IntN(rows)] = 300
		case 5:
			floats.Add(col, y)
		case 6:
			clear(col[rng.IntN(rows):])
		}
	}
	return data, y
}

func asSparse(t *testing.T, data []float64) matrix.Matrix {
	starts, at, values := []int64{0}, []int64{}, []float64{}
	for i, value := range data {
		if value != 0 {
			at, values = append(at, int64(i%rows)), append(values, value)
		}
		if i%rows == rows-1 {
			starts = append(starts, int64(len(at)))
		}
	}
	x, err := matrix.NewCSC(rows, starts, at, values)
	if err != nil {
		t.Fatal(err)
	}
	return x
}

func standardised(raw []float64, normalize bool) []float64 {
	col := append([]float64{}, raw...)
	for range 2 {
		floats.AddConst(-floats.Sum(col)/rows, col)
	}
	if norm := floats.Norm(col, 2); normalize && norm > 0 {
		floats.Scale(1/norm, col)
	}
	return col
}

func TestScanReportsEveryColumnAboveTheLimitWithinItsSlack(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	data, y := awkward(rng)
	dense := matrix.NewDense(data, 0, rows, columns, 1, rows)
	for name, c := range map[string]struct {
		x matrix.Matrix
		Settings
	}{
		"screened":     {dense, Settings{Normalize: true, Sketch: true, Screening: true, SketchBytes: 1e9}},
		"half stored":  {dense, Settings{Normalize: true, Sketch: true, SketchBytes: rows * columns}},
		"not scaled":   {dense, Settings{Sketch: true, Screening: true}},
		"float64":      {dense, Settings{Normalize: true}},
		"sparse":       {asSparse(t, data), Settings{Normalize: true}},
		"sparse units": {asSparse(t, data), Settings{}},
	} {
		arena := &memory.Arena{Limit: 1e9}
		c.Centre = true
		d, err := New(c.x, y, c.Settings, arena, &parallel.Crew{Threads: 2, Stopped: func() bool { return false }})
		if err != nil || d.Survey() != nil {
			t.Fatal(name, err)
		}
		var x [][]float64
		for j := range columns {
			x = append(x, standardised(data[j*rows:][:rows], c.Normalize))
		}
		// The residuals drift, so that screening both skips columns and renews its reference.
		residual := standardised(y, true)
		for pass := range 12 {
			probes := make([]Probe, 1+pass%3*9)
			for i := range probes {
				floats.AddScaled(residual, 0.02*rng.NormFloat64(), standardised(x[rng.IntN(columns)], true))
				// Column 0 and its near twins sit right at the limit.
				limit := math.Abs(floats.Dot(x[pass%2*5], residual)) * (1 - 1e-9)
				probes[i] = Probe{append([]float64{}, residual...), limit}
			}
			checkScan(t, name, d, x, probes)
		}
		arena.Release()
	}
}

func checkScan(t *testing.T, name string, d *Design, x [][]float64, probes []Probe) {
	var heard sync.Map
	err := d.Scan(probes, func(_, probe, col int, u, slack float64) float64 {
		heard.Store([2]int{probe, col}, true)
		if exact := floats.Dot(x[col], probes[probe].Residual); math.Abs(u-exact) > slack+1e-14*floats.Norm(x[col], 2) {
			t.Errorf("%s: column %d has u = %v, which is not within %v of %v", name, col, exact, slack, u)
		}
		return probes[probe].Limit
	})
	if err != nil {
		t.Fatal(err)
	}
	for i, probe := range probes {
		for col := range x {
			if _, ok := heard.Load([2]int{i, col}); !ok && math.Abs(floats.Dot(x[col], probe.Residual)) > probe.Limit {
				t.Errorf("%s: column %d is above the limit and was not reported", name, col)
			}
		}
	}
}

func TestProbeThatIsNotANumberHidesNoColumnFromOthers(t *testing.T) {
	data, y := awkward(rand.New(rand.NewPCG(1, 2)))
	arena := &memory.Arena{Limit: 1e9}
	defer arena.Release()
	d, err := New(matrix.NewDense(data, 0, rows, columns, 1, rows), y,
		Settings{Centre: true, Normalize: true, Sketch: true, Screening: true, SketchBytes: 1e9},
		arena, &parallel.Crew{Threads: 1, Stopped: func() bool { return false }})
	if err != nil || d.Survey() != nil {
		t.Fatal(err)
	}
	overflowed := standardised(y, true)
	overflowed[0] = math.Inf(1)
	sound := Probe{standardised(y, true), 0.5}
	for _, broken := range []Probe{{sound.Residual, math.NaN()}, {overflowed, 0.5}, {overflowed, math.Inf(1)}} {
		// Passes with a limit of zero read all of X, so the broken residual also becomes the reference.
		for _, sound.Limit = range []float64{0.5, 0, 0, 0.5} {
			probes, heard := []Probe{broken, sound}, make([]bool, columns)
			err := d.Scan(probes, func(_, probe, col int, _, _ float64) float64 {
				heard[col] = heard[col] || probe == 1
				return probes[probe].Limit
			})
			for col := range columns {
				if u := floats.Dot(standardised(data[col*rows:][:rows], true), sound.Residual); err != nil || (math.Abs(u) > sound.Limit && !heard[col]) {
					t.Fatalf("beside the limit %v, column %d has u = %v and was not reported: %v", broken.Limit, col, u, err)
				}
			}
		}
	}
}
