package kernel

// AnyTriple screens the symmetric matrices of order 3 that have a unit diagonal and the entries a, b[k]
// and c[k], over len(b). It reports whether any determinant is NaN or not above least.
func AnyTriple(a float64, b, c []float64, least float64) bool {
	require(len(c) >= len(b))
	if useAVX2 {
		return anyTripleAVX2(b, c, 2*a, 1-a*a-least)
	}
	return anyTripleGo(b, c, 2*a, 1-a*a-least)
}

func anyTripleGo(b, c []float64, twiceA, limit float64) bool {
	for k, ck := range c[:len(b)] {
		if !(b[k]*b[k]+ck*(ck-twiceA*b[k]) < limit) {
			return true
		}
	}
	return false
}
