//go:build !purego

package kernel

func productsAVX2(out []float64, outStride int, a []float64, aCount int, b []float64, bCount, stride, length int) {
	for t := 0; t < length; t += ProductSpan {
		span := min(ProductSpan, length-t)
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
