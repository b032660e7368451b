package tree

import (
	"fmt"
	"maps"
	"slices"
	"time"

	"l0bnb/bnb/snapshot"
	"l0bnb/core/fault"
)

// A search that leads a cluster lends open nodes to helpers, and merges their answers as it does those of dives. A lent
// node stays in its state until the answer has come, so an answer that is lost or comes twice does no harm.

const (
	// A search is shared once the call has spent so many nanoseconds beyond its roots, and this tree a tenth of that.
	// Each value of X adds about what it takes to send.
	worthSharing, perValue = 1e9, 8
	// The nanoseconds of a parcel. The least is well above what it costs to send one.
	leastParcel, mostParcel = 5e7, 1e9
	// A parcel has about one node for each so many that it may visit.
	visitsPerNode = 16
	// All answers should be back this share of a time limit before it, or so many seconds if that is less.
	spareShare, spareSeconds = 0.03, 1
)

// loan is a parcel that has not come back.
type loan struct {
	nodes []*node
	// visits is the most nodes that its answer may count.
	visits int
	// The counts that it left with. An answer has gone on from them.
	before snapshot.Effort
	age    int
	probes bool
}

// pace is the time that some work has taken on one thread, since work counts only part of what a node costs.
type pace struct{ nanoseconds, work float64 }

// slowness returns the nanoseconds of a unit of work.
func (p *pace) slowness() float64 { return (p.nanoseconds + leastParcel) / (p.work + leastParcel) }

// lent returns the nodes that helpers have, in one order.
func (s *search) lent() (nodes []*node) {
	for _, id := range slices.Sorted(maps.Keys(s.loans)) {
		nodes = append(nodes, s.loans[id].nodes...)
	}
	return nodes
}

// recall takes the lent nodes back as they were.
func (s *search) recall() {
	s.open.push(s.lent()...)
	s.loans = nil
}

// shares reports that the next step is the helpers'. Until there are any, the search goes on by itself.
func (s *search) shares() bool {
	w := s.space
	if w.Link == nil || len(s.loans) > 0 {
		return w.Link != nil
	}
	if s.rooted == 0 {
		s.rooted = w.Clock.Seconds()
	}
	// Work speaks for the earlier trees and runs, and the clock for the costs that it leaves out.
	spent, least := max(s.work, 1e9*(w.Clock.Seconds()-s.rooted)), worthSharing+perValue*float64(w.Design.N)*float64(w.Design.P)
	if !w.Tuning.Sharing && (w.work+spent < least || spent < worthSharing/10) {
		return false
	}
	w.Link.Wanted.Store(true)
	return w.Link.Helpers.Load() > 0
}

// lend keeps every helper busy, as far as there are nodes.
func (s *search) lend() error {
	w := s.space
	digest, err := w.Digest()
	if err == nil {
		err = s.verifyLeaves()
	}
	left, seconds := w.NodeLimit-s.nodes, w.Clock.Limit-min(spareShare*w.Clock.Limit, spareSeconds)-w.Clock.Seconds()
	for _, l := range s.loans {
		left -= l.visits
	}
	for helpers := int(w.Link.Helpers.Load()); err == nil && len(s.loans) < helpers && s.open.len() > 0 && left > 0 && seconds > 0; {
		l := s.nextLoan(helpers, left)
		if len(l.nodes) == 0 {
			break
		}
		parcel := &snapshot.Parcel{
			ID: w.Link.NextID(), Digest: digest, At: s.task.At, Search: *s.snapshotOf(l.nodes), Levers: w.Levers(),
			MostNodes: l.visits, MostSeconds: seconds, Aim: s.open.urgent, Credit: w.work,
		}
		if l.probes = s.work >= max(firstForecast, s.forecast.due); l.probes {
			s.forecast.due, parcel.ProbeWork = 2*s.work, min(mostParcel, probeShare*max(firstForecast, s.work/float64(helpers)))
			parcel.Tops = s.savedTops()
		}
		if s.loans == nil {
			s.loans = map[uint64]*loan{}
		}
		l.before, l.age, s.loans[parcel.ID], left = parcel.Effort, s.nodes, l, left-l.visits
		w.Link.Out.Put(parcel.Bytes())
	}
	return err
}

