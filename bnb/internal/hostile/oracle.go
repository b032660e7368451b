package hostile

import (
	"cmp"
	"math"
	"slices"
	"sync"
)

// Grain is the share of its norm by which the manual lets a proof take a column to be uncertain.
const Grain = 0x1p-43

// Oracle looks for models that a bound says cannot exist. Its methods may run concurrently.
type Oracle struct {
	*Problem
	// YY is the squared norm of the standardised y, or twice the empty model's loss.
	YY float64

	columns      []column // and then y
	rootWeights  []number
	lower, upper []float64
	likelihood   *likelihood // nil for Gaussian

	mutex    sync.Mutex
	products map[[2]int]number
	subsets  []subset
	// Only the subsets that may cost less than ceiling are listed.
	ceiling float64
	// boxed is set where so many are listed that the boxes must rule most of them out.
	boxed *roughFit
}

// subset is a set of columns beside the included ones.
type subset struct {
	cols []int
	// cost is a rough lower bound until the subset is fitted.
	cost          float64
	boxed, fitted bool
}

// NewOracle standardises a problem.
func NewOracle(pr *Problem) *Oracle {
	o := &Oracle{Problem: pr, products: map[[2]int]number{}, ceiling: math.Inf(-1)}
	for row := range pr.Y {
		o.rootWeights = append(o.rootWeights, root(exactly(pr.weight(row))))
	}
	response := pr.Y
	if pr.Family != Gaussian { // least squares then bounds every loss by zero
		response = make([]float64, len(pr.Y))
	}
	for _, raw := range append(slices.Clone(pr.Cols), response) {
		o.columns = append(o.columns, pr.standardise(raw, o.rootWeights))
	}
	y := &o.columns[len(pr.Cols)]
	if o.YY = y.norm * y.norm; pr.Family != Gaussian {
		o.likelihood = newLikelihood(o)
	}
	for j := range pr.Cols {
		lower, upper := pr.Box(j)
		unit := rounded(over(o.columns[j].divisor, y.divisor))
		o.lower, o.upper = append(o.lower, max(-pr.BigM, lower*unit)), append(o.upper, min(pr.BigM, upper*unit))
	}
	if o.likelihood != nil {
		o.likelihood.listTerms()
	}
	return o
}

// Rival returns a model with all of in and none of out that costs less than bound, if there is one.
func (o *Oracle) Rival(in, out []int, bound float64) (cols []int, cost float64, found bool) {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	if bound -= 1e-12*o.YY + 1e-12*bound; bound <= 0 {
		return nil, 0, false
	}
	if bound > o.ceiling && (o.Listed == 0 || o.subsets == nil) {
		o.list(bound)
	}
	for i := range o.subsets {
		s := &o.subsets[i]
		has := func(col int) bool { return slices.Contains(s.cols, col) }
		if s.cost >= bound || slices.ContainsFunc(s.cols, func(col int) bool { return slices.Contains(out, col) }) ||
			slices.ContainsFunc(in, func(col int) bool { return !has(col) }) {
			continue
		}
		if !s.fitted && !s.boxed && o.boxed != nil {
			loss := o.boxed.within(slices.Concat(o.Include, s.cols), o.lower, o.upper)
			if s.cost, s.boxed = max(s.cost, loss+o.Lambda0*float64(len(s.cols))), true; s.cost >= bound {
				continue
			}
		}
		if !s.fitted {
			s.cost, s.fitted = o.loss(slices.Concat(o.Include, s.cols))+o.Lambda0*float64(len(s.cols)), true
		}
		if s.cost < bound {
			return s.cols, s.cost, true
		}
	}
	return nil, 0, false
}

// Best returns the best model's columns beside the included ones, and its cost.
func (o *Oracle) Best() (cols []int, cost float64) {
	for cost = o.YY; ; {
		better, lower, found := o.Rival(nil, nil, cost)
		if !found {
			return cols, cost
		}
		cols, cost = better, lower
	}
}

// list finds a rough lower bound for each subset.
func (o *Oracle) list(ceiling float64) {
	p, most := len(o.Cols), len(o.Cols)
	if o.K >= 0 {
		most = min(p, o.K)
	}
	if o.subsets, o.ceiling = nil, 1.05*ceiling; p <= 40 || o.Listed > 0 {
		o.ceiling = math.Inf(1)
	}
	rough := o.newRoughFit(o.Lambda2)
	var visit func(size, from int, loss float64)
	visit = func(size, from int, loss float64) {
		cols := rough.chosen[len(o.Include):size]
		cost := loss + o.Lambda0*float64(len(cols))
		if o.likelihood != nil {
			cost += o.likelihood.rough(rough.chosen[:size])
		}
		if cost < o.ceiling {
			o.subsets = append(o.subsets, subset{cols: slices.Clone(cols), cost: cost})
			if len(o.subsets) == 2*o.Listed {
				slices.SortFunc(o.subsets, func(a, b subset) int { return cmp.Compare(a.cost, b.cost) })
				o.subsets, o.ceiling = o.subsets[:o.Listed], o.subsets[o.Listed].cost
			}
		}
		for col := from; col < p && size < most; col++ {
			if !slices.Contains(o.Include, col) && !slices.Contains(o.Exclude, col) {
				visit(size+1, col+1, rough.add(size, col, loss))
			}
		}
	}
	loss := rough.empty()
	for size, col := range o.Include {
		loss = rough.add(size, col, loss)
	}
	const many = 10_000
	if visit(len(o.Include), 0, loss); len(o.subsets) > many {
		o.boxed = rough
	}
}

