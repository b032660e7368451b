// Package parallel runs numbered tasks on a solve's threads.
package parallel

import (
	"cmp"
	"errors"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"time"

	"l0bnb/core/fault"
)

// ErrStopped says that work was left unfinished because of a time limit or an interrupt.
var ErrStopped = errors.New("stopped")

// linger is how long a thread looks for more work before it sleeps. Waking it takes as long as
// many a whole task.
const linger = 500 * time.Microsecond

// Crew is the threads of one solve. Callers cut their work into tasks without regard to Threads and
// merge the results in task order, so that the answer is the same on any number of threads.
type Crew struct {
	Threads int
	// Stopped reports that work should end. Once true, it stays so until the work has ended.
	Stopped func() bool

	current  atomic.Pointer[batch]
	awake    []atomic.Bool // by worker
	helpers  sync.WaitGroup
	finished atomic.Bool
}

// batch is the tasks of one call to Run.
type batch struct {
	tasks   int
	do      func(worker, task int)
	next    atomic.Int64
	failure atomic.Pointer[fault.Error]
	// Helpers share this lock while they work, and Run ends the batch by taking it for good.
	open sync.RWMutex
}

// Run calls do for each task, with a worker number below Threads that no other running call has.
// It starts no task after a stop. A task's panic is raised again here, once the others have ended.
func (c *Crew) Run(tasks int, do func(worker, task int)) error {
	b := &batch{tasks: tasks, do: do}
	if c.awake == nil {
		c.awake = make([]atomic.Bool, c.Threads)
	}
	if tasks > 1 {
		c.current.Store(b)
	}
	for worker := 1; worker < min(c.Threads, tasks); worker++ {
		if c.awake[worker].CompareAndSwap(false, true) {
			c.helpers.Go(func() { c.help(worker) })
		}
	}
	c.work(b, 0)
	if !spinUntil(b.open.TryLock) {
		b.open.Lock()
	}
	if err := b.failure.Load(); err != nil {
		panic(err)
	}
	if c.Stopped() {
		return ErrStopped
	}
	return nil
}

// Try is Run for tasks that can fail. It runs them all, and returns the error of the first that failed.
func (c *Crew) Try(tasks int, do func(worker, task int) error) error {
	failures := make([]error, tasks)
	stopped := c.Run(tasks, func(worker, task int) { failures[task] = do(worker, task) })
	return cmp.Or(append(failures, stopped)...)
}

// Dismiss returns once the crew has no goroutine left.
func (c *Crew) Dismiss() {
	c.finished.Store(true)
	c.helpers.Wait()
}

func (c *Crew) help(worker int) {
	for {
		b := c.current.Load()
		if b.open.TryRLock() {
			c.work(b, worker)
			b.open.RUnlock()
		}
		spinUntil(func() bool { return c.current.Load() != b || c.finished.Load() })
		// A batch that comes from here on either finds the worker asleep, or is seen below.
		c.awake[worker].Store(false)
		if c.current.Load() == b || !c.awake[worker].CompareAndSwap(false, true) {
			return
		}
	}
}

func (c *Crew) work(b *batch, worker int) {
	// A memory-mapped X whose file was cut short faults when it is read.
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	defer func() {
		if recovered := recover(); recovered != nil {
			b.failure.CompareAndSwap(nil, fault.FromPanic(recovered))
		}
	}()
	for b.failure.Load() == nil && !c.Stopped() {
		task := int(b.next.Add(1)) - 1
		if task >= b.tasks {
			return
		}
		b.do(worker, task)
	}
}

func spinUntil(ready func() bool) bool {
	for start := time.Now(); !ready(); runtime.Gosched() {
		if time.Since(start) > linger {
			return false
		}
	}
	return true
}

// Split calls do for consecutive ranges of at most size that cover [0, total).
func (c *Crew) Split(total, size int, do func(worker, from, to int)) error {
	return c.Run((total+size-1)/size, func(worker, task int) {
		do(worker, task*size, min(total, (task+1)*size))
	})
}