// nextLoan takes the leading open nodes. Where they are few, the parcel is a brief one, so that its children soon
// come back for the others.
func (s *search) nextLoan(helpers, mostVisits int) *loan {
	spent := s.work * s.space.pace.slowness()
	perNode := max(1, spent/float64(max(1, s.nodes)))
	least, most := leastParcel/perNode, min(mostParcel, max(leastParcel, spent/float64(2*helpers)))/perNode
	if s.space.Tuning.Sharing {
		least, most = 2, 3*visitsPerNode
	}
	most = min(most, float64(mostVisits/(helpers-len(s.loans))))
	l, count := &loan{}, max(1, min(s.open.len()/(2*helpers), int(most/visitsPerNode)))
	// A node that holds the bound down is verified even if it is not visited, so many of those can go at once.
	urgent := func() bool { return s.open.nodes[0].bound < s.open.urgent && len(l.nodes) < count*visitsPerNode/2 }
	for s.open.len() > 0 && (len(l.nodes) < count || urgent()) {
		if n := s.open.pop(); n.bound >= s.goal.Cutoff() {
			s.close(n)
		} else {
			l.nodes = append(l.nodes, n)
		}
	}
	l.visits = max(1, int(min(most, max(least, float64(2*visitsPerNode*count)))))
	return l
}

// collect waits a moment for an answer, and merges it.
func (s *search) collect() error {
	const moment = 10 * time.Millisecond
	w := s.space
	if s.open.len()+len(s.loans) == 0 {
		return nil
	}
	bytes := w.Link.In.Take(moment)
	if bytes == nil {
		return nil
	}
	answer, err := snapshot.ReadParcel(bytes, w.Design.P)
	if err != nil {
		return fault.Invalid("a worker's answer cannot be read, as if it had another release of l0bnb: %v", err)
	}
	l := s.loans[answer.ID]
	if digest, _ := w.Digest(); l == nil || answer.Digest != digest { // it is of an earlier tree, or has come twice
		return nil
	}
	if err := s.absorb(answer, l); err != nil {
		return fmt.Errorf("a worker's answer does not fit: %w", err)
	}
	if answer.Shortage != "" {
		return fault.New(fault.OutOfMemory, "on a worker, %s", answer.Shortage)
	}
	return nil
}

// absorb changes nothing unless all of the answer can be taken in.
func (s *search) absorb(answer *snapshot.Parcel, l *loan) error {
	state := &answer.Search
	if state.Entries = s.goal.Unheard(state.Entries); !s.goal.Improves(state.Best) {
		state.Best = s.goal.Best
	}
	if err := s.checkState(state); err != nil {
		return err
	}
	delete(s.loans, answer.ID)
	s.goal.Absorb(state.Best, state.Entries, state.Outside)
	s.open.pushSaved(state.Open)
	s.closed, s.depth = min(s.closed, state.Closed), max(s.depth, int32(state.Depth))
	s.nodes, s.work = s.nodes+state.Nodes-l.age, s.work+state.Work-l.before.Work
	s.space.pace = pace{s.space.pace.nanoseconds + 1e9*answer.Seconds, s.space.pace.work + state.Work - l.before.Work}
	s.ledger.merge(&ledger{
		relaxations: state.Relaxations - l.before.Relaxations, relaxing: state.Relaxing - l.before.Relaxing, missed: state.Missed - l.before.Missed,
	})
	if l.probes {
		s.forecast.total = state.Forecast
	}
	s.space.Inherit(answer.Levers)
	return nil
}

// followLoans is followBound for a search that shares. The nodes that hold the bound down go out first, and the helpers verify them.
func (s *search) followLoans() error {
	if s.refreshIsDue() {
		if aim := s.aim(append(s.lent(), s.open.nodes...)); aim > s.open.urgent {
			s.open.urgent = aim
			s.open.recount()
		}
	}
	s.updateBoundIfDue()
	return nil
}
