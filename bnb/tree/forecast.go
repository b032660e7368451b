package tree

import (
	"math"
	"math/rand/v2"
	"slices"
)

// A gap does not tell how long a proof will take, so the search estimates the work of its whole tree, as
// Knuth (1975) does from random paths. Our trees are long chains of out children with a subtree at each
// link. So a probe follows a whole chain, and only then picks one of its in children at random.

// Patience is the most work that a search with no limit sets out to do. Its unit is about a nanosecond of one core.
const (
	// Endless is for a search that has a limit of its own.
	Endless = math.MaxFloat64
	// ADay is for a point that the user named.
	ADay = 1e14
	// SomeMinutes is for a quick look.
	SomeMinutes = 1e12
	// aMinute is for a search that has no relaxation to speak of.
	aMinute = 1e11
)

const (
	probes = 4
	// The work at which the first forecast is made, and the same once the call has given up on a point.
	firstForecast, firstForecastAgain = 3e9, 3e8
	// probeShare is the share of the work so far that one probe may take.
	probeShare = 1.0 / 24
)

// forecast is what the probes have shown.
type forecast struct {
	due float64
	// sum adds up the estimates of the probes that were not cut short, and count counts them.
	sum, count float64
	// least is an estimate that is seldom too high.
	least float64
}

// secondsLeft returns a rough estimate, or NaN.
func (s *search) secondsLeft() float64 {
	f := &s.forecast
	total := f.least
	if f.count > 0 {
		total = max(total, f.sum/f.count)
	} else if total < 100*s.work {
		return math.NaN()
	}
	if total <= s.work {
		return math.NaN()
	}
	return (total/s.work - 1) * s.space.Clock.Seconds()
}

// hopeless reports that the search has no limit of its own, and more work before it than it has patience for.
func (s *search) hopeless() bool { return max(s.forecast.least-s.work, s.work) >= s.patience }

// lookAhead sends out probes each time that the work has doubled. They change nothing in the tree.
func (s *search) lookAhead() error {
	w, f := s.space, &s.forecast
	first := firstForecast
	if w.gaveUp || s.outcome.Unbounded {
		first = firstForecastAgain
	}
	if s.work < max(first, f.due) || s.open.len() == 0 {
		return nil
	}
	f.due = 2 * s.work
	var sent [probes]probe
	err := w.Design.Crew.Try(probes, func(worker, task int) error {
		sent[task] = probe{
			s: s, dive: dive{findings: s.fresh(), branching: w.Branching, kit: w.Kits[worker]},
			rng: rand.New(rand.NewPCG(uint64(s.nodes), uint64(task))), budget: probeShare * max(s.work, firstForecast),
		}
		return sent[task].run()
	})
	if err != nil {
		return err
	}
	var totals []float64
	for i := range sent {
		if totals = append(totals, sent[i].total); !sent[i].cutShort {
			f.sum, f.count = f.sum+sent[i].total, f.count+1
		}
	}
	// One estimate exceeds c times the truth with a chance of at most 1/c, so two must agree.
	slices.Sort(totals)
	f.least = totals[probes-2]
	return nil
}

// probe estimates the work of the tree below the root.
type probe struct {
	s *search
	dive
	rng    *rand.Rand
	budget float64

	total    float64
	cutShort bool
}

func (p *probe) run() (err error) {
	p.kit.Goal = &p.goal
	p.kit.Relaxation.Reset()
	// The tree over a core has no root, and its open nodes are few.
	tops := p.s.tops
	top := tops[p.rng.IntN(len(tops))]
	for d := top.Decisions; d != nil; d = d.Earlier {
		if d.In && p.kit.Set.Slot(d.Col) < 0 { // an epoch has dropped it
			p.cutShort = true
			return nil
		}
	}
	p.total, err = p.estimate(&top)
	p.total *= float64(len(tops))
	return err
}

// estimate returns the work below a node. Where the budget cuts a chain short, it is too low.
func (p *probe) estimate(n *node) (float64, error) {
	const fewestLinks = 6
	reach := p.kit.Reach(n.Paid())
	sweep, before := p.s.sweepPrice(reach), p.work
	allowed := (p.budget - p.work) / float64(1+min(reach, 5))
	var branches []*node
	for n != nil && !p.kit.Set.Design.Crew.Stopped() {
		if len(branches) >= fewestLinks && p.work-before > allowed {
			p.cutShort = true
			break
		}
		p.stack = p.stack[:0]
		if err := p.visit(n); err != nil {
			return 0, err
		}
		if n = nil; len(p.stack) > 0 && p.stack[0].Leads > 0 {
			return p.work - before + sweep, nil
		}
		for _, child := range p.stack {
			if child.head {
				branches = append(branches, child)
			} else {
				n = child
			}
		}
	}
	own := p.work - before
	if len(branches) == 0 {
		return own, nil
	}
	below, err := p.estimate(branches[p.rng.IntN(len(branches))])
	return min(own+float64(len(branches))*below, own+sweep), err
}
