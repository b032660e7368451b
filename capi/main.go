// Command capi is libl0bnb.so, the C library that include/l0bnb.h describes.
//
// Each public function is a few lines of C in entries.c. It has package host find a Go runtime that
// works in this process, and calls its Go twin, which checks the arguments and keeps the handles.
// Rules and numerics belong in bnb.
package main

// #cgo CFLAGS: -I${SRCDIR}/../include -D_GNU_SOURCE -fvisibility=hidden
import "C"

import _ "l0bnb/capi/host" // entries.c calls its C functions

func main() {}
