package main

// #include "report.h"
import "C"

import (
	"cmp"
	"context"
	"time"
	"unsafe"

	"l0bnb/bnb"
	"l0bnb/bnb/checkpoint"
	"l0bnb/bnb/cluster"
	"l0bnb/core/fault"
	"l0bnb/core/matrix"
	"l0bnb/core/summary"
)

var roles = map[string]bool{"lead": false, "help": true}

// clusterRole gives each job a link of its own.
func clusterRole(name string, given values) (setting, error) {
	return scalar(oneOf(roles), func(r *request) *bool {
		r.Cluster = &cluster.Link{}
		return &r.Cluster.Helps
	})(name, given)
}

// onCluster returns a task that helps where it is asked to, and that solves a summary in place of X and y.
func onCluster(solve task) task {
	return func(ctx context.Context, r request, y []float64) (found path, err error) {
		if r.summary != nil {
			if y, err = r.takeSummary(); err != nil {
				return found, err
			}
		}
		if r.Cluster != nil && r.Cluster.Helps {
			_, err = bnb.GridSolve(ctx, r.x, y, r.Options)
			return found, err
		}
		return solve(ctx, r, y)
	}
}

func (r *request) checkSummable() error {
	if r.Family != bnb.Gaussian {
		return fault.Invalid("rows can be summarised where they lie for squared error alone: bring X into memory for family %q", r.Family)
	}
	return nil
}

func (r *request) takeSummary() (y []float64, err error) {
	if r.SampleWeight != nil || r.Offset != nil {
		return nil, fault.Invalid("a summary has its sample_weight and its offset in it, and takes no other")
	}
	rows, err := summary.Read(r.summary)
	if err = cmp.Or(err, r.checkSummable()); err != nil {
		return nil, err
	}
	if rows.Undigested && r.Checkpoint != "" {
		return nil, fault.Invalid("checkpoint needs the digest of the rows: set it for l0bnb_summarise too")
	}
	_, p := r.x.Dims()
	r.Parents = append([][2]int(nil), r.Parents...)
	for col := range p {
		for _, parent := range matrix.Parents(r.x, col) {
			r.Parents = append(r.Parents, [2]int{col, parent})
		}
	}
	r.x, y, err = rows.Problem(r.x, r.Intercept)
	return y, err
}

//export goSummarise
func goSummarise(matrixID C.uintptr_t, firstY *C.double, n C.int64_t, optionsID C.uintptr_t, first *C.double, capacity C.int64_t,
	count *C.int64_t, failure *C.l0bnb_error,
) C.int {
	return guard(failure, func() error {
		borrowed, err := borrow(matrixID)
		if err != nil {
			return err
		}
		defer borrowed.drop()
		r, requestErr := newRequest(borrowed, optionsID)
		y, yErr := view("y", doubles(firstY), n)
		_, p := r.x.Dims()
		if err := cmp.Or(requestErr, yErr, r.checkSummable(), summary.Reserve(p)); err != nil {
			return err
		}
		var rows *summary.Summary
		switch put(count, summary.Length(p)); {
		case y == nil && r.summary == nil && r.Checkpoint != "":
			_, err = checkpoint.Open(r.Checkpoint, checkpoint.Interval)
		case int(capacity) < summary.Length(p):
		case y == nil:
			rows, err = summary.Read(r.summary)
		default:
			rows, err = summary.Rows{X: r.x, Y: y, Weights: r.SampleWeight, Offset: r.Offset}.Reduce(r.Checkpoint != "")
		}
		if rows == nil || err != nil {
			return err
		}
		return deliver(rows.Numbers(), doubles(first), capacity, count)
	})
}

//export goJobExchange
func goJobExchange(id C.uintptr_t, helpers C.int64_t, in unsafe.Pointer, inSize C.int64_t, seconds C.double, out unsafe.Pointer,
	capacity C.int64_t, size *C.int64_t, failure *C.l0bnb_error,
) C.int {
	const longestWait = 0.02 // the host's signals wait meanwhile
	return with(failure, id, func(j *job) error {
		given, inErr := clone("in", (*byte)(in), inSize)
		room, outErr := view("out", (*byte)(out), capacity)
		switch {
		case inErr != nil || outErr != nil:
			return cmp.Or(inErr, outErr)
		case j.link == nil:
			return fault.Invalid(`the job was not started with the option "cluster"`)
		case helpers < 0 || !(seconds >= 0):
			return fault.Invalid("helpers and seconds must be 0 or more, but are %d and %v", helpers, seconds)
		}
		if j.link.Helpers.Store(min(int64(helpers), matrix.MaxDim)); given != nil {
			j.link.In.Put(given)
		}
		parcel, length := j.link.Out.TakeWithin(time.Duration(min(float64(seconds), longestWait)*float64(time.Second)), len(room))
		if copy(room, parcel); !j.link.Helps && !j.link.Wanted.Load() {
			length = -1
		}
		put(size, length)
		if _, done := j.wait(0); done && j.link.Helps {
			return j.err
		}
		return nil
	})
}
