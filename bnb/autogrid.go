package bnb

import (
	"errors"
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/core"
	"l0bnb/core/parallel"
)

// lookAhead is how many sizes past the next point local search explores.
const lookAhead = 8

// frontier holds the model of least loss that is known for each size, or nil. The models that are
// best for some λ0 are the corners of its lower convex hull.
type frontier []*cd.Model

func (f *frontier) offer(model *cd.Model) (better bool) {
	for len(*f) <= model.Size {
		*f = append(*f, nil)
	}
	held := (*f)[model.Size]
	if better = held == nil || model.Loss < held.Loss*(1-1e-12); better {
		(*f)[model.Size] = model
	}
	return better
}

// corner returns the corner after the one at size, and the λ0 below which it is the better one.
func (f frontier) corner(size int) (next int, lambda0 float64) {
	for larger := size + 1; larger < len(f); larger++ {
		if f[larger] == nil {
			continue
		}
		if saving := (f[size].Loss - f[larger].Loss) / float64(larger-size); saving > lambda0 {
			next, lambda0 = larger, saving
		}
	}
	return next, lambda0
}

// solveAutomaticGrid proves one point for each corner of the frontier. Knowing the corners
// beforehand spares it the points that would repeat a model or go past MaxNonzeros.
func (s *session) solveAutomaticGrid() error {
	for _, lambda2 := range s.opts.Lambda2 {
		before := len(s.results)
		if err := s.followFrontier(lambda2); err != nil {
			return err
		}
		if len(s.results) == before {
			// No column is worth more than the empty model costs.
			result, _, err := s.solve(point{max(s.design.YY/2, math.SmallestNonzeroFloat64), lambda2, s.opts.BigM, Unset}, nil, Unset)
			if err != nil {
				return err
			}
			s.keep(result)
		}
		if s.clock.interrupted() {
			break
		}
	}
	return nil
}

func (s *session) followFrontier(lambda2 float64) error {
	mostSize := min(s.opts.MaxNonzeros, s.design.P) - len(s.constraints.Include)
	var known frontier
	size, explored, ceiling := 0, 0, math.Inf(1)
	for size < mostSize {
		if explored < size+lookAhead/2 {
			most := min(size+3*lookAhead, mostSize+lookAhead)
			if err := s.explore(&known, lambda2, size, most); err != nil && !errors.Is(err, parallel.ErrStopped) {
				return err
			}
			if !s.clock.stopped() {
				explored = most
			}
		}
		if len(known) == 0 {
			return nil
		}
		next, top := known.corner(size)
		if top <= 16*s.floor() || next > mostSize {
			return nil
		}
		_, bottom := known.corner(next)
		if top = min(top, ceiling); top <= bottom {
			size = next // an unproved point has gone past this corner
			continue
		}
		// The greater λ0, the easier the proof.
		at := point{top - (top-bottom)/8, lambda2, s.opts.BigM, Unset}
		result, model, err := s.solve(at, known[next].Cols, mostSize)
		if err != nil {
			return err
		}
		improved := known.offer(model)
		if result == nil || model.Size <= size {
			if !improved {
				size = next
			}
			if s.clock.stopped() {
				return nil
			}
			continue
		}
		if size, ceiling = model.Size, at.lambda0; !s.keep(result) {
			return nil
		}
	}
	return nil
}

// explore runs local search for each size from least to most, in turn with passes over X for the
// columns that those models miss.
func (s *session) explore(known *frontier, lambda2 float64, least, most int) error {
	const passes, growth = 4, 16
	if err := s.prepare(); err != nil {
		return err
	}
	err := s.set.Add(s.warmStart)
	if err == nil && s.fewColumns(s.design.P) && s.set.CanComplete() {
		err = s.set.Fill()
	}
	try := func(size int, from []int32) bool {
		s.set.Problem = core.Problem{Lambda2: lambda2, BigM: s.opts.BigM, Room: size}
		return known.offer(s.workers[0].local.Improve(from))
	}
	for pass := 0; err == nil; pass++ {
		improved := try(0, nil)
		for size := least + 1; size <= min(most, len(*known)) && !s.clock.stopped(); size++ {
			for _, from := range (*known)[size-1 : min(size+1, len(*known))] {
				improved = from != nil && try(size, from.Cols) || improved
			}
		}
		for size := min(most, len(*known)-2); size > least && !s.clock.stopped(); size-- {
			if from := (*known)[size+1]; from != nil {
				improved = try(size, byFallingSize(from)) || improved
			}
		}
		if s.set.Complete() || pass == passes || (pass > 0 && !improved) {
			break
		}
		var claims []cd.Claim
		for _, model := range (*known)[least:] {
			if model != nil {
				claims = append(claims, s.set.Exploration(model))
			}
		}
		if err = s.set.Verify(claims, s.growth(max(growth, rootGrowth/len(claims)))); err == nil {
			err = s.set.AddMissing(claims)
		}
	}
	return err
}

// byFallingSize returns a model's columns with the smallest coefficient last.
func byFallingSize(model *cd.Model) []int32 {
	cols, smallest := slices.Clone(model.Cols), 0
	for i, b := range model.Coef {
		if math.Abs(b) < math.Abs(model.Coef[smallest]) {
			smallest = i
		}
	}
	return append(slices.Delete(cols, smallest, smallest+1), model.Cols[smallest])
}
