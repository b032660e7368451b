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
