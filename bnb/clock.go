package bnb

import (
	"context"
	"time"
)

const (
	// Even the shortest time limit leaves this many seconds to find a first model and bound.
	headStart = 0.05
	// After a stop, this many seconds go to verifying the bounds that the search has reached.
	grace = 0.15
)

// clock says when the work on one point must stop. It is changed only while no task runs.
type clock struct {
	ctx     context.Context
	limit   float64 // seconds
	started time.Time
	// graceUntil, if positive, overrides both the limit and the context.
	graceUntil float64
}

func (c *clock) restart() { c.started = time.Now() }

func (c *clock) seconds() float64 { return time.Since(c.started).Seconds() }

func (c *clock) interrupted() bool { return c.ctx.Err() != nil }

func (c *clock) expired() bool { return c.seconds() >= c.limit }

func (c *clock) stopped() bool {
	if c.graceUntil > 0 {
		return c.seconds() >= c.graceUntil
	}
	return c.interrupted() || (c.limit < 1e9 && c.seconds() >= max(c.limit, headStart))
}

// inGrace runs work that may go on for a moment after a stop.
func (c *clock) inGrace(work func()) {
	if c.interrupted() || c.expired() {
		c.graceUntil = c.seconds() + grace
		defer func() { c.graceUntil = 0 }()
	}
	work()
}
