package grid

import (
	"errors"
	"math"

	"l0bnb/bnb/goal"
	"l0bnb/bnb/snapshot"
	"l0bnb/bnb/tree"
	"l0bnb/core/fault"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
	"l0bnb/core/rounding"
)

// Choice says what each point asks for, where a model is a set of units.
type Choice struct {
	// Length is the number of sets. Exact reports that each must have K units.
	Length int
	Exact  bool
	// Rule, if not nil, takes the place of λ0.
	Rule *goal.Rule
}

// mostPrice keeps the cost of every set finite. An infinite one would pass for a set that does not exist.
const mostPrice = 1e300

// mostLambda0 returns the greatest λ0 at which all units together cost no more than that.
func (p *Path) mostLambda0() float64 {
	units := p.Space.Constraints.Units
	return mostPrice / max(1, units.Heaviest(units.Count))
}

// searchFrom has the tree solve one point. The record is nil, or has the state that the task resumes.
func (p *Path) searchFrom(record *snapshot.Record, at Point, task tree.Task) (*tree.Outcome, error) {
	w := p.Space
	if w.Constraints.Units == nil {
		return w.Search(task)
	}
	if most := p.mostLambda0(); at.Lambda0 > most {
		return nil, fault.Invalid("lambda_0 is too large for the prices of these columns to be added up: it must be at most %.3g", most)
	}
	// A stop or a lack of memory here is met again by the search, which makes an outcome of it.
	if err := w.Prepare(); err != nil && !errors.Is(err, parallel.ErrStopped) && !memory.IsShortage(err) {
		return nil, err
	}
	list := p.emptyList(at)
	if p.Choice.Rule != nil {
		return p.searchByCriterion(record, list, task)
	}
	all := goal.Span{To: w.Constraints.Units.Heaviest(task.Problem.Room) * (1 + 1e-9), Elsewhere: math.Inf(1)}
	task.Ranking = &tree.Ranking{List: list, Span: all}
	outcome, err := w.Search(task)
	if err == nil && outcome.Ending == tree.Exhausted && len(outcome.List.Entries) == 0 {
		return nil, fault.Invalid("no set of exactly k = %d groups keeps to the hierarchy", at.K)
	}
	return outcome, err
}

// emptyList returns the list of a point, once the workspace is prepared.
func (p *Path) emptyList(at Point) goal.List {
	w, room := p.Space, p.Problem(at).Room
	list := goal.List{
		Scale:  goal.Scale{Lambda0: at.Lambda0, GapTol: w.GapTol, Floor: w.Floor()},
		Length: p.Choice.Length, Size: goal.AnySize, Outside: math.Inf(1),
	}
	if p.Choice.Exact && w.Set != nil {
		list.Size = min(room, w.Set.Choices())
	}
	if p.Choice.Rule != nil {
		list.Criterion = p.Choice.Rule.For(w.CriterionData(room))
	}
	return list
}

// priceStep is the share of the last λ0 that a path of priced units tries next.
const priceStep = 0.93

// followPrices is followFrontier where the weights differ, so that the size does not order the models. It lowers
// λ0 until local search finds a heavier model, and proves that point.
func (p *Path) followPrices(at Point, mostSize int) error {
	w := p.Space
	var seed []int32
	weight, lightest := -1.0, w.Constraints.Units.LeastPositiveFactor()
	prove := func(at Point, from []int32) (goOn bool, err error) {
		outcome, err := p.search(at, tree.Task{Seed: from, MostSize: mostSize, Patience: p.patience(tree.TenMinutes)})
		if err != nil || outcome.Ending == tree.TooLarge {
			return false, err
		}
		if weight = max(weight, 0); outcome.Model.Weight() <= weight && (outcome.Model.Size == 0 || seed != nil) {
			return true, nil
		}
		seed, weight = outcome.Model.Chosen, outcome.Model.Weight()
		goOn, err = p.keep(at, outcome)
		return goOn && outcome.Model.Size != w.Set.Choices(), err
	}
	at.Lambda0 = min(at.Lambda0/lightest, p.mostLambda0())
	recorded, ended := p.recorded(at.Lambda2)
	for _, old := range recorded {
		if goOn, err := prove(old, seed); !goOn {
			return err
		}
		if seed != nil {
			at.Lambda0 = priceStep * old.Lambda0
		}
	}
	if ended {
		return nil
	}
	// Below the least normal float, a step may round to no step
	for least := max(rounding.LeastNormal, 16*w.Floor()/w.Constraints.Units.Heaviest(1)); at.Lambda0 > least || weight < 0; at.Lambda0 *= priceStep {
		guess, err := w.Guess(p.Problem(at), seed)
		if errors.Is(err, parallel.ErrStopped) || w.Clock.Stopped() {
			return nil
		}
		if err != nil || guess.Size > mostSize {
			return err
		}
		if weight = max(weight, 0); guess.Weight() <= weight && (guess.Size == 0 || seed != nil) {
			continue
		}
		if goOn, err := prove(at, guess.Chosen); !goOn {
			return err
		}
	}
	return nil
}
