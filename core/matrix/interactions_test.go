package matrix

import "testing"

func TestInteractionsAreTheColumnsAndThenTheirProducts(t *testing.T) {
	const n = 19
	for _, m := range []int{1, 2, 7} {
		var columns []func(i int) float64
		for a := range m {
			columns = append(columns, func(i int) float64 { return cell(i, a) })
		}
		for a := range m {
			for b := a; b < m; b++ {
				columns = append(columns, func(i int) float64 { return cell(i, a) * cell(i, b) })
			}
		}
		bases := []Matrix{Stack(m, cells(0, 0, 4, m), cells(4, 0, n-4, m))}
		for _, strides := range layouts(n, m) {
			bases = append(bases, stored[float64](n, m, strides, cell), stored[float32](n, m, strides, cell))
		}
		for _, base := range bases {
			checkReads(t, must(NewInteractions(base)), n, len(columns), func(i, j int) float64 { return columns[j](i) })
		}
	}
}

// widest is the most columns whose interactions number at most MaxDim.
const widest = 65534

func TestTheWidestInteractionsKeepTheirOrder(t *testing.T) {
	values := make([]float64, widest)
	for a := range values {
		values[a] = float64(a + 1)
	}
	x, scratch := must(NewInteractions(NewDense(values, 0, 1, widest, 1, 1))), make([]float64, Stride(1))
	square := widest
	for a, value := range values {
		next := square + widest - a
		if ReadColumn(x, scratch, 0, 1, square)[0] != value*value || ReadColumn(x, scratch, 0, 1, next-1)[0] != value*widest {
			t.Fatalf("the products of column %d are misplaced", a)
		}
		square = next
	}
}

func TestEmptyAndTooManyInteractionsAreRefused(t *testing.T) {
	for p, want := range map[int]string{0: "empty", widest + 1: "limit", MaxDim: "limit"} {
		_, err := NewInteractions(NewDense([]float64{1}, 0, 1, p, 0, 0))
		checkError(t, err, want)
	}
}
