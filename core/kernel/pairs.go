package kernel

// FirstPair screens all pairs of m = len(u) columns. They have the inner products a, held as for
// [RankOne], the squared norms d, and the inner products u with a residual. It returns the least
// i ≥ from such that column i, alone or with some j < i, may explain need of the residual's squared
// norm, or m if there is none. A NaN or a norm that is not positive counts as "may".
func FirstPair(a []float64, stride int, u, d []float64, need float64, from int) int {
	requireTriangle(a, stride, len(u))
	require(len(d) >= len(u) && from >= 0)
	if useAVX2 && from < len(u) {
		return firstPairAVX2(a, stride, u, d, need, from)
	}
	return firstPairGo(a, stride, u, d, need, from)
}

func firstPairGo(a []float64, stride int, u, d []float64, need float64, from int) int {
	for i := from; i < len(u); i++ {
		inverse := 1 / d[i]
		rest := need - u[i]*u[i]*inverse
		if !(d[i] > 0 && rest > 0) {
			return i
		}
		for j, entry := range a[i*stride:][:i] {
			// Column j, with column i projected out.
			t := entry * inverse
			if along := u[j] - t*u[i]; !(along*along < rest*(d[j]-t*entry)) {
				return i
			}
		}
	}
	return len(u)
}
