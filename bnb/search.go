package bnb

import (
	"math"

	"l0bnb/cd"
	"l0bnb/core"
	"l0bnb/core/parallel"
)

// search is the tree of one point. Every model is in an open node, in a leaf that awaits verifying,
// or in a closed part of the tree.
type search struct {
	*session
	problem   core.Problem
	mostSize  int
	nodeLimit int

	findings
	open queue
	// lowerBound is proved at all times. It is brought up to date now and then.
	lowerBound           float64
	boundDue, refreshDue int // in nodes
	lastCallMade         bool
	// stalls counts the working set's epochs since a leaf was last closed.
	stalls  int
	status  Status // why the search would end short of a proof
	note    string
	history history
}

// findings are what a dive reports, and what the search has gathered from all dives.
type findings struct {
	incumbent *cd.Model
	leaves    []*node
	closed    float64 // the least bound of all that is closed
	nodes     int
	work      float64
	depth     int32
}

func newSearch(s *session, problem core.Problem, mostSize int) *search {
	tree := &search{
		session: s, problem: problem, mostSize: mostSize, nodeLimit: s.opts.NodeLimit, status: PrecisionLimit,
		findings: findings{incumbent: &cd.Model{Loss: s.design.YY / 2}, closed: math.Inf(1)},
		open:     queue{order: s.opts.Order, depthFirstLevels: s.opts.DepthFirstLevels, budget: s.budget.queue},
	}
	if tree.nodeLimit == Unset {
		tree.nodeLimit = math.MaxInt
	}
	return tree
}

// run searches until the tree is closed or a limit is reached.
func (s *search) run(seed []int32) error {
	defer s.surviveShortage()
	err := s.plantRoot(seed)
	for err == nil && s.open.len()+len(s.leaves) > 0 && !s.tooLarge() {
		if s.clock.interrupted() || s.clock.expired() {
			err = parallel.ErrStopped
			break
		}
		if s.nodes >= s.nodeLimit {
			s.status = NodeLimit
			break
		}
		if err = s.exploreRound(); err == nil && s.leavesAreDue() {
			err = s.verifyLeaves()
		}
		if err == nil {
			err = s.adapt()
		}
		if err == nil {
			err = s.followBound()
		}
		s.report()
	}
	if !s.tooLarge() {
		s.clock.inGrace(s.settleBound)
	}
	return err
}

// surviveShortage turns a lack of memory into a status. The model and the bound stay valid.
func (s *search) surviveShortage() {
	if note := shortageNote(recover()); note != "" {
		s.status, s.note = MemoryLimit, note
	}
}

func (s *search) tooLarge() bool { return s.mostSize != Unset && s.incumbent.Size > s.mostSize }

// cutoffFor returns the bound at which a node cannot beat a model by more than the tolerance.
func (s *search) cutoffFor(model *cd.Model) float64 {
	objective := model.Objective(s.problem.Lambda0)
	return objective - max(objective*s.opts.GapTol*(1-1e-9), s.floor()*0.99)
}

func (s *search) cutoff() float64 { return s.cutoffFor(s.incumbent) }

// offer keeps a model if it is better by more than rounding, so that ties go to the first found.
func (s *search) offer(f *findings, model *cd.Model) {
	if model.Objective(s.problem.Lambda0) < f.incumbent.Objective(s.problem.Lambda0)-s.floor()/16 {
		f.incumbent = model
	}
}

// polish offers a good model near the last node that w solved.
func (s *search) polish(f *findings, w *worker) {
	if !s.crew.Stopped() {
		s.offer(f, s.improve(w, w.relaxation.Rounded()))
	}
}

// closure is a part of the tree whose models all cost at least bound.
type closure struct {
	cd.Subproblem
	bound float64
	// dual is the point whose residual gives the bound, or nil where it comes from elsewhere.
	dual *cd.Point
}

func (s *search) close(f *findings, c closure) {
	f.closed = min(f.closed, c.bound)
	if s.opts.tuning.audit != nil {
		s.opts.tuning.audit(s.set, c)
	}
}
