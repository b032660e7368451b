//go:build levers

package lever

import (
	"os"
	"strings"
)

// Disabled lets the benchmarks measure what each lever is worth. The names are in a file because
// Go sees only the environment that the process began with.
func Disabled() (off []Lever) {
	names, err := os.ReadFile(os.Getenv("L0BNB_OFF_FILE"))
	if err != nil {
		panic(err)
	}
	for name := range strings.FieldsSeq(string(names)) {
		off = append(off, Lever(name))
	}
	return off
}
