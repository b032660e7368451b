package kernel

import (
	"slices"
	"testing"
)

func TestTransposeSwapsRowsAndColumns(t *testing.T) {
	both(t, Transpose[float64], transposeGo[float64], checkTranspose)
	both(t, Transpose[float32], transposeGo[float32], checkTranspose)
}

func checkTranspose[T float32 | float64](a arena, transpose func([]float64, int, []T, int, int, int)) {
	sizes := []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 19, 32, 71}
	for _, rows := range sizes {
		for _, cols := range sizes {
			srcStride, dstStride := cols+a.IntN(3), rows+a.IntN(3)
			src := guarded(a, (rows-1)*srcStride+cols, -1, func() T { return T(a.Float64()) })
			dst := a.output((cols-1)*dstStride + rows)
			want := slices.Clone(dst)
			for c := range cols {
				for i := range rows {
					want[c*dstStride+i] = float64(src[i*srcStride+c])
				}
			}
			transpose(dst, dstStride, src, srcStride, rows, cols)
			expect(a, dst, want, rows, cols)
		}
	}
}

func TestProductsAddsEveryInnerProduct(t *testing.T) {
	both(t, Products, productsGo, func(a arena, products func([]float64, int, []float64, int, []float64, int, int, int)) {
		for _, n := range []int{1, 2, 3, 4, 5, 6, 7, 8, 9, 71, 256, 257, 1027} {
			for shape := range 9 * 9 {
				xCount, yCount := 1+shape/9, 1+shape%9
				stride, outStride := n+a.IntN(3), yCount+a.IntN(3)
				x, y := a.rows(xCount, stride, n), a.rows(yCount, stride, n)
				out := a.output((xCount-1)*outStride + yCount)
				want := slices.Clone(out)
				for entry := range xCount * yCount {
					i, j := entry/yCount, entry%yCount
					for k := range n {
						want[i*outStride+j] += x[i*stride+k] * y[j*stride+k]
					}
				}
				products(out, outStride, x, xCount, y, yCount, stride, n)
				expect(a, out, want, xCount, yCount, n)
			}
		}
	})
}

func TestProductsRoundsAlikeAtEveryPositionAndOnEitherSide(t *testing.T) {
	a := newArena(t)
	const count = 11
	for _, n := range lengths {
		x, block, alone := a.normal(count*n), make([]float64, count*count), make([]float64, count*count)
		Products(block, count, x, count, x, count, n, n)
		for entry := range alone {
			Products(alone[entry:], 1, x[entry%count*n:], 1, x[entry/count*n:], 1, n, n)
		}
		expect(a, block, alone, n)
	}
}
