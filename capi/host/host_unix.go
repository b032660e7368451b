//go:build linux || darwin

package host

// #include "unix.h"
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
