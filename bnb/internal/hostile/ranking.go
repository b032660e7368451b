package hostile

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat/combin"
)

// Floor is the share of ‖y‖² that the manual gives as no gap, and as the least loss in a criterion.
const Floor = 1e-11

// Ranking is the oracle of a Choice at one λ0 and k. Its methods may run concurrently.
type Ranking struct {
	*catalogue
	choice  *Choice
	n       float64
	lambda0 float64
	k       int  // or -1
	padded  bool // in a view
}

// NewRanking lists a choice's sets.
func NewRanking(c *Choice) *Ranking {
	r := &Ranking{catalogue: &catalogue{oracle: NewOracle(c.Problem)}, choice: c, n: c.Observations(), lambda0: c.Lambda0, k: c.K}
	r.units, r.unitOf = unitsOf(c, r.oracle)
	for at, u := range r.units {
		if u.included {
			r.included = append(r.included, int32(at))
		}
	}
	r.list(r.room())
	return r
}

// At returns the ranking at another λ0, and a k that is no greater.
func (r *Ranking) At(lambda0 float64, k int) *Ranking {
	other := *r
	other.lambda0, other.k = lambda0, k
	return &other
}

// Oracle returns that of plain models at the ranking's λ0 and k.
func (r *Ranking) Oracle() *Oracle {
	o, pr := r.oracle, *r.oracle.Problem
	pr.Lambda0, pr.K = r.lambda0, r.k
	return &Oracle{
		Problem: &pr, YY: o.YY, columns: o.columns, rootWeights: o.rootWeights, lower: o.lower, upper: o.upper,
		likelihood: o.likelihood, products: map[[2]int]number{}, ceiling: math.Inf(-1),
	}
}

// Included returns the number of included units.
func (r *Ranking) Included() int { return len(r.included) }

// Has reports that a column's unit is among units, or included.
func (r *Ranking) Has(units []int32, col int32) bool {
	return r.units[r.unitOf[col]].included || slices.Contains(units, r.unitOf[col])
}

// UnitOf returns the number of a column's unit.
func (r *Ranking) UnitOf(col int32) int32 { return r.unitOf[col] }

func (r *Ranking) room() int {
	if r.k < 0 {
		return len(r.units)
	}
	return r.k - len(r.included)
}

// allows reports whether a set may have so many units beside the included ones.
func (r *Ranking) allows(size int) bool {
	if r.choice.NBest > 0 && r.choice.Criterion == NoCriterion && r.lambda0 == 0 {
		return size == min(r.room(), r.largest)
	}
	return size <= r.room()
}

// Count returns the number of feasible sets.
func (r *Ranking) Count() (count int) {
	for size, sets := range r.counts {
		if r.allows(size) {
			count += sets
		}
	}
	return count
}

// cost returns the least and the greatest objective that a set with this loss may be said to have.
func (r *Ranking) cost(s *set, loss float64) [2]float64 {
	c, o := r.choice, r.oracle
	if c.Criterion == NoCriterion {
		return [2]float64{loss + r.lambda0*s.weight[0], loss + r.lambda0*s.weight[1]}
	}
	unit := rounded(o.columns[len(c.Cols)].divisor)
	rss := max(2*max(loss, Floor*o.YY)*unit*unit, math.SmallestNonzeroFloat64)
	// Log is wrong for the smallest floats on some processors, and Log2 is not.
	deviance, price, given := r.n*(math.Log2(rss)*math.Ln2-math.Log(r.n)), math.Log(r.n), [2]float64{}
	if o.likelihood != nil {
		deviance = 2 * max(loss, Floor*o.YY) / o.likelihood.factor
	}
	switch c.Criterion {
	case AIC:
		price = 2
	case ByPrice:
		price = c.Price
	default:
	}
	if c.Intercept {
		deviance += price
	}
	for _, at := range r.included {
		given[0], given[1] = given[0]+float64(r.units[at].leastRank), given[1]+float64(len(r.units[at].basis))
	}
	if c.Criterion != EBIC {
		return [2]float64{deviance + price*(given[0]+s.weight[0]), deviance + price*(given[1]+s.weight[1])}
	}
	// EBIC can fall as a model grows.
	ends := [2]float64{math.Inf(1), math.Inf(-1)}
	for d := s.coefficients[0]; d <= s.coefficients[1]; d++ {
		value := deviance + price*float64(d) + 2*combin.LogGeneralizedBinomial(float64(len(c.Cols)), float64(d))
		ends = [2]float64{min(ends[0], value), max(ends[1], value)}
	}
	return ends
}

