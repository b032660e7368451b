package coherence

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"l0bnb/core/cholesky"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

const (
	mostComponents = 8
	// leastEigenvalue is proved of AᵀA. A basis that falls short of it is not used.
	leastEigenvalue = 1e-4
)

// basis is A. Its vectors are scaled to about unit norm, and any vectors would do for its components.
type basis struct {
	order   int
	vectors []float64 // only while the table is built
	rising  []int32   // 0, 1, 2, …
	// coreNorms holds what each core column was divided by.
	coreNorms []float64

	gram   []float64
	factor cholesky.Matrix // of gram
	dotY   []float64
	// fullFit holds the least-squares coefficients of y on all of A.
	fullFit []float64
}

// findBasis reports false if the core's columns are nearly dependent.
func (t *Table) findBasis() (independent bool, err error) {
	d, height := t.d, matrix.Stride(t.d.N)
	if t.vectors, err = memory.Make[float64](d.Arena, (len(t.Core)+mostComponents)*height); err != nil {
		return false, err
	}
	d.Fill(0, t.vectors, height, t.Core, 0, d.N)
	for k := range t.Core {
		t.coreNorms = append(t.coreNorms, normalise(t.vectors[k*height:][:d.N]))
	}
	components, err := t.findComponents(t.vectors[len(t.Core)*height:])
	for ; components >= 0 && err == nil; components-- {
		if t.factorBasis(len(t.Core) + components) {
			return true, nil
		}
	}
	return false, err
}

func normalise(v []float64) (norm float64) {
	if norm = math.Sqrt(kernel.Dot(v, v)); norm > 0 {
		floats.Scale(1/norm, v)
	}
	return norm
}

// factorBasis takes the first m vectors as A, if their least eigenvalue allows it.
func (t *Table) factorBasis(m int) bool {
	d, height := t.d, matrix.Stride(t.d.N)
	t.order, t.gram, t.dotY, t.rising = m, make([]float64, m*m), make([]float64, m), rising(m)
	kernel.Products(t.gram, m, t.vectors, m, t.vectors, m, height, d.N)
	kernel.Products(t.dotY, 1, t.vectors, m, d.Y, 1, height, d.N)
	lowered := cholesky.Matrix{Values: slices.Clone(t.gram), Order: m, Stride: m}
	for k := range m {
		lowered.Row(k)[k] -= leastEigenvalue + 2*rounding.Elimination(d.N, m)
	}
	t.factor = cholesky.Matrix{Values: slices.Clone(t.gram), Order: m, Stride: m}
	if !lowered.FactorSmall() || !t.factor.FactorSmall() {
		return false
	}
	t.fullFit = slices.Clone(t.dotY)
	t.factor.Forward(t.fullFit)
	t.factor.Backward(t.fullFit)
	return true
}

func rising(count int) []int32 {
	numbers := make([]int32, count)
	for i := range numbers {
		numbers[i] = int32(i)
	}
	return numbers
}

// findComponents writes the principal components that stand out from noise to dst, and counts them.
// It iterates on a sample of the columns, and then once on all.
func (t *Table) findComponents(dst []float64) (count int, err error) {
	const steps, mostSampled, beyondNoise = 4, 512, 1.3
	d, height := t.d, matrix.Stride(t.d.N)
	sample := make([]int32, min(mostSampled, len(t.others)))
	for i := range sample {
		// Runs of neighbours are quicker to read from rows.
		sample[i] = t.others[i&^7*len(t.others)/len(sample)/8*8+i&7]
	}
	count = min(mostComponents, d.Rank/8, len(sample)/4)
	rng := rand.New(rand.NewPCG(1, 1))
	for i := range count * height {
		dst[i] = rng.NormFloat64()
	}
	var values []float64
	for step := 0; step < steps && count > 0 && err == nil; step++ {
		values, err = t.iterate(dst, count, sample)
	}
	edge := 1 + math.Sqrt(float64(len(sample))/float64(d.Rank))
	for count = 0; count < len(values) && values[count] > beyondNoise*edge*edge; {
		count++
	}
	if count > 0 && err == nil {
		_, err = t.iterate(dst, count, t.others)
	}
	return count, err
}

// iterate multiplies count vectors by XXᵀ, for the columns cols at unit norm. It makes them orthonormal, and
// returns the norms that they had.
func (t *Table) iterate(vectors []float64, count int, cols []int32) (norms []float64, err error) {
	const parts = 8
	d, height := t.d, matrix.Stride(t.d.N)
	sums, err := memory.Make[float64](d.Arena, parts*count*height)
	if err != nil {
		return nil, err
	}
	defer memory.Free(d.Arena, sums)
	err = eachTile(d, cols, parts, func(part, first, width int, tile []float64) {
		weights, order := make([]float64, count*width), rising(width)
		kernel.Products(weights, width, vectors, count, tile, width, height, d.N)
		for k := range count {
			for c, col := range cols[first : first+width] {
				weights[k*width+c] /= d.Norm(int(col)) * d.Norm(int(col))
			}
			kernel.Combine(sums[(part*count+k)*height:][:d.N], weights[k*width:], tile, height, order)
		}
	})
	for k := range count {
		v := vectors[k*height:][:d.N]
		clear(v)
		for part := range parts {
			kernel.Axpy(v, 1, sums[(part*count+k)*height:])
		}
		for earlier := range k {
			kernel.Axpy(v, -kernel.Dot(v, vectors[earlier*height:]), vectors[earlier*height:])
		}
		norms = append(norms, normalise(v))
	}
	return norms, err
}
