package cd

import (
	"math"
	"slices"

	"l0bnb/core/design"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

// Enumerator closes a node that has room for only a few more columns by trying every subset. It
// ignores the bounds on coefficients, so its values are lower bounds, and exact where none binds.
//
// Values come from Gaussian elimination on the Gram matrix, whose rounding amounts to an error of
// at most about depth·ε·‖xi‖·‖xj‖ in each entry. The diagonal is first lowered by more than such an
// error can raise the quadratic form, so that every value stays a lower bound.
type Enumerator struct {
	w        *WorkingSet
	buffer   []float64
	levels   []level
	stride   int
	lowering float64 // the share taken off the diagonal

	slots  []int32 // the free ones
	chosen []int32 // columns
	depth  int     // the most columns to add
	// A subset that costs less than bar is handed to found.
	bar, least float64
	found      func(cols []int32) (bar, cutoff float64)
	failed     bool
}

// level is what is left of the problem once some columns are eliminated: the Schur complement of the
// others as a lower triangle, its diagonal, their correlations, and the cost so far.
type level struct {
	schur, pivots, u []float64
	cost             float64
}

// NewEnumerator returns an enumerator for the nodes of w's problem.
func NewEnumerator(w *WorkingSet) *Enumerator { return &Enumerator{w: w} }

// Close tries to bound the node that r solved last, if that takes at most work subsets. Each
// subset that may cost less than bar goes to found, which returns the new bar and cutoff. Close
// returns the node's bound and whether it reaches the cutoff. The point must be Proved.
func (en *Enumerator) Close(r *Relaxation, point *Point, work, bar, cutoff float64,
	found func(cols []int32) (bar, cutoff float64),
) (float64, bool) {
	const mostColumns = 1024
	en.depth, en.least = r.room(), math.Inf(1)
	if rise := r.leastRise(point); rise > 0 {
		if affordable := math.Floor((cutoff - point.Bound) / rise); affordable < float64(en.depth) {
			en.depth, en.least = int(affordable), point.Bound+(affordable+1)*rise
		}
	}
	if en.depth > 12 {
		return 0, false
	}
	var fixed []int32
	en.slots, en.chosen = en.slots[:0], en.chosen[:0]
	for slot, state := range r.states {
		switch state {
		case free:
			en.slots = append(en.slots, int32(slot))
		case fixedIn:
			fixed, en.chosen = append(fixed, int32(slot)), append(en.chosen, en.w.columns[slot].id)
		case fixedOut:
		}
	}
	count, subsets := len(en.slots), 1.0
	for k := range min(en.depth, count/2+1) {
		subsets *= float64(count-k) / float64(k+1)
	}
	if subsets > work || (count > mostColumns && en.depth > 1) {
		return 0, false
	}
	en.bar, en.found, en.failed = bar, found, false
	if en.prepare(fixed, r.paid) {
		en.visit(0, count)
	}
	return min(en.least, en.bar), !en.failed
}

// leastRise returns what each further column in the model adds to the last bound at the least. In
// plain least squares that is its whole price. Elsewhere fractional columns add nothing.
func (r *Relaxation) leastRise(point *Point) float64 {
	if r.w.Threshold(point.price) > 0 {
		return 0
	}
	rise := point.price
	_, zone := r.deadZones()
	for slot, state := range r.states {
		if state == free {
			gain := gainBeyondNoise(r.w.penalty(int32(slot)), r.gradientOf(slot), zone*r.w.columns[slot].norm)
			rise = min(rise, point.price-gain)
		}
	}
	return rise
}

// prepare eliminates the columns that are fixed in.
func (en *Enumerator) prepare(fixed []int32, paid int) bool {
	w, count := en.w, len(en.slots)
	all := slices.Concat(en.slots, fixed)
	en.stride = matrix.Stride(len(all))
	square := 0
	if en.depth > 1 {
		square = count * en.stride
	}
	levelCount := max(1, en.depth-1)
	space := memory.Scratch(w.Design.Arena, &en.buffer, levelCount*(square+2*en.stride)+len(fixed)*en.stride)
	take := func(size int) (part []float64) {
		part, space = space[:size], space[size:]
		return part
	}
	en.levels = en.levels[:0]
	for range levelCount {
		en.levels = append(en.levels, level{schur: take(square), pivots: take(en.stride), u: take(en.stride)})
	}

	order := float64(len(fixed) + en.depth + 2)
	en.lowering = 4 * order * order * design.Epsilon
	keep, top := 1-en.lowering, &en.levels[0]
	top.cost = keep*w.Design.YY/2 + w.Problem.Lambda0*float64(paid)
	for i, slot := range all {
		row := w.products.row(slot)
		top.pivots[i], top.u[i] = keep*(row[slot]+2*w.Problem.Lambda2), w.dotY[slot]
		for j := 0; j < i && i < count && square > 0; j++ {
			top.schur[i*en.stride+j] = row[all[j]]
		}
	}
	factors := space // rows of the Cholesky factor, one for each fixed column
	for k := range fixed {
		i := len(all) - 1 - k
		row, factor := w.products.row(all[i]), factors[k*en.stride:][:i]
		for j := range factor {
			factor[j] = row[all[j]]
		}
		for earlier := range k {
			kernel.Axpy(factor, -factors[earlier*en.stride+i], factors[earlier*en.stride:][:i])
		}
		if !(top.pivots[i] > 0) {
			en.failed = true
			return false
		}
		inverseRoot := 1 / math.Sqrt(top.pivots[i])
		along := top.u[i] * inverseRoot
		for j := range factor {
			factor[j] *= inverseRoot
			top.pivots[j] -= factor[j] * factor[j]
			top.u[j] -= factor[j] * along
		}
		top.cost -= along * along / 2
		if square > 0 {
			kernel.RankOne(top.schur, en.stride, -1, factor[:count])
		}
	}
	en.check(top.cost)
	return true
}

// visit tries every way to add more of the first count columns to those chosen so far.
func (en *Enumerator) visit(added, count int) {
	l, left := &en.levels[added], en.depth-added
	lambda0 := en.w.Problem.Lambda0
	for i := 0; i < count && left > 0 && !en.failed; i++ {
		if left == 2 { // skip the rows in which nothing comes below the bar
			i = kernel.FirstPair(l.schur, en.stride, l.u[:count], l.pivots[:count], 2*(l.cost+lambda0-en.bar), i)
			if i == count {
				return
			}
		}
		cost, usable := en.add(l.cost, l.u[i], l.pivots[i], i)
		if !usable {
			continue
		}
		en.chosen = append(en.chosen, en.w.columns[en.slots[i]].id)
		en.check(cost)
		if left == 2 {
			en.finishPairs(l, i, cost)
		} else if left > 2 && i > 0 {
			en.eliminate(added, i, cost)
			en.visit(added+1, i)
		}
		en.chosen = en.chosen[:len(en.chosen)-1]
	}
}

// add returns the cost with column i added. One that lies in the span of those chosen adds nothing.
func (en *Enumerator) add(cost, u, pivot float64, i int) (float64, bool) {
	norm := en.w.columns[en.slots[i]].norm
	if pivot > 0 {
		return cost + en.w.Problem.Lambda0 - u*u/(2*pivot), true
	}
	if !(math.Abs(u) <= 8*en.lowering*norm*math.Sqrt(en.w.Design.YY)) {
		en.failed = true
	}
	return 0, false
}

func (en *Enumerator) finishPairs(l *level, i int, cost float64) {
	for j, product := range l.schur[i*en.stride:][:i] {
		t := product / l.pivots[i]
		if total, usable := en.add(cost, l.u[j]-t*l.u[i], l.pivots[j]-t*product, j); usable && total < en.bar {
			en.chosen = append(en.chosen, en.w.columns[en.slots[j]].id)
			en.check(total)
			en.chosen = en.chosen[:len(en.chosen)-1]
		}
	}
}

// eliminate fills the next level with the columns before i, once i is chosen.
func (en *Enumerator) eliminate(added, i int, cost float64) {
	l, next := &en.levels[added], &en.levels[added+1]
	row, inverse := l.schur[i*en.stride:][:i], 1/l.pivots[i]
	for j, product := range row {
		next.pivots[j] = l.pivots[j] - product*product*inverse
		next.u[j] = l.u[j] - product*l.u[i]*inverse
	}
	copy(next.schur[:i*en.stride], l.schur)
	kernel.RankOne(next.schur, en.stride, -inverse, row)
	next.cost = cost
}

// check hands over the chosen columns if their cost is below the bar. The node stays open if the
// true model is not as good as that cost, because a bound on a coefficient binds.
func (en *Enumerator) check(cost float64) {
	if cost >= en.bar {
		return
	}
	var cutoff float64
	en.bar, cutoff = en.found(en.chosen)
	en.least = min(en.least, cost)
	en.failed = en.failed || !(cost >= cutoff) || en.w.Design.Crew.Stopped()
}
