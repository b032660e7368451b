//go:build levers

package bnb

import (
	"os"
	"strings"
)

// leversOff lets the benchmarks measure what each lever is worth. The names are in a file because
// Go sees only the environment that the process began with.
func leversOff() (off []lever) {
	names, err := os.ReadFile(os.Getenv("L0BNB_OFF_FILE"))
	if err != nil {
		panic(err)
	}
	for name := range strings.FieldsSeq(string(names)) {
		off = append(off, lever(name))
	}
	return off
}
