// Package coherence bounds nodes of wide data by the curvature that nearly orthogonal columns give to
// sparse models. It needs no ridge and no descent. It reads the data, and leaves the working set alone.
//
// Take a core of columns that matter, and the leading principal components of the rest. Call them A, and
// write x⊥ for a column with A projected out. Let cij be the cosine of x⊥i and x⊥j. For any positive weights v,
// 2·|bi·bj| ≤ bi²·vj/vi + bj²·vi/vj. So any b with at most r nonzeros has
//
//	‖X⊥b‖² ≥ Σ dj(r)·bj²,  where dj(r) = ‖x⊥j‖²·(1 − the sum of the r − 1 greatest |cij|·vi/vj).
//
// A Table holds these d. bound.go turns them into a bound.
package coherence

import (
	"math"

	"l0bnb/cd/workset"
	"l0bnb/core/design"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

const (
	// MostCore is the most columns in a core.
	MostCore  = 24
	mostRows  = 1 << 15
	mostReach = 20
)

// Table is the same at every node, and for every λ0, λ2 and size.
type Table struct {
	d *design.Design
	// Core lists the columns of A, which has the components after them.
	Core []int32
	basis
	// others lists the usable columns outside the core. The slices below go by it.
	others []int32
	// products holds a row for y and one for each vector of A, with its inner products with the others.
	products []float64
	stride   int
	norms    []float64
	// curvature holds dj(r) in row r − 1, for r up to Reach.
	curvature []float64
	Reach     int
}

// SetUpWork and PairWork estimate the nanoseconds that Build takes before and after it knows whether to go on.
func SetUpWork(d *design.Design) float64 { return 1e6 + 12*float64(d.N)*float64(d.P) }

// PairWork is described with SetUpWork.
func PairWork(d *design.Design) float64 {
	return float64(d.P) * (float64(d.P)*float64(d.N+40)/140 + 10_000)
}

// LikelyReach estimates the Reach that independent columns would have.
func LikelyReach(d *design.Design) int {
	if d.N > mostRows {
		return 0
	}
	return min(mostReach, 2+int(math.Sqrt(float64(d.Rank)/(1.5*math.Log(float64(d.P+2))))))
}

// Build passes over all pairs of columns, on the crew. It returns nil where the core is nearly dependent
// or nearly spans another column, and where a sample shows that Reach would be below leastReach.
func Build(w *workset.Set, core []int32, leastReach int) (*Table, error) {
	t := &Table{d: w.Design, Core: core}
	inCore := map[int32]bool{}
	for _, col := range core {
		inCore[col] = true
	}
	for col := range int32(t.d.P) {
		if !inCore[col] && !w.Penalty(int(col)).Closed() {
			t.others = append(t.others, col)
		}
	}
	if len(t.others) == 0 {
		return nil, nil
	}
	built, err := t.build(leastReach)
	if memory.Free(t.d.Arena, t.vectors); !built || err != nil {
		t.Release()
		return nil, err
	}
	t.vectors = nil
	return t, nil
}

// Release returns the table's memory.
func (t *Table) Release() {
	memory.Free(t.d.Arena, t.products)
	memory.Free(t.d.Arena, t.curvature)
}

func (t *Table) build(leastReach int) (bool, error) {
	if independent, err := t.findBasis(); !independent {
		return false, err
	}
	sk, err := newSketches(t.d, len(t.others))
	if err != nil {
		return false, err
	}
	defer memory.Free(t.d.Arena, sk.values)
	if apart, err := t.project(sk); !apart {
		return false, err
	}
	floor, reach, err := sk.sample()
	if err != nil || reach < leastReach {
		return false, err
	}
	lists, err := sk.greatestCosines(floor)
	if err != nil {
		return false, err
	}
	defer memory.Free(t.d.Arena, lists.keys)
	t.Reach = reach
	if t.curvature, err = memory.Make[float64](t.d.Arena, reach*t.stride); err != nil {
		return false, err
	}
	err = t.d.Crew.Run(reach, func(_, partners int) {
		for j, loss := range lists.losses(partners, t.d.Crew.Stopped) {
			t.curvature[partners*t.stride+j] = sk.squares[j] * (1 - loss - 4*rounding.Reach*(1+loss))
		}
	})
	return err == nil, err
}

// eachTile hands use the standardised values of cols, a few columns at a time. The tiles of one part come in turn.
func eachTile(d *design.Design, cols []int32, parts int, use func(part, first, count int, tile []float64)) error {
	stride := matrix.Stride(d.N)
	width := max(8, min(48, 1<<15/stride&^7))
	size := (len(cols) + parts - 1) / parts
	return d.Crew.Split(len(cols), size, func(worker, from, to int) {
		tile := make([]float64, min(width, to-from)*stride)
		for first := from; first < to && !d.Crew.Stopped(); first += width {
			count := min(width, to-first)
			d.Fill(worker, tile, stride, cols[first:first+count], 0, d.N)
			use(from/size, first, count, tile)
		}
	})
}

// project fills the products, and sketches each x⊥. It reports that all are accurate to rounding.Reach.
//
// The computed x − Ac differs from x⊥ by the rounding of that sum, and by the part of it within the span of
// A. The normal equations hold to within rounding.Elimination, which bounds that part through leastEigenvalue.
func (t *Table) project(sk *sketches) (apart bool, err error) {
	const parts = 32
	d, m, height := t.d, t.order, matrix.Stride(t.d.N)
	t.stride, t.norms = matrix.Stride(len(t.others)), make([]float64, len(t.others))
	if t.products, err = memory.Make[float64](d.Arena, (1+m)*t.stride); err != nil {
		return false, err
	}
	blur := rounding.Residual(m+1) + math.Sqrt(float64(m)/leastEigenvalue)*rounding.Elimination(d.N, m+1)
	var blurred [parts]bool
	err = eachTile(d, t.others, parts, func(part, first, count int, tile []float64) {
		kernel.Products(t.products[first:], t.stride, d.Y, 1, tile, count, height, d.N)
		kernel.Products(t.products[first:][min(m, 1)*t.stride:], t.stride, t.vectors, m, tile, count, height, d.N)
		coef := make([]float64, m)
		for c := range count {
			j, x := first+c, tile[c*height:][:d.N]
			for k := range coef {
				coef[k] = -t.products[(1+k)*t.stride+j]
			}
			t.factor.Forward(coef)
			t.factor.Backward(coef)
			t.norms[j] = math.Sqrt(kernel.Dot(x, x))
			kernel.Combine(x, coef, t.vectors, height, t.rising)
			sk.squares[j] = kernel.Dot(x, x)
			if !(blur*(t.norms[j]+sumOfSizes(coef)) < rounding.Reach*math.Sqrt(sk.squares[j])) {
				blurred[part] = true
				return
			}
			sk.store(j, x)
		}
	})
	return err == nil && blurred == [parts]bool{}, err
}

func sumOfSizes(values []float64) (sum float64) {
	for _, value := range values {
		sum += math.Abs(value)
	}
	return sum
}
