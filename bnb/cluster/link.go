// Package cluster carries parcels between a solve and whatever takes them to other machines. One solve leads: it
// owns the tree, and lends parts of it. The others help. It knows nothing of what is in a parcel.
package cluster

import (
	"sync"
	"sync/atomic"
	"time"
)

// Link is one solve's end of the line. Its methods may run on any goroutine.
type Link struct {
	// Helps reports that the solve answers parcels until its context ends, and gives no results.
	Helps bool
	// In holds the parcels that have come for the solve, and Out those that it has sent.
	In, Out Tray
	// Helpers is the number of parcels that can be worked on at once.
	Helpers atomic.Int64
	// Wanted is set once a search is long enough to share.
	Wanted atomic.Bool

	sent atomic.Uint64
}

// NextID returns a number that no parcel on this link has had.
func (l *Link) NextID() uint64 { return l.sent.Add(1) }

// Tray is a queue of parcels.
type Tray struct {
	mutex   sync.Mutex
	parcels [][]byte
	filled  chan struct{} // nil while nobody waits
}

// Put adds a parcel.
func (t *Tray) Put(parcel []byte) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if t.parcels = append(t.parcels, parcel); t.filled != nil {
		close(t.filled)
		t.filled = nil
	}
}

// Take waits for the first parcel, and returns nil if none comes in time.
func (t *Tray) Take(wait time.Duration) []byte {
	parcel, _ := t.TakeWithin(wait, -1)
	return parcel
}

// TakeWithin is Take, but leaves a parcel of more than room bytes, unless that is negative. It returns the size too.
func (t *Tray) TakeWithin(wait time.Duration, room int) (parcel []byte, size int) {
	t.mutex.Lock()
	defer t.mutex.Unlock()
	if len(t.parcels) == 0 && wait > 0 {
		t.await(wait)
	}
	if len(t.parcels) == 0 {
		return nil, 0
	}
	if size = len(t.parcels[0]); room < 0 || size <= room {
		parcel, t.parcels[0], t.parcels = t.parcels[0], nil, t.parcels[1:]
	}
	return parcel, size
}

func (t *Tray) await(wait time.Duration) {
	if t.filled == nil {
		t.filled = make(chan struct{})
	}
	filled, timer := t.filled, time.NewTimer(wait)
	t.mutex.Unlock()
	defer t.mutex.Lock()
	defer timer.Stop()
	select {
	case <-filled:
	case <-timer.C:
	}
}
