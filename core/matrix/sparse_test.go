package matrix

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestSparseColumnsMatchTheirDenseForm(t *testing.T) {
	for _, tidy := range []bool{true, false} {
		checkSparse[float64, int32](t, tidy)
		checkSparse[float32, int64](t, tidy)
	}
}

// checkSparse leaves the first column empty. Unless tidy, rows come in any order and repeat.
func checkSparse[T Float, I Index](t *testing.T, tidy bool) {
	t.Helper()
	const n, p = 30, 12
	random := rand.New(rand.NewPCG(3, 4))
	var full [p][n]float64
	starts, rows, values := []I{0}, []I{}, []T{}
	for j := range p {
		var column []I
		for range 3 * j {
			column = append(column, I(random.IntN(n)))
		}
		if tidy {
			slices.Sort(column)
			column = slices.Compact(column)
		}
		for _, row := range column {
			value := 1 + random.IntN(9)
			full[j][row] += float64(value)
			rows, values = append(rows, row), append(values, T(value))
		}
		starts = append(starts, I(len(rows)))
	}
	m := must(NewCSC(n, starts, rows, values))
	checkReads(t, m, n, p, func(i, j int) float64 { return full[j][i] })

	for j, column := range full {
		want := []Entry{{Row: 0, Value: -1}} // already in dst, and not to be merged with
		for i, value := range column {
			if value != 0 {
				want = append(want, Entry{i, value})
			}
		}
		if got := m.(Sparse).Entries(slices.Clone(want[:1]), j); !slices.Equal(got, want) {
			t.Errorf("column %d:\n got %v\nwant %v", j, got, want)
		}
	}
}

func TestMalformedSparseInputIsRefusedWithItsPlace(t *testing.T) {
	for want, input := range map[string]struct{ starts, rows []int32 }{
		"empty":                                 {[]int32{0}, nil},
		"column 0 runs from entry -1":           {[]int32{-1, 1}, []int32{0, 1}},
		"column 1 runs from entry 2 to entry 1": {[]int32{0, 2, 1}, []int32{0, 1}},
		"to entry 2 of 1":                       {[]int32{0, 2}, []int32{0}},
		"to entry 3 of 2":                       {[]int32{0, 3}, []int32{0, 1, 2}},
		"column 1 has an entry in row 3":        {[]int32{0, 1, 2}, []int32{0, 3}},
		"column 0 has an entry in row -1":       {[]int32{0, 1}, []int32{-1}},
	} {
		_, err := NewCSC(3, input.starts, input.rows, []float64{1, 2})
		checkError(t, err, want)
	}
}
