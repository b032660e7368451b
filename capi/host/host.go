// Package host lets a Go runtime live in someone else's process. It starts the runtime at the first
// call (runtime.c) if the limits allow (limits.c), starts another after a fork (fork.c), and shares
// signals with the host (signals.c, handlers.c).
//
// It alone may touch signal handlers and masks, resource limits and the loader, and it leaves them as
// the host would find them. It knows nothing of handles or of the solver. All of it is for Linux.
package host

// #cgo CFLAGS: -I${SRCDIR}/../../include -D_GNU_SOURCE -fvisibility=hidden
// #cgo LDFLAGS: -Wl,--wrap=pthread_create -Wl,--wrap=pthread_attr_init -Wl,--wrap=free -ldl
// #include "parts.h"
import "C"

import (
	"runtime"
	"sync"
	"time"

	"l0bnb/core/memory"
)

// The first call waits for this. What the runtime would take later, when a refusal is fatal, it takes now.
func init() {
	time.AfterFunc(time.Hour, func() {}).Stop() // the first timer opens the poller's descriptors
	if cores, isLimited := affordableCores(); isLimited {
		if cores < runtime.GOMAXPROCS(0) {
			runtime.GOMAXPROCS(cores)
		}
		startThreads(cores + idleThreads)
	}
	C.announce_runtime()
}

// idleThreads take over from those that are in a system call.
const idleThreads = 2

// affordableCores gives threads up to a third of the address space that is left, and half of the
// threads that the process may still have.
func affordableCores() (cores int, isLimited bool) {
	const threadBytes = 64<<20 + C.GO_THREAD_STACK // with malloc's arena
	cores = runtime.GOMAXPROCS(0)
	room, isLimited := memory.AddressRoom()
	if isLimited {
		cores = min(cores, int(room/3/threadBytes))
	}
	wanted := 2 * (cores + idleThreads)
	if spare := int(C.count_spare_threads(C.int(wanted))); spare < wanted {
		cores, isLimited = spare/2-idleThreads, true
	}
	return max(cores, 1), isLimited
}

// Threads stay when they are idle, so a solve that measures its room finds them paid for.
func startThreads(count int) {
	var pinned, ended sync.WaitGroup
	pinned.Add(count)
	for range count {
		ended.Go(func() {
			runtime.LockOSThread()
			defer runtime.UnlockOSThread()
			pinned.Done()
			pinned.Wait()
		})
	}
	ended.Wait()
}
