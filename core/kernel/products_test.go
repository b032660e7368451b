package kernel

import (
	"math"
	"slices"
	"testing"
)

// One large term at the start swallows each later one that is added to it alone, so a sum that is deeper
// than ProductDepth says loses more than that allows.
func TestProductsErrNoMoreThanTheirDepthAllows(t *testing.T) {
	const swallowed = 0x1p-53
	both(t, Products, productsGo, func(a arena, products func([]float64, int, []float64, int, []float64, int, int, int)) {
		for _, n := range append(lengths[1:len(lengths):len(lengths)], 256, 20_000) {
			x, y := slices.Repeat([]float64{swallowed}, n), slices.Repeat([]float64{1}, n)
			x[0] = 1
			out := make([]float64, 3*5)
			products(out, 5, x, 3, y, 5, 0, n)
			for _, sum := range out {
				if lost := math.Abs(float64(n-1) - (sum-1)/swallowed); lost > float64(ProductDepth(n)) {
					a.Fatalf("a sum of %d lost %v terms, and the depth is %d", n, lost, ProductDepth(n))
				}
			}
		}
	})
}
