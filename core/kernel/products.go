package kernel

// Products adds to out[i*outStride+j] the inner product of the vectors a[i*stride:][:length] and
// b[j*stride:][:length], for i < aCount and j < bCount. What is added depends only on the two
// vectors, not on their positions or sides.
func Products(out []float64, outStride int, a []float64, aCount int, b []float64, bCount, stride, length int) {
	if aCount <= 0 || bCount <= 0 || length <= 0 {
		return
	}
	require(holds(len(out), aCount, outStride, bCount) &&
		holds(len(a), aCount, stride, length) && holds(len(b), bCount, stride, length))
	if useAVX2 {
		productsAVX2(out, outStride, a, aCount, b, bCount, stride, length)
		return
	}
	productsGo(out, outStride, a, aCount, b, bCount, stride, length)
}

func productsGo(out []float64, outStride int, a []float64, aCount int, b []float64, bCount, stride, length int) {
	for i := range aCount {
		for j := range bCount {
			out[i*outStride+j] += dotGo(a[i*stride:][:length], b[j*stride:])
		}
	}
}
