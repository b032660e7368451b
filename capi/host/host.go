// Package host lets a Go runtime live in someone else's process. It starts the runtime at the first
// call (runtime_*.c) if the limits allow (limits_unix.c), deals with a fork (fork_*.c), and shares
// signals with the host (signals_unix.c, handlers_unix.c).
//
// It alone may touch signal handlers and masks, resource limits and the loader, and it leaves them as
// the host would find them. It knows nothing of handles or of the solver. host.h is its interface, and
// unix.h lists what Linux and macOS each add to the code that they share.
package host

// #cgo CFLAGS: -I${SRCDIR}/../../include -D_GNU_SOURCE -fvisibility=hidden
// #cgo linux LDFLAGS: -Wl,--wrap=pthread_create -Wl,--wrap=pthread_attr_init -Wl,--wrap=free -ldl
import "C"
