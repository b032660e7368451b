package summary

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"l0bnb/core/double"
	"l0bnb/core/matrix"
	"l0bnb/core/rounding"
)

// exactly returns the weighted means of some columns, and the inner products of the centred ones, in 32 digits.
func exactly(cols [][]float64, weights []float64) (means []double.Float, products [][]double.Float) {
	var centred, weighted [][]double.Float
	for _, col := range cols {
		var sum, total double.Float
		for i, value := range col {
			sum, total = sum.Add(double.Of(value).Mul(double.Of(weights[i]))), total.Add(double.Of(weights[i]))
		}
		mean, plain, heavy := sum.Div(total), make([]double.Float, len(col)), make([]double.Float, len(col))
		for i, value := range col {
			plain[i] = double.Of(value).Sub(mean)
			heavy[i] = plain[i].Mul(double.Of(weights[i]))
		}
		means, centred, weighted = append(means, mean), append(centred, plain), append(weighted, heavy)
	}
	for _, a := range centred {
		var row []double.Float
		for _, b := range weighted {
			row = append(row, double.Dot(a, b))
		}
		products = append(products, row)
	}
	return means, products
}

func TestASummaryHasTheMeansAndProductsOfItsRows(t *testing.T) {
	const n, p = 70_001, 6
	for _, dependent := range []bool{false, true} {
		rng, cols, weights := rand.New(rand.NewPCG(1, 2)), make([][]float64, p+1), make([]float64, n)
		for i := range n {
			dummy, drift := float64(rng.IntN(2)), float64(i/20_000)
			row := []float64{1e6 + rng.NormFloat64(), dummy, drift, 1e-30 * rng.NormFloat64(), rng.ExpFloat64(), rng.Float64(), dummy + rng.NormFloat64()}
			if weights[i] = float64(rng.IntN(3)) * min(1, float64(i/600)); dependent {
				row[5] = 1 - dummy
			}
			for col, value := range row {
				cols[col] = append(cols[col], value)
			}
		}
		made, err := Rows{X: matrix.NewDense(slices.Concat(cols...), 0, n, p, 1, n), Y: cols[p], Weights: weights}.Reduce(false)
		if err != nil || len(made.Numbers()) != Length(p) {
			t.Fatal(err)
		}
		s, _ := Read(made.Numbers())
		means, products := exactly(cols, weights)
		for a := range cols {
			if off := s.means[a].Sub(means[a]).Hi; math.Abs(off) > rounding.Summary/4*math.Sqrt(products[a][a].Hi/s.Weight) {
				t.Errorf("the mean of column %d is off by %g", a, off)
			}
			for b := range a + 1 {
				off := products[a][b]
				for i, value := range s.Row(b) {
					off = off.Sub(double.Of(value).Mul(double.Of(s.Row(a)[i])))
				}
				if share := math.Abs(off.Hi) / math.Sqrt(products[a][a].Hi*products[b][b].Hi); share > rounding.Summary/2 {
					t.Errorf("the product of columns %d and %d is off by %.1f ε", a, b, share/rounding.Epsilon)
				}
			}
		}
		// Inner products alone would leave the root of their error.
		if left := s.Row(5)[5] / math.Sqrt(products[5][5].Hi); dependent && left > rounding.Summary/4 {
			t.Errorf("a dependent column is %.1f ε from the others", left/rounding.Epsilon)
		}
	}
}

func TestBadRowsAreNamed(t *testing.T) {
	for words, spoil := range map[string]func(x []float64, r *Rows){
		"X has a NaN (missing value) at row 2, column 1": func(x []float64, _ *Rows) { x[5] = math.NaN() },
		"X has an infinity at row 0, column 0":           func(x []float64, r *Rows) { x[0], r.Weights = math.Inf(1), []float64{0, 1, 1} },
		"y has a NaN (missing value) at row 1":           func(_ []float64, r *Rows) { r.Y[1] = math.NaN() },
		"3 rows but offset has 1":                        func(_ []float64, r *Rows) { r.Offset = []float64{1} },
		"not negative, but is -1 at row 2":               func(_ []float64, r *Rows) { r.Weights = []float64{1, 1, -1} },
		"zero in every row":                              func(_ []float64, r *Rows) { r.Weights = []float64{0, 0, 0} },
		"column 0 has values that are too extreme":       func(x []float64, _ *Rows) { x[1] = 1e200 },
		"column 1 has values that are too extreme":       func(x []float64, _ *Rows) { x[3], x[4], x[5] = 0, 1e-200, 0 },
	} {
		x := []float64{1, 2, 4, 3, 1, 2}
		r := Rows{X: matrix.NewDense(x, 0, 3, 2, 1, 3), Y: []float64{1, 0, 2}}
		spoil(x, &r)
		s, err := r.Reduce(true)
		if err == nil {
			_, _, err = s.Problem(r.X, true)
		}
		if err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("wanted an error with %q, and got %v", words, err)
		}
	}
}

func TestNumbersThatAreNoSummaryAreRefused(t *testing.T) {
	good := empty(3).Numbers()
	with := func(at int, value float64) []float64 { return slices.Concat(good[:at], []float64{value}, good[at+1:]) }
	for i, numbers := range [][]float64{
		{1}, good[:len(good)-1], with(0, 1), with(1, 1e9), with(1, math.NaN()), with(2, -1), append(empty(4).Numbers(), good...),
	} {
		if _, err := Read(numbers); err == nil {
			t.Errorf("case %d was read", i)
		}
	}
}
