package kernel

// requireTriangle checks the storage of a symmetric matrix of order m.
func requireTriangle(a []float64, stride, m int) {
	require(stride%4 == 0 && stride >= m && holds(len(a), m+1, stride, 0))
}

// RankOne adds alpha·v·vᵀ to a symmetric matrix of order m = len(v).
//
// The matrix is held as its lower triangle, with entry (i, j ≤ i) at a[i*stride+j]. The stride is a
// multiple of 4 and at least m, and len(a) is at least m*stride. Entries above the diagonal are
// scratch: they may hold anything and may be overwritten.
func RankOne(a []float64, stride int, alpha float64, v []float64) {
	requireTriangle(a, stride, len(v))
	if useAVX2 {
		rankOneAVX2(a, stride, alpha, v)
		return
	}
	if useNEON {
		rankOneNEON(a, stride, alpha, v)
		return
	}
	rankOneGo(a, stride, alpha, v)
}

func rankOneGo(a []float64, stride int, alpha float64, v []float64) {
	for i, vi := range v {
		axpyGo(a[i*stride:][:i+1], alpha*vi, v)
	}
}

// SymMul sets dst[:len(v)] = a·v, with a held as for [RankOne]. dst must not overlap v.
func SymMul(dst, a []float64, stride int, v []float64) {
	requireTriangle(a, stride, len(v))
	require(len(dst) >= len(v))
	if useAVX2 {
		symMulAVX2(dst, a, stride, v)
		return
	}
	if useNEON {
		symMulNEON(dst, a, stride, v)
		return
	}
	symMulGo(dst, a, stride, v)
}

func symMulGo(dst, a []float64, stride int, v []float64) {
	for i, vi := range v {
		sum := a[i*stride+i] * vi
		for j, entry := range a[i*stride:][:i] {
			sum += entry * v[j]
			dst[j] += entry * vi
		}
		dst[i] = sum
	}
}
