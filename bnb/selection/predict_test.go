package selection

import (
	"math"
	"testing"

	"l0bnb/core/matrix"
)

func TestPredictReadsOnlyTheSupportOverManyRows(t *testing.T) {
	const n = 10001
	var data []float32
	for i := range n {
		data = append(data, float32(i), float32(math.NaN()), float32(i%7))
	}
	out := make([]float64, n)
	if err := Predict(out, matrix.NewDense(data, 0, n, 3, 3, 1), []int{0, 2}, []float64{2, -1}, 5); err != nil {
		t.Fatal(err)
	}
	for i, got := range out {
		if want := float64(5 + 2*i - i%7); got != want {
			t.Fatalf("row %d is %v, not %v", i, got, want)
		}
	}
}

func TestPredictRefusesAModelOfAnotherShape(t *testing.T) {
	x := matrix.NewVector([]float64{1, 2})
	for _, col := range []int{-1, 1} {
		if Predict(make([]float64, 2), x, []int{col}, []float64{1}, 0) == nil {
			t.Errorf("column %d was accepted", col)
		}
	}
	if Predict(make([]float64, 3), x, nil, nil, 0) == nil {
		t.Error("3 predictions for 2 rows were accepted")
	}
}
