package kernel

// ProductSpan is how many values of each vector Products takes at once, so that a tile fits the nearest cache.
const ProductSpan = 256

// ProductDepth bounds the roundings that any one term of an inner product from Products goes through:
// four sums share a span, and then the spans are added. It also holds for calls on consecutive
// bands of whole spans.
func ProductDepth(length int) int { return min(length, ProductSpan)/4 + 6 + length/ProductSpan }

// LongDot is Dot with the error of Products.
func LongDot(a, b []float64) float64 {
	var sum [1]float64
	Products(sum[:], 1, a, 1, b, 1, 0, len(a))
	return sum[0]
}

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
	if useNEON {
		productsNEON(out, outStride, a, aCount, b, bCount, stride, length)
		return
	}
	productsGo(out, outStride, a, aCount, b, bCount, stride, length)
}

func productsGo(out []float64, outStride int, a []float64, aCount int, b []float64, bCount, stride, length int) {
	for i := range aCount {
		for j := range bCount {
			for t := 0; t < length; t += ProductSpan {
				out[i*outStride+j] += spanGo(a[i*stride+t:][:min(ProductSpan, length-t)], b[j*stride+t:])
			}
		}
	}
}

func spanGo(a, b []float64) float64 {
	var first, second, third, fourth float64
	for ; len(a) >= 4; a, b = a[4:], b[4:] {
		first, second, third, fourth = first+a[0]*b[0], second+a[1]*b[1], third+a[2]*b[2], fourth+a[3]*b[3]
	}
	return (first + second) + (third + (fourth + dotGo(a, b)))
}
