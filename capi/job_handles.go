package main

// #include "report.h"
import "C"

import (
	"time"

	"l0bnb/bnb"
	"l0bnb/core/fault"
)

var tasks = map[C.int32_t]task{C.L0BNB_SOLVE: solveOne, C.L0BNB_GRIDSOLVE: solveGrid, C.L0BNB_TOOLKIT_PATH: solveToolkitPath}

//export goJobStart
func goJobStart(number C.int32_t, matrixID C.uintptr_t, first *C.double, n C.int64_t, optionsID C.uintptr_t,
	out *C.uintptr_t, failure *C.l0bnb_error,
) C.int {
	return create(failure, out, func() (object, error) {
		solve, ok := tasks[number]
		if !ok {
			return nil, fault.Invalid("task is %d, which is not one of the tasks in l0bnb.h", number)
		}
		borrowed, err := borrow(matrixID)
		if err != nil {
			return nil, err
		}
		defer borrowed.drop()
		r, err := newRequest(borrowed, optionsID)
		if err != nil {
			return nil, countedError{err, r.origin}
		}
		y, err := clone("y", doubles(first), n)
		if err != nil {
			return nil, err
		}
		return startJob(onCluster(solve), r, y, borrowed.retain().drop), nil
	})
}

func newRequest(borrowed reference, optionsID C.uintptr_t) (request, error) {
	r := request{Options: bnb.DefaultOptions(), x: borrowed.x}
	if optionsID != 0 {
		options, err := lookup[*optionsHandle](optionsID)
		if err != nil {
			return r, err
		}
		if err := options.apply(&r); err != nil {
			return r, err
		}
	}
	return r, borrowed.checkComplete()
}

//export goJobWait
func goJobWait(id C.uintptr_t, seconds C.double, out *C.l0bnb_progress, failure *C.l0bnb_error) C.int {
	return with(failure, id, func(j *job) error {
		progress, done := j.wait(time.Duration(float64(seconds) * float64(time.Second)))
		*out = C.l0bnb_progress{
			point: C.int64_t(progress.Point), points: C.int64_t(progress.Points), nodes: C.int64_t(progress.Nodes),
			seconds: C.double(progress.Seconds), objective: C.double(progress.Objective),
			lower_bound: C.double(progress.LowerBound), gap: C.double(progress.Gap),
		}
		if done {
			out.done = 1
		}
		return nil
	})
}

//export goJobSecondsLeft
func goJobSecondsLeft(id C.uintptr_t, seconds *C.double, failure *C.l0bnb_error) C.int {
	return with(failure, id, func(j *job) error {
		if seconds == nil {
			return isNull("seconds")
		}
		progress, _ := j.wait(0)
		*seconds = C.double(progress.SecondsLeft)
		return nil
	})
}

//export goJobInterrupt
func goJobInterrupt(id C.uintptr_t, failure *C.l0bnb_error) C.int {
	return with(failure, id, func(j *job) error {
		j.interrupt()
		return nil
	})
}

//export goJobPath
func goJobPath(id C.uintptr_t, out *C.uintptr_t, failure *C.l0bnb_error) C.int {
	return create(failure, out, func() (object, error) {
		j, err := lookup[*job](id)
		if err != nil {
			return nil, err
		}
		<-j.done
		found := j.path // a copy, which does not keep the job
		return &found, j.err
	})
}

//export goJobFree
func goJobFree(id C.uintptr_t, failure *C.l0bnb_error) C.int { return free[*job](failure, id) }
