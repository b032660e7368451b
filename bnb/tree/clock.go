package tree

import (
	"context"
	"math"
	"time"
)

const (
	// Even the shortest time limit leaves this many seconds to find a first model and bound.
	headStart = 0.05
	// After a stop, this many seconds go to verifying the bounds that the search has reached.
	grace = 0.15
)

// Clock says when the work on one point must stop. It is changed only while no task runs.
type Clock struct {
	ctx     context.Context
	Limit   float64 // seconds
	started time.Time
	// Earlier is the seconds that earlier runs spent on this point.
	Earlier float64
	// graceUntil, if positive, overrides both the limit and the context.
	graceUntil float64
}

// NewClock returns a running clock.
func NewClock(ctx context.Context, limit float64) *Clock {
	return &Clock{ctx: ctx, Limit: limit, started: time.Now()}
}

// Restart begins the time of the next point.
func (c *Clock) Restart() { c.started, c.Earlier = time.Now(), 0 }

// Seconds returns the time spent on this point.
func (c *Clock) Seconds() float64 { return time.Since(c.started).Seconds() }

// Total adds that of earlier runs, which the limit does not count.
func (c *Clock) Total() float64 { return c.Earlier + c.Seconds() }

// Interrupted reports that the context has ended.
func (c *Clock) Interrupted() bool { return c.ctx.Err() != nil }

// Expired reports that the limit has passed.
func (c *Clock) Expired() bool { return c.Seconds() >= c.Limit }

// Stopped reports that running tasks should end.
func (c *Clock) Stopped() bool {
	if c.graceUntil > 0 {
		return c.Seconds() >= c.graceUntil
	}
	return c.Interrupted() || (c.Limit < 1e9 && c.Seconds() >= max(c.Limit, headStart))
}

// Unhurried runs work that only an interrupt may stop.
func (c *Clock) Unhurried(work func()) {
	defer func(limit float64) { c.Limit = limit }(c.Limit)
	c.Limit = math.Inf(1)
	work()
}

// regardless runs brief work that nothing may stop.
func (c *Clock) regardless(work func()) {
	defer func(until float64) { c.graceUntil = until }(c.graceUntil)
	c.graceUntil = math.Inf(1)
	work()
}

// inGrace runs work that may go on for a moment after a stop.
func (c *Clock) inGrace(work func()) {
	if c.Interrupted() || c.Expired() {
		c.graceUntil = c.Seconds() + grace
		defer func() { c.graceUntil = 0 }()
	}
	work()
}
