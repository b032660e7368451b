package matrix

import (
	"fmt"
	"testing"
)

func TestEveryDenseLayoutReadsAlike(t *testing.T) {
	for _, shape := range [][2]int{{1, 1}, {1, 9}, {9, 1}, {3, 5}, {150, 13}} {
		n, p := shape[0], shape[1]
		for name, strides := range layouts(n, p) {
			t.Run(fmt.Sprint(name, shape), func(t *testing.T) {
				checkReads(t, stored[float64](n, p, strides, cell), n, p, cell)
				checkReads(t, stored[float32](n, p, strides, cell), n, p, cell)
			})
		}
	}
}

func TestAZeroStrideRepeatsValues(t *testing.T) {
	data := []float64{0, 1, 2, 3, 4, 5}
	checkReads(t, NewDense(data, 0, 7, 6, 0, 1), 7, 6, func(_, j int) float64 { return float64(j) })
	checkReads(t, NewDense(data, 0, 6, 7, 1, 0), 6, 7, func(i, _ int) float64 { return float64(i) })
	checkReads(t, NewDense(data, 3, 5, 5, 0, 0), 5, 5, func(_, _ int) float64 { return 3 })
}

func TestAContiguousColumnIsNotCopied(t *testing.T) {
	data := make([]float64, 10)
	if got := ReadColumn(NewVector(data), make([]float64, Stride(4)), 3, 4, 0); &got[0] != &data[3] {
		t.Error("the column was copied")
	}
}
