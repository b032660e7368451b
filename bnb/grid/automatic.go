package grid

import (
	"errors"
	"math"

	"l0bnb/bnb/tree"
	"l0bnb/core/parallel"
)

// lookAhead is how many sizes past the next point local search explores.
const lookAhead = 8

// Automatic proves one point for each corner of the frontier. Knowing the corners beforehand spares
// it the points that would repeat a model or go past maxNonzeros.
func (p *Path) Automatic(lambda2s []float64, bigM float64, maxNonzeros int) error {
	p.maxNonzeros = maxNonzeros
	for _, lambda2 := range lambda2s {
		// At this λ0 no column is worth more than the empty model costs.
		at, before := Point{max(p.Space.Design.YY/2, math.SmallestNonzeroFloat64), lambda2, bigM, AnySize}, p.kept
		follow := p.followFrontier
		if u := p.Space.Constraints.Units; u != nil && (u.Priced() || len(u.Required) > 0) {
			follow = p.followPrices
		}
		all, included := p.sizes()
		err := follow(at, min(maxNonzeros, all)-included)
		if err == nil && p.Journal != nil && !p.Space.Clock.Stopped() {
			p.Journal.End(lambda2)
		}
		if err == nil && p.kept == before {
			_, _, err = p.solve(p.asRecorded(at), nil)
		}
		if err != nil || p.Space.Clock.Interrupted() {
			return err
		}
	}
	return nil
}

func (p *Path) followFrontier(at Point, mostSize int) error {
	var known frontier
	size, explored, ceiling := 0, 0, math.Inf(1)
	recorded, ended := p.recorded(at.Lambda2)
	for _, old := range recorded {
		outcome, err := p.search(old, tree.Task{MostSize: mostSize, Patience: p.patience(tree.TenMinutes)})
		if err != nil {
			return err
		}
		if outcome.Ending == tree.TooLarge || outcome.Model.Size <= size {
			continue
		}
		known.offer(outcome.Model)
		size, ceiling = outcome.Model.Size, old.Lambda0
		if goOn, err := p.keep(old, outcome); !goOn {
			return err
		}
	}
	for size < mostSize && !ended {
		if explored < size+lookAhead/2 {
			most := min(size+3*lookAhead, mostSize+lookAhead)
			if err := p.explore(&known, at, size, most); err != nil && !errors.Is(err, parallel.ErrStopped) {
				return err
			}
			if !p.Space.Clock.Stopped() {
				explored = most
			}
		}
		if len(known) == 0 {
			return nil
		}
		next, top := known.corner(size)
		if top <= 16*p.Space.Floor() || next > mostSize {
			return nil
		}
		_, bottom := known.corner(next)
		if top = min(top, ceiling); top <= bottom {
			size = next // an unproved point has gone past this corner
			continue
		}
		// The greater λ0, the easier the proof.
		at.Lambda0 = top - (top-bottom)/8
		outcome, err := p.search(at, tree.Task{Seed: known[next].Cols, MostSize: mostSize, Patience: p.patience(tree.TenMinutes)})
		if err != nil {
			return err
		}
		improved := known.offer(outcome.Model)
		if outcome.Ending == tree.TooLarge || outcome.Model.Size <= size {
			if !improved {
				size = next
			}
			if p.Space.Clock.Stopped() {
				return nil
			}
			continue
		}
		size, ceiling = outcome.Model.Size, at.Lambda0
		if goOn, err := p.keep(at, outcome); !goOn {
			return err
		}
	}
	return nil
}
