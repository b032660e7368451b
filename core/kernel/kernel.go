// Package kernel holds the solver's inner loops.
//
// Each exported function checks its bounds once, panicking as an index out of range would, and
// then runs AVX2 or NEON assembly, or its portable Go twin. They may round differently, but on
// one machine a result depends only on the arguments' values. Nothing here allocates.
package kernel

import "math/bits"

//go:generate go run -C gen . -out ../avx2_amd64.s -stubs ../avx2_amd64.go -pkg kernel

func require(ok bool) {
	if !ok {
		panic("kernel: arguments out of range")
	}
}

// holds reports whether size values have room for count > 0 rows of the given length and stride.
func holds(size, count, stride, length int) bool {
	overflow, last := bits.Mul64(uint64(count-1), uint64(stride))
	return stride|length >= 0 && length <= size && overflow == 0 && last <= uint64(size-length)
}
