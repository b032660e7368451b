package selection

import (
	"l0bnb/core/fault"
	"l0bnb/core/matrix"
)

// Predict writes intercept + x[:, support]·coef to out. It reads no other column of x.
func Predict(out []float64, x matrix.Matrix, support []int, coef []float64, intercept float64) error {
	n, p := x.Dims()
	if len(out) != n {
		return fault.Invalid("X has %d rows but there is room for %d predictions", n, len(out))
	}
	for _, col := range support {
		if col < 0 || col >= p {
			return fault.Invalid("the model uses %v, but X has %d columns", fault.Column{Index: col}, p)
		}
	}
	const band = 4096
	scratch := make([]float64, matrix.Stride(min(band, n)))
	for top := 0; top < n; top += band {
		sums := out[top:min(top+band, n)]
		for i := range sums {
			sums[i] = intercept
		}
		for at, col := range support {
			for i, value := range matrix.ReadColumn(x, scratch, top, len(sums), col) {
				sums[i] += coef[at] * value
			}
		}
	}
	return nil
}
