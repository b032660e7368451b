package bnb

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"l0bnb/bnb/cluster"
	"l0bnb/bnb/lever"
	"l0bnb/core/matrix"
)

// testCluster is helpers on goroutines, and a post between them and the leader that loses, repeats and delays parcels.
type testCluster struct {
	link     cluster.Link
	answered atomic.Int64
	errs     []error
	stop     func()
}

// startCluster starts a helper for each of the options.
func startCluster(seed uint64, x matrix.Matrix, y []float64, helpers ...Options) *testCluster {
	c := &testCluster{errs: make([]error, len(helpers))}
	ctx, cancel := context.WithCancel(context.Background())
	var group sync.WaitGroup
	for i, o := range helpers {
		o.Cluster = &cluster.Link{Helps: true}
		rng, ended := rand.New(rand.NewPCG(seed, uint64(i))), make(chan struct{})
		group.Go(func() {
			defer close(ended)
			_, c.errs[i] = GridSolve(ctx, x, y, o)
		})
		group.Go(func() {
			for ctx.Err() == nil {
				if parcel := c.link.Out.Take(time.Millisecond); parcel != nil {
					c.deliver(rng, parcel, o.Cluster, ended)
				}
			}
		})
	}
	c.link.Helpers.Store(int64(len(helpers) + int(seed%3)))
	c.stop = func() { cancel(); group.Wait() }
	return c
}

func (c *testCluster) deliver(rng *rand.Rand, parcel []byte, helper *cluster.Link, ended chan struct{}) {
	var answer []byte
	for helper.In.Put(parcel); answer == nil; {
		select {
		case <-ended:
			c.link.Helpers.Store(0)
			answer = parcel
		default:
			answer = helper.Out.Take(time.Millisecond)
		}
	}
	switch rng.IntN(10) {
	case 0: // the helper has died
		c.link.In.Put(parcel)
	case 1:
		c.link.In.Put(answer)
		fallthrough
	default:
		c.answered.Add(1)
		c.link.In.Put(answer)
	}
}

// shared returns the runs with two or three helpers, which have other levers and so other working sets.
func (r runs) shared(answered *atomic.Int64) runs {
	alone := r.solve
	r.solve = func(ctx context.Context, setting string, o Options) []*Result {
		helpers := slices.Repeat([]Options{o}, 2+r.rng.IntN(2))
		for i := range helpers[1:] {
			setting += fmt.Sprintf(", helped by %s", anyTuning(r.rng, &helpers[1+i]))
		}
		c := startCluster(r.rng.Uint64(), r.x, r.y, helpers...)
		o.Cluster, o.tuning.Sharing = &c.link, true
		results := alone(ctx, setting, o)
		c.stop()
		for _, err := range c.errs {
			if err != nil && len(results) > 0 && o.tuning.Capacity == 0 {
				r.fail(setting, "a helper failed: "+err.Error())
			}
		}
		answered.Add(c.answered.Load())
		return results
	}
	return r
}

func TestNoHostileSharedTreeGetsAWrongProof(t *testing.T) {
	var answered, midway atomic.Int64
	folder := t.TempDir()
	eachKind(t, func(r runs, name, id string, wide bool) {
		if wide {
			r.opts.NodeLimit = fewNodes
		}
		shared := r.shared(&answered)
		if shared.midway = &midway; r.rng.IntN(8) == 0 {
			shared.check(name, filepath.Join(folder, id), wide)
			_ = os.Remove(filepath.Join(folder, id)) // a refused call leaves none
			return
		}
		alone, helped := r.solve(context.Background(), name, r.opts), shared.solve(context.Background(), name, r.opts)
		if r.expectsProof(alone, wide) && !allProved(helped) {
			r.fail(name, "no proof with helpers")
		}
	})
	if t.Logf("%d parcels were answered", answered.Load()); answered.Load() < int64(2*howMany(*resumeCount)) {
		t.Error("too few parcels were answered")
	}
}

// On wide data a node's bound is only an estimate until someone has verified it.
func TestTheBoundOfASharedTreeKeepsUpWithItsNodes(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes thousands of nodes")
	}
	pr := planted(seeded(1), 60, 3000, 0, 0, 1)
	pr.opts.K, pr.opts.Lambda2, pr.opts.NodeLimit, pr.opts.Threads = []int{8}, []float64{0.25}, 6000, 1
	pr.opts.tuning.Off = []lever.Lever{lever.Coherence, lever.Sweep}
	alone, root := pr.solve(t), pr.limited(0).solve(t)
	c := startCluster(0, pr.matrix(), pr.y, pr.opts, pr.opts)
	defer c.stop()
	shown := 0.0
	pr.opts.Cluster, pr.opts.tuning.Sharing, pr.opts.Progress = &c.link, true, func(now Progress) {
		if now.Nodes < pr.opts.NodeLimit {
			shown = now.LowerBound
		}
	}
	shared := pr.solve(t)
	if gain := alone.LowerBound - root.LowerBound; alone.Status != NodeLimit || min(shown, shared.LowerBound)-root.LowerBound < gain/2 {
		t.Errorf("from %v, one solver reaches %v (%v), and a cluster %v on the way and %v", root.LowerBound, alone.LowerBound, alone.Status, shown, shared.LowerBound)
	}
	t.Log(root.LowerBound, alone.LowerBound, shown, shared.LowerBound)
}
