package parallel

import (
	"errors"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"l0bnb/core/fault"
)

func TestSplitCoversEveryIndexOnce(t *testing.T) {
	crew, visits := &Crew{Threads: 3, Stopped: func() bool { return false }}, make([]int, 103)
	err := crew.Split(len(visits), 10, func(_, from, to int) {
		for i := from; i < to; i++ {
			visits[i]++
		}
	})
	if err != nil || slices.Min(visits) != 1 || slices.Max(visits) != 1 {
		t.Error(visits, err)
	}
}

func TestNoTaskStartsAfterAStop(t *testing.T) {
	var done atomic.Int64
	crew := &Crew{Threads: 2, Stopped: func() bool { return done.Load() >= 5 }}
	if err := crew.Run(1000, func(_, _ int) { done.Add(1) }); !errors.Is(err, ErrStopped) || done.Load() > 6 {
		t.Error(done.Load(), err)
	}
}

func TestPanicInAnyGoroutineReachesTheCaller(t *testing.T) {
	defer func() {
		if err := fault.FromPanic(recover()); err.Kind != fault.Bug || !strings.Contains(err.Error(), "broken") {
			t.Error(err)
		}
	}()
	crew, helperRan := &Crew{Threads: 2, Stopped: func() bool { return false }}, make(chan bool)
	_ = crew.Run(2, func(worker, _ int) {
		if worker == 0 {
			<-helperRan
			return
		}
		close(helperRan)
		panic("broken")
	})
}

func TestTryRunsEveryTaskAndReturnsTheEarliestFailure(t *testing.T) {
	crew := &Crew{Threads: 2, Stopped: func() bool { return false }}
	defer crew.Dismiss()
	var done atomic.Int64
	early, late, lateFailed := errors.New("early"), errors.New("late"), make(chan bool)
	err := crew.Try(20, func(_, task int) error {
		done.Add(1)
		switch task {
		case 3: // first in order, and last in time
			<-lateFailed
			return early
		case 10:
			return late
		case 11:
			close(lateFailed)
		}
		return nil
	})
	if !errors.Is(err, early) || done.Load() != 20 {
		t.Error(done.Load(), err)
	}
}

func TestTryReportsAStopOnlyIfNoTaskFailed(t *testing.T) {
	broken := errors.New("broken")
	for _, c := range []struct {
		stop          bool
		failure, want error
	}{{false, nil, nil}, {true, nil, ErrStopped}, {true, broken, broken}} {
		stopped := false
		crew := &Crew{Threads: 1, Stopped: func() bool { return stopped }}
		err := crew.Try(3, func(_, _ int) error {
			stopped = c.stop
			return c.failure
		})
		if !errors.Is(err, c.want) {
			t.Errorf("%+v: %v", c, err)
		}
	}
}
