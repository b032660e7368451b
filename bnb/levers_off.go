//go:build levers

package bnb

import (
	"os"
	"strings"
)

// leversOff lets the benchmarks measure what each lever is worth.
func leversOff() (off []lever) {
	for name := range strings.SplitSeq(os.Getenv("L0BNB_OFF"), ",") {
		off = append(off, lever(name))
	}
	return off
}
