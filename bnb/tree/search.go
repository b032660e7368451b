// Package tree is the branch-and-bound search of one problem: its nodes, their order, its rounds of
// parallel dives and its limits. It proves nothing itself. It asks package bound, and is the only one
// that changes the working set during a search.
package tree

import (
	"errors"
	"math"

	"l0bnb/bnb/bound"
	"l0bnb/bnb/goal"
	"l0bnb/bnb/snapshot"
	"l0bnb/cd"
	"l0bnb/core"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// Task is one search.
type Task struct {
	Problem core.Problem
	// Seed holds the columns of a model to start from.
	Seed []int32
	// MostSize ends the search once the best model has more columns beside the included ones.
	MostSize int
	// Patience is the most work that is worth doing.
	Patience float64
	// Ranking is nil unless the workspace has units.
	Ranking *Ranking

	// At is the point that the search is for, which helpers need to know.
	At snapshot.Point
	// Resume is a state to go on from, and Keeper takes the new ones. Either may be nil.
	Resume *snapshot.Search
	Keeper Keeper
}

// Ending says why a search ended.
type Ending int

// The endings.
const (
	Exhausted  Ending = iota // no node is left
	Stopped                  // by the clock or the context
	OutOfNodes               // at the node limit
	Hopeless                 // the work left is beyond the task's patience
	OutOfMemory
	TooLarge // the best model is beyond MostSize
	Running  // it has not
)

// Outcome is what a search found and proved.
type Outcome struct {
	Model *cd.Model
	// List is that of a task that ranks. LowerBound then leaves out the sets that it has settled.
	List         goal.List
	LowerBound   float64
	Nodes, Depth int
	History      []Moment
	Ending       Ending
	// Shortage is the lack of memory that ended the search.
	Shortage error
	// Unbounded reports that any large set of columns fits exactly, so that the relaxation is of no use.
	Unbounded bool
}

// search is the tree of one task.
type search struct {
	space *Workspace
	task  Task
	state

	patience float64
	// earlierNodes counts those of the same point's earlier searches.
	earlierNodes int
	// credit is work that the search is known to have before it.
	credit float64
	// leastNodeWork makes sweeps the choice where relaxations are of no use.
	leastNodeWork float64
	// tops are copies of the nodes that the tree began with.
	tops     []node
	upkeep   upkeep
	forecast forecast
	outcome  Outcome
	loans    map[uint64]*loan
	helps    bool    // the tree is a part of another process's
	rooted   float64 // the time at which a search that may share had its root
	// unrestored reports that the task has a state which the search has not taken in, and so must not replace.
	unrestored bool
}

// Search runs until the tree is closed or a limit is reached. A stop or a lack of memory is an outcome,
// whose model and bound are valid.
func (w *Workspace) Search(task Task) (*Outcome, error) {
	s := w.newSearch(task)
	w.NodeLimit -= s.earlierNodes
	defer func() { w.NodeLimit += s.earlierNodes }()
	out := &s.outcome
	err := s.run()
	switch s.recall(); {
	case err != nil && s.unrestored:
		return nil, err
	case errors.Is(err, parallel.ErrStopped):
		out.Ending = Stopped
	case memory.IsShortage(err) && w.Set != nil:
		out.Ending, out.Shortage = OutOfMemory, err
	case err != nil:
		return nil, err
	}
	if s.goal.Best.Size > task.MostSize {
		out.Ending = TooLarge
	} else if w.Set != nil && len(s.tops) > 0 {
		w.Clock.inGrace(s.settleBound)
	}
	if out.Ending == Exhausted && (task.Resume == nil || len(task.Resume.Open) > 0) { // the root counts, though no dive has met it
		s.nodes = max(s.nodes, min(1, w.NodeLimit))
	}
	if task.Keeper != nil && w.Set != nil {
		task.Keeper.Keep(s.snapshot(), out.Ending)
	}
	w.work, w.gaveUp = w.work+s.work, w.gaveUp || out.Ending == Hopeless
	out.Model, out.LowerBound, out.Nodes, out.Depth = s.goal.Best, s.lowerBound, s.earlierNodes+s.nodes, int(s.depth)
	if out.List = s.goal.List; len(out.List.Entries) > 0 {
		out.Model = out.List.Entries[0].Model
	}
	return out, nil
}

func (w *Workspace) newSearch(task Task) *search {
	s := &search{space: w, task: task, patience: task.Patience}
	if w.Limited {
		s.patience = Endless
	}
	s.goal = goal.Goal{Best: &cd.Model{Loss: w.Design.YY / 2}, Lambda0: task.Problem.Lambda0, GapTol: w.GapTol, Floor: w.Floor()}
	s.closed, s.open = math.Inf(1), queue{breadthFirst: w.BreadthFirst, depthFirstLevels: w.DepthFirstLevels, budget: w.QueueBytes}
	if task.Ranking != nil {
		s.takeUp(task.Ranking)
	}
	if s.unrestored = task.Resume != nil; s.unrestored {
		s.earlierNodes = task.Resume.EarlierNodes
	}
	return s
}

// Guess returns a good model near the one on seed, with no proof.
func (w *Workspace) Guess(problem core.Problem, seed []int32) (*cd.Model, error) {
	s := w.newSearch(Task{Problem: problem, Seed: seed})
	s.goal.Best.Loss = math.Inf(1) // the empty model may break the hierarchy
	var err error
	w.Unwatched(func() { err = inTurn(s.findFirstModel, s.searchLocally) })
	return s.goal.Best, err
}

func (s *search) run() error {
	begin := s.plantRoot
	if s.task.Resume != nil {
		begin = s.resume
	}
	err := begin()
	if err == nil && (s.outcome.Ending == OutOfNodes || s.goal.Ranks() && s.task.Ranking.Scout) {
		s.report()
		s.outcome.Ending = OutOfNodes
		return nil
	}
	for err == nil && s.open.len()+len(s.leaves)+len(s.loans) > 0 && s.goal.Best.Size <= s.task.MostSize {
		if s.space.Clock.Interrupted() || s.space.Clock.Expired() {
			return parallel.ErrStopped
		}
		if s.nodes >= s.space.NodeLimit {
			s.outcome.Ending = OutOfNodes
			return nil
		}
		if ended, err := s.considerGivingUp(); ended || err != nil {
			return err
		}
		if s.shares() {
			err = inTurn(s.lend, s.collect, s.considerCurvature, s.followLoans)
		} else {
			err = inTurn(s.equip, s.exploreRound, s.verifyDueLeaves, s.adapt, s.followBound, s.lookAhead)
		}
		s.report()
		s.keepIfDue()
	}
	return err
}

// inTurn runs steps until one fails.
func inTurn(steps ...func() error) error {
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// kit returns the solvers for work between rounds.
func (s *search) kit() *bound.Kit {
	k := s.space.Kits[0]
	k.Goal = &s.goal
	return k
}
