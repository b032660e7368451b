// Package arrow views the structures of Arrow's C interface as a matrix, without a copy.
//
// It reads the producer's memory and never writes to it. Only gather.c calls the producer's
// callbacks, on the caller's thread. The package knows nothing of handles or of the solver.
package arrow

// #cgo CFLAGS: -I${SRCDIR}/../../include -fvisibility=hidden
import "C"