func (o *Oracle) product(i, j int) number {
	key := [2]int{min(i, j), max(i, j)}
	if o.products[key] == nil {
		o.products[key] = dot(o.columns[i].values, o.columns[j].values)
	}
	return o.products[key]
}

func (o *Oracle) usable(col int) bool { return o.columns[col].norm > 0 && o.lower[col] != o.upper[col] }

// loss returns the least loss on cols, with the residual's norm raised by what the grain of the
// columns could add to it.
func (o *Oracle) loss(cols []int) float64 {
	if o.likelihood != nil {
		return o.likelihood.loss(cols)
	}
	cols = slices.DeleteFunc(cols, func(col int) bool { return !o.usable(col) })
	var hessian [][]number
	var pull []number
	var lower, upper []float64
	y := len(o.Cols)
	for a, i := range cols {
		var row []number
		for _, j := range cols {
			row = append(row, o.product(i, j))
		}
		// A trace of ridge settles dependent columns. Any feasible β is a fair rival.
		trace := Grain * o.columns[i].norm / 8
		row[a] = plus(row[a], exactly(2*o.Lambda2+trace*trace))
		hessian, pull = append(hessian, row), append(pull, o.product(i, y))
		lower, upper = append(lower, o.lower[i]), append(upper, o.upper[i])
	}
	beta := minimise(hessian, pull, lower, upper)
	squares, size := minus(o.product(y, y), times(exactly(2), dot(beta, pull))), 0.0
	for a, i := range cols {
		hessian[a][a] = o.product(i, i)
		squares = plus(squares, times(beta[a], dot(hessian[a], beta)))
		size += math.Abs(rounded(beta[a])) * o.columns[i].norm
	}
	norm := math.Sqrt(max(0, rounded(squares))) + Grain*size
	return norm*norm/2 + o.Lambda2*rounded(dot(beta, beta))
}

// Objective works out what coefficients in the user's units cost with their best intercept. It also
// says whether they are feasible, and the given intercept is that one as far as floats can be.
func (o *Oracle) Objective(support []int, coef []float64, intercept float64) (objective float64, feasible bool) {
	loss, feasible := o.lossOf(support, coef, intercept)
	paid := len(slices.DeleteFunc(slices.Clone(support), func(col int) bool { return slices.Contains(o.Include, col) }))
	return loss + o.Lambda0*float64(paid), feasible && !slices.Contains(coef, 0) && (o.K < 0 || paid+len(o.Include) <= o.K)
}

// lossOf is Objective without the price and the limit on size.
func (o *Oracle) lossOf(support []int, coef []float64, intercept float64) (loss float64, feasible bool) {
	if l := o.likelihood; l != nil {
		loss, feasible = l.factor*l.devianceOf(support, coef, intercept)/2, o.Intercept || intercept == 0
	} else {
		loss, feasible = o.squaresOf(support, coef, intercept)
	}
	for a, col := range support {
		beta := o.standardised(col, coef[a])
		lower, upper := o.Box(col)
		feasible = feasible && coef[a] >= lower && coef[a] <= upper && math.Abs(beta) <= o.BigM*(1+1e-12)
		loss += o.Lambda2 * beta * beta
	}
	return loss, feasible
}

func (o *Oracle) standardised(col int, coef float64) float64 {
	return coef * rounded(over(o.columns[col].divisor, o.columns[len(o.Cols)].divisor))
}

// squaresOf returns half the squared residual at the best intercept, and whether the given one is that.
func (o *Oracle) squaresOf(support []int, coef []float64, intercept float64) (loss float64, isBest bool) {
	y := o.columns[len(o.Cols)]
	best, residual := y.mean, slices.Clone(y.values)
	for a, col := range support {
		x := o.columns[col]
		best = minus(best, times(exactly(coef[a]), x.mean))
		beta := over(times(exactly(coef[a]), x.divisor), y.divisor)
		for row, value := range x.values {
			residual[row] = minus(residual[row], times(beta, value))
		}
	}
	loss = rounded(dot(residual, residual)) / 2
	off := math.Abs(rounded(minus(exactly(intercept), best)))
	harm := off * rounded(over(root(dot(o.rootWeights, o.rootWeights)), y.divisor))
	return loss, off <= 0x1p-50*math.Abs(intercept) || (o.Intercept && harm*harm <= 1e-18*o.YY)
}
