package snapshot

import (
	"math"

	"l0bnb/bnb/goal"
	"l0bnb/cd"
	"l0bnb/core"
	"l0bnb/core/matrix"
)

// Stored checkpoints have the layout of Journal and Record. A change to either needs a new format in package checkpoint.

// Bytes returns the record, with its nodes' starts until they have taken startBytes.
func (r *Record) Bytes(startBytes int) []byte {
	c := &codec{startBytes: startBytes}
	c.record(r)
	return c.bytes
}

// ReadRecord reads one of a problem with so many columns.
func ReadRecord(bytes []byte, columns int) (*Record, error) {
	c, r := &codec{bytes: bytes, reading: true, columns: columns}, &Record{}
	c.record(r)
	return r, c.finish()
}

// Bytes returns the parcel.
func (p *Parcel) Bytes() []byte {
	const startBytes = 6 << 20 // Dask warns of a task above 10 MB
	c := &codec{startBytes: startBytes}
	c.parcel(p)
	return c.bytes
}

// ReadParcel reads one of a problem with so many columns.
func ReadParcel(bytes []byte, columns int) (*Parcel, error) {
	c, p := &codec{bytes: bytes, reading: true, columns: columns}, &Parcel{}
	c.parcel(p)
	return p, c.finish()
}

// Append adds the journal to bytes.
func (j *Journal) Append(bytes []byte) []byte {
	c := &codec{bytes: bytes}
	c.journal(j)
	return c.bytes
}

// ReadJournal leaves the pages' records unread, and in place.
func ReadJournal(bytes []byte) (*Journal, error) {
	c, j := &codec{bytes: bytes, reading: true}, &Journal{}
	c.journal(j)
	return j, c.finish()
}

func (c *codec) journal(j *Journal) {
	p := &j.Problem
	c.counts(&p.Rows)
	c.whole(&p.Columns, 1, matrix.MaxDim)
	c.words(&p.X, &p.Y, &p.Weights, &p.Offset, &p.Points, &p.Rules)
	c.floats(&j.GapTol)
	c.columns = p.Columns
	c.levers(&j.Levers)
	list(c, &j.Ended, 8, c.float)
	list(c, &j.Pages, 35, func(page *Page) {
		c.point(&page.At)
		c.floats(&page.Seconds)
		c.flags(&page.Closed)
		c.blob(&page.Record)
	})
}

func (c *codec) record(r *Record) {
	c.search(&r.Search)
	present := r.Spans != nil
	if c.flags(&present); !present {
		return
	}
	if c.reading {
		r.Spans = &Spans{}
	}
	list(c, &r.Spans.Open, 32, c.span)
	c.floats(&r.Spans.Covered, &r.Spans.LeastLoss)
	c.flags(&r.Spans.Done)
}

func (c *codec) parcel(p *Parcel) {
	c.words(&p.ID, &p.Digest)
	c.point(&p.At)
	c.search(&p.Search)
	c.levers(&p.Levers)
	c.counts(&p.MostNodes)
	c.floats(&p.MostSeconds, &p.Aim, &p.Credit, &p.ProbeWork, &p.Seconds)
	shortage := []byte(p.Shortage)
	c.blob(&shortage)
	p.Shortage = string(shortage)
}

func (c *codec) search(s *Search) {
	c.floats(&s.Problem.Lambda0, &s.Problem.Lambda2, &s.Problem.BigM)
	c.whole(&s.Problem.Room, 0, core.Unlimited)
	c.span(&s.Span)
	c.model(&s.Best)
	list(c, &s.Entries, 43, func(e *goal.Entry) {
		c.model(&e.Model)
		c.floats(&e.Least)
	})
	c.floats(&s.Outside, &s.Closed, &s.LowerBound)
	c.nodes(&s.Tops, &s.Open)
	c.counts(&s.Nodes, &s.EarlierNodes)
	c.whole(&s.Depth, 0, math.MaxInt32)
	c.guesses(&s.Work, &s.Relaxations, &s.Relaxing, &s.Missed, &s.LeastNodeWork, &s.Forecast, &s.ForecastDue, &s.ReplantDue)
	c.flags(&s.Replanted, &s.Unbounded)
	list(c, &s.History, 33, func(m *Moment) {
		c.guesses(&m.Seconds, &m.Objective, &m.LowerBound, &m.SecondsLeft)
		c.counts(&m.Nodes)
	})
}

func (c *codec) model(model **cd.Model) {
	if c.reading {
		*model = &cd.Model{}
	}
	m := *model
	c.coefficients(&m.Cols, &m.Coef, &m.Shift)
	c.floats(&m.Loss, &m.Paying)
	c.guesses(&m.Blur)
	c.whole(&m.Size, 0, c.columns)
	c.optionalColumns(&m.Chosen)
}

func (c *codec) span(s *goal.Span) { c.floats(&s.From, &s.To, &s.LeastLoss, &s.Elsewhere) }

func (c *codec) point(at *Point) {
	c.floats(&at.Lambda0, &at.Lambda2, &at.BigM)
	c.whole(&at.K, -1, math.MaxInt)
}

func (c *codec) levers(l *Levers) {
	list(c, &l.Columns, 1, c.column)
	c.flags(&l.Complete, &l.Neighbours, &l.TableTried)
	c.whole(&l.Shifts, 0, 2)
	c.optionalColumns(&l.Core)
}
