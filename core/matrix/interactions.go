package matrix

import (
	"math"
	"sync"

	"l0bnb/core/fault"
	"l0bnb/core/kernel"
)

type interactions struct {
	base Matrix
	n, m int // the shape of base
}

// NewInteractions stands for base with all its squares and pairwise products, which are never
// stored. The order is that of scikit-learn's PolynomialFeatures(2, include_bias=False):
// a, b, c, a*a, a*b, a*c, b*b, b*c, c*c.
func NewInteractions(base Matrix) (Matrix, error) {
	n, m := base.Dims()
	if err := CheckShape(n, m); err != nil {
		return nil, err
	}
	if p := m + m*(m+1)/2; p > MaxDim {
		return nil, fault.Invalid("the interactions of %d columns are %d columns, and the limit is %d", m, p, MaxDim)
	}
	return &interactions{base, n, m}, nil
}

func (x *interactions) Dims() (n, p int) { return x.n, x.firstProduct(x.m) }

func (x *interactions) Bytes() int64 { return x.base.Bytes() }

// firstProduct returns the column that holds a*a.
func (x *interactions) firstProduct(a int) int { return x.m + a*x.m - a*(a-1)/2 }

// factors returns the two columns of base whose product is col, with a <= b.
func (x *interactions) factors(col int) (a, b int) {
	half := float64(x.m) + 0.5
	a = min(x.m-1, int(half-math.Sqrt(half*half-2*float64(col-x.m))))
	for x.firstProduct(a) > col {
		a--
	}
	for x.firstProduct(a+1) <= col {
		a++
	}
	return a, a + col - x.firstProduct(a)
}

// Parents returns the two columns of m whose product is col, or nothing where it is none.
func Parents(m Matrix, col int) []int {
	x, ok := Unnamed(m).(*interactions)
	switch {
	case !ok:
		return nil
	case col < x.m:
		return Parents(x.base, col)
	}
	a, b := x.factors(col)
	return []int{a, b}
}

func (x *interactions) Read(dst [][]float64, scratch []float64, row, rows, col int) {
	done := 0
	if col < x.m {
		done = min(len(dst), x.m-col)
		x.base.Read(dst[:done], scratch, row, rows, col)
	}
	for done < len(dst) {
		a, b := x.factors(col + done)
		run := dst[done:min(len(dst), done+x.m-b)]
		x.readProducts(run, scratch[done*Stride(rows):], row, rows, a, b)
		done += len(run)
	}
}

// readProducts returns a*b, a*(b+1) and so on.
func (x *interactions) readProducts(dst [][]float64, scratch []float64, row, rows, a, b int) {
	buffer := borrow(Stride(rows))
	defer spare.Put(buffer)
	x.base.Read(dst[:1], *buffer, row, rows, a)
	left := dst[0]
	x.base.Read(dst, scratch, row, rows, b)
	for c, right := range dst {
		dst[c] = scratchColumn(scratch, c, rows)
		kernel.Multiply(dst[c], left, right)
	}
}

var spare sync.Pool

func borrow(size int) *[]float64 {
	if buffer, ok := spare.Get().(*[]float64); ok && len(*buffer) >= size {
		return buffer
	}
	buffer := make([]float64, size)
	return &buffer
}
