package bnb

import (
	"errors"
	"time"

	"l0bnb/bnb/grid"
	"l0bnb/bnb/snapshot"
	"l0bnb/core/fault"
	"l0bnb/core/parallel"
)

func (o *Options) helps() bool { return o.Cluster != nil && o.Cluster.Helps }

// digest is what a parcel says of the problem. How the points are picked is the leader's affair.
func (s *session) digest() (uint64, error) {
	id := &s.identity
	p, err := id.problem(s.space.Design.Crew)
	return p.X + 3*p.Y + 5*p.Weights + 7*p.Offset + 11*p.Rules, err
}

// help answers parcels until the context ends.
func (s *session) help(path *grid.Path) (err error) {
	const moment = 20 * time.Millisecond
	w, link := s.space, s.opts.Cluster
	w.Link, w.MayGiveUp = nil, false
	var digest uint64
	w.Clock.Unhurried(func() { digest, err = s.digest() })
	for err == nil && !w.Clock.Interrupted() {
		bytes := link.In.Take(moment)
		if bytes == nil {
			continue
		}
		parcel, failure := snapshot.ReadParcel(bytes, w.Design.P)
		if failure != nil || parcel.Digest != digest {
			return fault.Invalid("a worker has other data than the client, or another release of l0bnb")
		}
		if err = path.Help(parcel); err == nil {
			link.Out.Put(parcel.Bytes())
		}
	}
	if errors.Is(err, parallel.ErrStopped) {
		return nil
	}
	return err
}
