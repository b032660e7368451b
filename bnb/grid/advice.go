package grid

import (
	"errors"
	"slices"
	"strconv"

	"l0bnb/bnb/tree"
)

// Advice says what would bring the proofs that a path gave up into reach. Zero stands for nothing.
type Advice struct {
	// Lambda2 is a ridge at which the same request has been proved.
	Lambda2 float64
	// K is the largest size that is in reach at any ridge.
	K int
}

var errOutOfReach = errors.New("a trial ended without a proof")

// Advise is for a path that has given up on a point. It tries the request with ever weaker ridges, for about
// as much work as the path took. A stop leaves the advice that there is so far.
func (p *Path) Advise() (advice Advice) {
	const leastWork, mostWork = 3e9, 1e10
	if p.Choice.Rule != nil { // a criterion takes no ridge
		return advice
	}
	end := p.Space.Work() + min(mostWork, max(leastWork, p.Space.Work()))
	hardest := 0.0
	for _, at := range p.givenUp {
		hardest = max(hardest, at.Lambda2)
	}
	p.Space.Unwatched(func() {
		for _, lambda2 := range []float64{10, 3, 1, 0.3, 0.1, 0.03, 0.01} {
			// The rungs are for columns of unit norm.
			if lambda2 = roundly(lambda2 * p.Space.Design.TypicalNorm * p.Space.Design.TypicalNorm); lambda2 <= hardest {
				break
			}
			useful, err := p.retry(lambda2, end)
			if err != nil {
				break
			}
			if useful {
				advice.Lambda2 = lambda2
			}
		}
		advice.K = p.Space.SizeInReach()
	})
	if slices.ContainsFunc(p.givenUp, func(at Point) bool { return at.K != AnySize && at.K <= advice.K }) {
		advice.K = 0
	}
	return advice
}

// retry proves what was given up at another ridge, until the workspace has done so much work. It reports
// that the ridge leaves a model: a strong one can make every column cost more than it gains.
func (p *Path) retry(lambda2, end float64) (useful bool, err error) {
	trial := &Path{Space: p.Space, Choice: p.Choice, end: end, Keep: func(_ Point, outcome *tree.Outcome) error {
		if useful = useful || outcome.Model.Size > 0; outcome.Ending != tree.Exhausted {
			return errOutOfReach
		}
		return nil
	}}
	points := slices.Clone(p.givenUp)
	for i := range points {
		points[i].Lambda2 = lambda2
	}
	if p.maxNonzeros > 0 {
		err = trial.Automatic([]float64{lambda2}, points[0].BigM, p.maxNonzeros)
	} else {
		err = trial.Given(points)
	}
	if err == nil && (p.Space.Clock.Stopped() || p.Space.Work() > end) {
		err = errOutOfReach
	}
	return useful, err
}

// roundly keeps one significant digit.
func roundly(value float64) float64 {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(value, 'e', 0, 64), 64)
	return rounded
}
