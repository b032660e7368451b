// Package digest sums values up in 61 bits, to tell one problem from another. It guards against accidents, not
// against forgery. Stored checkpoints hold these digests, so they may never change.
//
// A row's hash is a sum over its columns to which a zero adds nothing, and a digest is a polynomial in those hashes.
// So it does not depend on how the values are stored or in what order they are read, and digests of bands of rows
// can be joined.
package digest

import (
	"math"
	"math/bits"
	"sync/atomic"

	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

const (
	prime = 1<<61 - 1
	base  = 0x0b7e151628aed2a6 // the digits of e
)

// mix is the finaliser of SplitMix64, which is one to one.
func mix(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func key(col int) uint64 { return mix(uint64(col+1) * 0x9e3779b97f4a7c15) }

// cell adds zero to a value, which turns −0 into 0.
func cell(value float64, key uint64) uint64 { return mix(math.Float64bits(value+0) ^ key) }

func times(a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	return (high<<3 | low>>61 + low&prime) % prime
}

func extend(digest, row uint64) uint64 { return (times(digest, base) + row%prime) % prime }

// Join returns the digest of some rows and so many more below them.
func Join(above, below uint64, rowsBelow int) uint64 {
	for power := uint64(base); rowsBelow > 0; power, rowsBelow = times(power, power), rowsBelow/2 {
		if rowsBelow%2 == 1 {
			above = times(above, power)
		}
	}
	return (above + below) % prime
}

// Vector returns that of a single column.
func Vector(values []float64) uint64 { return column(values, 0) }

// Weights is Vector for values that are all one where there are none.
func Weights(values []float64) uint64 { return column(values, 1) }

func column(values []float64, none float64) (digest uint64) {
	k := key(0)
	for _, value := range values {
		digest = extend(digest, cell(value, k)-cell(none, k))
	}
	return digest
}

// Matrix reads all of x on the crew.
func Matrix(x matrix.Matrix, crew *parallel.Crew) (digest uint64, err error) {
	n, _ := x.Dims()
	if err := memory.Reserve("the digest of X", 8*int64(n)); err != nil {
		return 0, err
	}
	rows := make([]atomic.Uint64, n)
	if sparse, ok := matrix.Unnamed(x).(matrix.Sparse); ok {
		err = addSparse(rows, sparse, crew)
	} else {
		err = addDense(rows, x, crew)
	}
	for i := range rows {
		digest = extend(digest, rows[i].Load())
	}
	return digest, err
}

func addSparse(rows []atomic.Uint64, x matrix.Sparse, crew *parallel.Crew) error {
	_, p := x.Dims()
	return crew.Split(p, max(1, int(int64(p)<<22/max(1, x.Bytes()))), func(_, from, to int) {
		var entries []matrix.Entry
		for col := from; col < to; col++ {
			entries = x.Entries(entries[:0], col)
			k := key(col)
			for _, e := range entries {
				rows[e.Row].Add(cell(e.Value, k) - mix(k))
			}
		}
	})
}

func addDense(rows []atomic.Uint64, x matrix.Matrix, crew *parallel.Crew) error {
	const height, tile, width = 1024, 32, 2048
	n, p := x.Dims()
	across, scratch := (p+width-1)/width, make([][]float64, crew.Threads)
	return crew.Run((n+height-1)/height*across, func(worker, task int) {
		top, left := task/across*height, task%across*width
		var band [height]uint64
		var columns [tile][]float64
		sums, zeros, right := band[:min(height, n-top)], uint64(0), min(p, left+width)
		for col := left; col < right; col += tile {
			read := columns[:min(tile, right-col)]
			x.Read(read, memory.Small(&scratch[worker], tile*matrix.Stride(height)), top, len(sums), col)
			for c, values := range read {
				k := key(col + c)
				for i, value := range values[:len(sums)] {
					sums[i] += cell(value, k)
				}
				zeros += mix(k)
			}
		}
		for i, sum := range sums {
			rows[top+i].Add(sum - zeros)
		}
	})
}
