package digest

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"l0bnb/core/matrix"
	"l0bnb/core/parallel"
)

func of(t *testing.T, x matrix.Matrix, threads int) uint64 {
	t.Helper()
	crew := &parallel.Crew{Threads: threads, Stopped: func() bool { return false }}
	defer crew.Dismiss()
	digest, err := Matrix(x, crew)
	if err != nil {
		t.Fatal(err)
	}
	return digest
}

func TestTheDigestIsThePolynomialOfTheRowsInAnyStorage(t *testing.T) {
	for _, shape := range [][2]int{{1, 1}, {2100, 35}, {7, 4200}} {
		n, p, rng := shape[0], shape[1], rand.New(rand.NewPCG(1, 2))
		byColumn, byRow, sums := make([]float64, n*p), make([]float32, n*p), make([]uint64, n)
		starts, rows, values := []int32{0}, []int32{}, []float64{}
		for col := range p {
			for row := range n {
				value := float64(rng.IntN(5) - 2)
				if byColumn[col*n+row], byRow[row*p+col] = value, -float32(-value+0); value != 0 { // its zeros are negative
					sums[row] += mix(math.Float64bits(value)^key(col)) - mix(key(col))
				}
				if value != 0 || row%3 == 0 {
					rows, values = append(rows, int32(row)), append(values, value)
				}
			}
			starts = append(starts, int32(len(rows)))
		}
		want := new(big.Int)
		for _, sum := range sums {
			want.Mod(want.Add(want.Mul(want, big.NewInt(base)), new(big.Int).SetUint64(sum)), big.NewInt(prime))
		}
		sparse, _ := matrix.NewCSC(n, starts, rows, values)
		for i, x := range []matrix.Matrix{matrix.NewDense(byColumn, 0, n, p, 1, n), matrix.NewDense(byRow, 0, n, p, p, 1), sparse} {
			if got := of(t, x, 1+i); got != want.Uint64() {
				t.Errorf("storage %d of %v has the digest %x, not %x", i, shape, got, want)
			}
		}
		if top := n / 3; top > 0 {
			above, below := matrix.NewDense(byColumn, 0, top, p, 1, n), matrix.NewDense(byColumn, top, n-top, p, 1, n)
			if got := Join(of(t, above, 1), of(t, below, 1), n-top); got != want.Uint64() {
				t.Errorf("two bands of %v join to %x, not %x", shape, got, want)
			}
		}
	}
}

func TestASmallChangeChangesTheDigest(t *testing.T) {
	seen := map[uint64]bool{}
	for _, values := range [][]float64{
		{1, 2, 3, 4}, {2, 1, 4, 3}, {3, 4, 1, 2}, {1, 3, 2, 4}, {-1, -2, 3, 4}, {1, 2, 3, math.Nextafter(4, 5)}, {1, 2, 3, 0}, {0, 0, 0, 0},
	} {
		digest := of(t, matrix.NewDense(values, 0, 2, 2, 1, 2), 1)
		if seen[digest] {
			t.Errorf("%v has the digest of another matrix", values)
		}
		seen[digest] = true
	}
}

func TestAStopEndsTheDigest(t *testing.T) {
	huge := matrix.NewDense([]float64{1}, 0, 1000, matrix.MaxDim, 0, 0)
	if _, err := Matrix(huge, &parallel.Crew{Threads: 1, Stopped: func() bool { return true }}); !errors.Is(err, parallel.ErrStopped) {
		t.Errorf("the error is %v", err)
	}
}
