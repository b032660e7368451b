//go:build !purego

package kernel

// productSpan is how many values of each vector are taken at once, so that a tile fits the nearest cache.
const productSpan = 256

func productsAVX2(out []float64, outStride int, a []float64, aCount int, b []float64, bCount, stride, length int) {
	for t := 0; t < length; t += productSpan {
		span := min(productSpan, length-t)
		j := 0
		for ; j+4 <= bCount; j += 4 {
			products4AVX2(out[j:], outStride, a[t:], aCount, b[j*stride+t:], stride, span)
		}
		if j+2 <= bCount {
			products2AVX2(out[j:], outStride, a[t:], aCount, b[j*stride+t:], stride, span)
			j += 2
		}
		if j < bCount {
			products1AVX2(out[j:], outStride, a[t:], aCount, b[j*stride+t:], stride, span)
		}
	}
}
