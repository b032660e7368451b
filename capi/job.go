package main

import (
	"context"
	"math"
	"sync"
	"time"

	"l0bnb/bnb"
	"l0bnb/bnb/cluster"
)

// A job is one solve on a goroutine of its own, which has ended by the time that close returns.
type job struct {
	interrupt context.CancelFunc
	started   time.Time
	drop      func()        // gives up the matrix
	link      *cluster.Link // or nil

	mutex    sync.Mutex
	progress bnb.Progress

	// The fields below done may be read once it is closed.
	done    chan struct{}
	seconds float64
	path    path
	err     error
}

func startJob(solve task, r request, y []float64, drop func()) *job {
	ctx, interrupt := context.WithCancel(context.Background())
	unknown := math.NaN()
	j := &job{
		interrupt: interrupt, started: time.Now(), drop: drop, link: r.Cluster, done: make(chan struct{}),
		progress: bnb.Progress{Points: bnb.Unset, Objective: unknown, LowerBound: unknown, Gap: unknown, SecondsLeft: unknown},
	}
	r.Progress = j.record
	go func() {
		defer close(j.done)
		err := recovering(func() (err error) {
			j.path, err = solve(ctx, r, y)
			return err
		})
		if err != nil {
			j.err = countedError{err, r.origin}
		}
		j.seconds = time.Since(j.started).Seconds()
	}()
	return j
}

func (j *job) record(progress bnb.Progress) {
	j.mutex.Lock()
	defer j.mutex.Unlock()
	j.progress = progress
}

// wait returns the latest progress as soon as the job has ended or the time has passed.
func (j *job) wait(limit time.Duration) (progress bnb.Progress, done bool) {
	if limit > 0 {
		timer := time.NewTimer(limit)
		defer timer.Stop()
		select {
		case <-j.done:
		case <-timer.C:
		}
	}
	select {
	case <-j.done:
		return j.finalProgress(), true
	default:
	}
	j.mutex.Lock()
	defer j.mutex.Unlock()
	progress = j.progress
	progress.Seconds = time.Since(j.started).Seconds()
	return progress, false
}

func (j *job) finalProgress() bnb.Progress {
	progress := j.progress
	progress.Seconds, progress.SecondsLeft = j.seconds, 0
	if len(j.path.models) > 0 {
		last, points := j.path.models[len(j.path.models)-1], 0
		for _, m := range j.path.models {
			if m.Rank == 1 {
				points++
			}
		}
		progress.Point, progress.Points, progress.Nodes = points-1, points, last.Nodes
		progress.Objective, progress.LowerBound, progress.Gap = last.Objective, last.LowerBound, last.Gap
	}
	return progress
}

func (*job) kind() string { return "job" }

func (j *job) close() {
	j.interrupt()
	<-j.done
	j.drop()
}
