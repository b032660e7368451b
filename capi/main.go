// Command capi is libl0bnb.so, the C library that include/l0bnb.h describes.
//
// Each public function is a few lines of C in entries.c. It finds a Go runtime that works in this
// process (fork.c), keeps the host's signals off Go's stacks (signals.c), and calls its Go twin.
package main

// #cgo CFLAGS: -I${SRCDIR}/../include -D_GNU_SOURCE -fvisibility=hidden
// #cgo LDFLAGS: -Wl,--wrap=pthread_create -ldl
import "C"

func main() {}
