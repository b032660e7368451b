// Package hostile makes seeded problems of the kinds that break solvers, and judges answers to them
// in 320-bit arithmetic. Only tests import it, and it shares no numerics with the solver.
package hostile

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"l0bnb/core/matrix"
)

// Storage is how X is handed to the solver.
type Storage int

// The storages.
const (
	ColumnMajor Storage = iota
	RowMajor
	Float32
	Sparse
)

// Problem is data with the options that define the best model.
type Problem struct {
	Seed    int
	Kind    string
	Storage Storage

	Cols       [][]float64
	Y, Weights []float64
	Family     Family
	Offset     []float64 // nil for Gaussian

	Lambda0, Lambda2, BigM float64
	K                      int // or -1
	Intercept, Normalize   bool
	Include, Exclude       []int
	Lower, Upper           []float64

	// Listed, if positive, lets the oracle seek rivals among only so many of the cheapest subsets.
	Listed int
}

// New returns the problem of a seed. All its subsets can be tried.
func New(seed int) *Problem {
	g := generator{rand.New(rand.NewPCG(uint64(seed), 10))}
	pr := &Problem{Seed: seed}
	most := g.data(pr)
	g.units(pr)
	g.weights(pr)
	g.storage(pr)
	g.penalties(pr, most)
	g.bounds(pr)
	return pr
}

// Matrix returns X in the problem's storage.
func (pr *Problem) Matrix() matrix.Matrix {
	n, p, data := len(pr.Y), len(pr.Cols), slices.Concat(pr.Cols...)
	switch pr.Storage {
	case RowMajor:
		for at := range data {
			data[at] = pr.Cols[at%p][at/p]
		}
		return matrix.NewDense(data, 0, n, p, p, 1)
	case Float32:
		narrow := make([]float32, len(data))
		for at, value := range data {
			narrow[at] = float32(value)
		}
		return matrix.NewDense(narrow, 0, n, p, 1, n)
	case Sparse:
		starts, rows, values := []int32{0}, []int32{}, []float64{}
		for at, value := range data {
			if value != 0 {
				rows, values = append(rows, int32(at%n)), append(values, value)
			}
			if at%n == n-1 {
				starts = append(starts, int32(len(rows)))
			}
		}
		x, err := matrix.NewCSC(n, starts, rows, values)
		if err != nil {
			panic(err)
		}
		return x
	default:
		return matrix.NewDense(data, 0, n, p, 1, n)
	}
}

func (pr *Problem) String() string {
	short := func(bounds []float64) string { return fmt.Sprintf("%.3g", bounds[:min(len(bounds), 12)]) }
	return fmt.Sprintf("seed %d (%s, %d×%d, storage %d, λ0=%.3g λ2=%.3g k=%d M=%.3g intercept=%v normalize=%v "+
		"include=%v exclude=%v lower=%s upper=%s weighted=%v offset=%v)",
		pr.Seed, pr.Kind, len(pr.Y), len(pr.Cols), pr.Storage, pr.Lambda0, pr.Lambda2, pr.K, pr.BigM, pr.Intercept,
		pr.Normalize, pr.Include, pr.Exclude, short(pr.Lower), short(pr.Upper), pr.Weights != nil, pr.Offset != nil)
}

// Box returns a column's bounds in the user's units.
func (pr *Problem) Box(col int) (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if slices.Contains(pr.Exclude, col) {
		return 0, 0
	}
	if pr.Lower != nil {
		lower = pr.Lower[col%len(pr.Lower)]
	}
	if pr.Upper != nil {
		upper = pr.Upper[col%len(pr.Upper)]
	}
	return lower, upper
}

func (pr *Problem) weight(row int) float64 {
	if pr.Weights == nil {
		return 1
	}
	return pr.Weights[row]
}
