package matrix

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// cell is the value that the tests put at (i, j). A float32 holds it exactly.
func cell(i, j int) float64 { return float64(1 + i + 1000*j) }

// layouts lists ways to store n by p values, as a row stride and a column stride.
func layouts(n, p int) map[string][2]int {
	return map[string][2]int{
		"column-major":     {1, n},
		"row-major":        {p, 1},
		"padded columns":   {1, n + 3},
		"padded rows":      {p + 3, 1},
		"every other":      {4 * p, 2},
		"rows reversed":    {-p, 1},
		"columns reversed": {1, -n},
		"both reversed":    {-1, -n},
	}
}

// stored lays values out with NaNs in any gaps, and with nothing after the last.
func stored[T Float](n, p int, strides [2]int, value func(i, j int) float64) Matrix {
	down, across := max(n-1, 0)*strides[0], max(p-1, 0)*strides[1]
	origin := -min(down, 0) - min(across, 0)
	data := slices.Repeat([]T{T(math.NaN())}, origin+max(down, 0)+max(across, 0)+1)
	for i := range n {
		for j := range p {
			data[origin+i*strides[0]+j*strides[1]] = T(value(i, j))
		}
	}
	return NewDense(data, origin, n, p, strides[0], strides[1])
}

// cells returns the n by p block of cell that starts at (top, left), in a layout that varies.
func cells(top, left, n, p int) Matrix {
	value := func(i, j int) float64 { return cell(top+i, left+j) }
	switch (top + left) % 3 {
	case 0:
		return stored[float64](n, p, [2]int{1, n}, value)
	case 1:
		return stored[float32](n, p, [2]int{p, 1}, value)
	}
	return stored[float64](n, p, [2]int{p, 1}, value)
}

// checkReads compares random windows of m, and the whole before and after them, with want.
func checkReads(t *testing.T, m Matrix, n, p int, want func(i, j int) float64) {
	t.Helper()
	if gotN, gotP := m.Dims(); gotN != n || gotP != p {
		t.Fatalf("the shape is %d by %d, want %d by %d", gotN, gotP, n, p)
	}
	check := func(row, rows, col, cols int) {
		dst := make([][]float64, cols)
		m.Read(dst, slices.Repeat([]float64{math.NaN()}, cols*Stride(rows)), row, rows, col)
		for c, got := range dst {
			column := make([]float64, rows)
			for i := range column {
				column[i] = want(row+i, col+c)
			}
			if !slices.Equal(got, column) {
				t.Fatalf("column %d from row %d:\n got %v\nwant %v", col+c, row, got, column)
			}
		}
	}
	check(0, n, 0, p)
	random := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		row, col := random.IntN(n), random.IntN(p)
		check(row, 1+random.IntN(n-row), col, 1+random.IntN(p-col))
	}
	check(0, n, 0, p)
}

func must(m Matrix, err error) Matrix {
	if err != nil {
		panic(err)
	}
	return m
}

func checkError(t *testing.T, err error, want string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v, want one with %q", err, want)
	}
}

func TestStrideIsAnOddNumberOfCacheLinesWithRoomForTheRows(t *testing.T) {
	for rows := range 100 {
		if stride := Stride(rows); stride%16 != 8 || stride < rows || stride >= rows+16 {
			t.Errorf("Stride(%d) = %d", rows, stride)
		}
	}
}

func TestEmptyAndOversizedShapesAreRefused(t *testing.T) {
	checkError(t, CheckShape(0, 3), "empty")
	checkError(t, CheckShape(3, 0), "empty")
	checkError(t, CheckShape(MaxDim+1, 3), "limit")
	checkError(t, CheckShape(3, MaxDim+1), "limit")
	if err := CheckShape(MaxDim, MaxDim); err != nil {
		t.Error(err)
	}
}

func TestBytesCountsWhatTheCallerStores(t *testing.T) {
	single, double := NewVector(make([]float32, 10)), NewVector(make([]float64, 10))
	for want, m := range map[int64]Matrix{
		40:  single,
		80:  NewDense(make([]float64, 10), 0, 10, 1000, 1, 0),
		120: Beside(10, single, double),
		160: must(NewInteractions(Beside(10, double, double))),
		24:  must(NewCSC(5, []int32{0, 2}, []int32{0, 1}, []float64{1, 2})),
		32:  must(NewCSC(5, []int64{0, 2}, []int64{0, 1}, []float64{1, 2})),
	} {
		if got := m.Bytes(); got != want {
			t.Errorf("%T has %d bytes, want %d", m, got, want)
		}
	}
}
