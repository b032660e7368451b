// Package parallel runs numbered tasks on a solve's threads.
package parallel

import (
	"errors"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"l0bnb/core/fault"
)

// ErrStopped says that work was left unfinished because of a time limit or an interrupt.
var ErrStopped = errors.New("stopped")

// Crew is the threads of one solve. Callers cut their work into tasks without regard to Threads and
// merge the results in task order, so that the answer is the same on any number of threads.
type Crew struct {
	Threads int
	// Stopped reports that work should end. Once true, it stays so until the work has ended.
	Stopped func() bool
}

// Run calls do for each task, with a worker number below Threads that no other running call has.
// It starts no task after a stop. A task's panic is raised again here, once the others have ended.
func (c *Crew) Run(tasks int, do func(worker, task int)) error {
	var (
		next    atomic.Int64
		failure atomic.Pointer[fault.Error]
		group   sync.WaitGroup
	)
	work := func(worker int) {
		// A memory-mapped X whose file was cut short faults when it is read.
		defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
		defer func() {
			if recovered := recover(); recovered != nil {
				failure.CompareAndSwap(nil, fault.FromPanic(recovered))
			}
		}()
		for failure.Load() == nil && !c.Stopped() {
			task := int(next.Add(1)) - 1
			if task >= tasks {
				return
			}
			do(worker, task)
		}
	}
	for worker := 1; worker < min(c.Threads, tasks); worker++ {
		group.Go(func() { work(worker) })
	}
	work(0)
	group.Wait()
	if err := failure.Load(); err != nil {
		panic(err)
	}
	if c.Stopped() {
		return ErrStopped
	}
	return nil
}

// Split calls do for consecutive ranges of at most size that cover [0, total).
func (c *Crew) Split(total, size int, do func(worker, from, to int)) error {
	return c.Run((total+size-1)/size, func(worker, task int) {
		do(worker, task*size, min(total, (task+1)*size))
	})
}