// slack covers the rounding of an objective's own arithmetic.
func (r *Ranking) slack(objective float64) float64 {
	if r.choice.Criterion == NoCriterion {
		return 1e-12 * math.Abs(objective)
	}
	return 1e-12 * (math.Abs(objective) + 100*r.n)
}

// nth returns the nth set found that is feasible, costs less than bound and is wanted.
func (r *Ranking) nth(n int, bound float64, costOf func(s *set, loss float64) float64, wanted func(units []int32) bool,
) (units []int32, cost float64, found bool) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	margin := 1e-12 * r.oracle.YY
	for i := range r.sets {
		s := &r.sets[i]
		if !r.allows(len(s.units)) || costOf(s, s.loss+margin) >= bound || !wanted(s.units) {
			continue
		}
		if !s.fitted {
			s.loss, s.fitted = r.oracle.loss(r.Columns(s.units)), true
		}
		if costOf(s, s.loss+margin) < bound {
			if n--; n == 0 {
				return s.units, costOf(s, s.loss), true
			}
		}
	}
	return nil, 0, false
}

// Rival returns one of rank sets that all cost less than bound, if there are so many.
func (r *Ranking) Rival(rank int, bound float64) (units []int32, cost float64, found bool) {
	costOf := func(s *set, loss float64) float64 { return r.cost(s, loss)[1] }
	return r.nth(rank, bound-r.slack(bound), costOf, func([]int32) bool { return true })
}

// RivalAmong returns a wanted set whose loss and lambda0 times its weight come to less than bound, if there is one.
func (r *Ranking) RivalAmong(wanted func(units []int32) bool, lambda0, bound float64) (units []int32, cost float64, found bool) {
	return r.nth(1, bound*(1-1e-12), func(s *set, loss float64) float64 { return loss + lambda0*s.weight[1] }, wanted)
}

// Model is what a result should say of its own coefficients. Pairs are the ends of a range.
type Model struct {
	Units        []int32
	Labels       []int
	Size         int
	Coefficients [2]int
	Objective    [2]float64
	// NoGap is the distance from a bound that counts as none.
	NoGap float64
}

// Assess works out what coefficients in the user's units come to, or why they are not those of a feasible set.
func (r *Ranking) Assess(support []int, coef []float64, intercept float64) (Model, error) {
	m := Model{Labels: r.choice.labels(support)}
	for _, col := range support {
		if at := r.unitOf[col]; r.units[at].isFree() {
			m.Units = append(m.Units, at)
		}
	}
	m.Units = slices.Compact(slices.Sorted(slices.Values(m.Units)))
	loss, withinBounds := r.oracle.lossOf(support, coef, intercept)
	switch {
	case !slices.Equal(support, r.Columns(m.Units)):
		return m, errors.New("the support is not the usable columns of a set and of the included units")
	case !r.allows(len(m.Units)) && !r.isPaddedOut(m.Units):
		return m, errors.New("the set has the wrong size")
	case !r.hasParents(m.Units):
		return m, errors.New("the set lacks a parent")
	case !withinBounds:
		return m, errors.New("a coefficient is out of bounds, or the intercept is wrong")
	}
	s, yy := r.describe(m.Units, loss), r.oracle.YY
	blur := 1e-9*loss + 1e-12*yy
	least, most := r.cost(&s, loss-blur)[0], r.cost(&s, loss+blur)[1]
	m.Size, m.Coefficients = len(m.Units)+len(r.included), s.coefficients
	m.Objective = [2]float64{least - r.slack(least), most + r.slack(most)}
	m.NoGap = r.cost(&s, loss)[1] - r.cost(&s, loss-Floor*yy)[1] + r.slack(most)
	if l := r.oracle.likelihood; l != nil && r.choice.Criterion != NoCriterion { // also where the loss is below the floor
		m.NoGap = 2*Floor*l.deviance + r.slack(most)
	}
	return m, nil
}

// HasCollinearGroup reports that some group which may enter has more usable columns than its rank.
func (r *Ranking) HasCollinearGroup() bool {
	return slices.ContainsFunc(r.units, func(u unit) bool { return !u.excluded && len(u.basis) < len(u.cols) })
}
