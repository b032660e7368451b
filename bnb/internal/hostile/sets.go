package hostile

import (
	"cmp"
	"slices"
	"sync"
)

// listedOfASize is how many of the cheapest sets of one size are kept as rivals. The rest are only counted.
const listedOfASize = 1000

// set is some units beside the included ones, in rising order.
type set struct {
	units []int32
	// loss is a rough lower bound until the set is fitted.
	loss   float64
	fitted bool
	// weight is what λ0 or a criterion's price is multiplied by. It and the number of coefficients, which
	// counts the included ones too, are ranges where the grain leaves a rank open.
	weight       [2]float64
	coefficients [2]int
}

// catalogue holds the feasible sets of a choice.
type catalogue struct {
	oracle   *Oracle
	units    []unit
	unitOf   []int32
	included []int32
	// counts holds the number of feasible sets of each size, and largest is the greatest size at any k.
	counts  []int
	largest int

	mutex sync.Mutex
	sets  []set
}

// list goes through every set of at most room units.
func (r *Ranking) list(room int) {
	o := r.oracle
	rough, ridge := o.newRoughFit(0), o.Lambda2
	for _, u := range r.units {
		if len(u.basis) < len(u.cols) {
			// With a ridge, a basis fits worse than its whole group.
			ridge = 0
		}
	}
	rough.lambda2 = ridge
	add := func(at int32, depth int, loss float64) (int, float64) {
		for _, col := range r.units[at].basis {
			depth, loss = depth+1, rough.add(depth, col, loss)
		}
		return depth, loss
	}
	bySize := make([]shortlist, room+1)
	var visit func(chosen []int32, from int32, depth int, loss float64)
	visit = func(chosen []int32, from int32, depth int, loss float64) {
		if r.hasParents(chosen) {
			s := r.describe(chosen, loss)
			if o.likelihood != nil {
				s.loss = o.likelihood.rough(r.Columns(chosen))
			}
			bySize[len(chosen)].offer(s, r.cost(&s, s.loss)[1])
		}
		for at := from; int(at) < len(r.units) && len(chosen) < room; at++ {
			if r.units[at].isFree() {
				deeper, less := add(at, depth, loss)
				visit(append(chosen, at), at+1, deeper, less)
			}
		}
	}
	depth, loss := 0, rough.empty()
	for _, at := range r.included {
		depth, loss = add(at, depth, loss)
	}
	visit(make([]int32, 0, room), 0, depth, loss)
	r.largest = r.findLargest()
	for _, list := range bySize {
		r.counts = append(r.counts, list.offered)
		for _, entry := range list.entries {
			r.sets = append(r.sets, entry.set)
		}
	}
}

// findLargest counts the units that some set has. Feasible sets stay so when they are joined.
func (c *catalogue) findLargest() (count int) {
	for at := range c.units {
		if _, ok := c.extend(nil, int32(at)); ok {
			count++
		}
	}
	return count
}

// extend returns chosen with a further unit and all that the set then needs, if that is feasible.
func (c *catalogue) extend(chosen []int32, at int32) (with []int32, ok bool) {
	with = slices.Concat(chosen, c.units[at].ancestors, []int32{at})
	for _, included := range c.included {
		with = append(with, c.units[included].ancestors...)
	}
	with = slices.DeleteFunc(with, func(other int32) bool { return !c.units[other].isFree() })
	slices.Sort(with)
	with = slices.Compact(with)
	return with, c.units[at].isFree() && !slices.Contains(chosen, at) && c.hasParents(with)
}

func (u *unit) isFree() bool { return !u.included && !u.excluded && len(u.cols) > 0 }

// hasParents reports that chosen keeps the hierarchy, together with the included units. An unusable
// ancestor shuts out all but the units that must be there.
func (c *catalogue) hasParents(chosen []int32) bool {
	for _, part := range [...][]int32{chosen, c.included} {
		for _, at := range part {
			for _, up := range c.units[at].ancestors {
				u, parent := &c.units[at], &c.units[up]
				switch {
				case parent.excluded:
					return false
				case len(parent.cols) == 0:
					if !u.included && !u.required {
						return false
					}
				case !parent.included && !slices.Contains(chosen, up):
					return false
				}
			}
		}
	}
	return true
}

func (r *Ranking) describe(chosen []int32, loss float64) set {
	s := set{units: chosen, loss: loss}
	for _, part := range [...][]int32{chosen, r.included} {
		for _, at := range part {
			u := &r.units[at]
			for end, rank := range [...]int{u.leastRank, len(u.basis)} {
				switch s.coefficients[end] += rank; {
				case u.included:
				case r.choice.Criterion == NoCriterion:
					s.weight[end] += u.factor
				default:
					s.weight[end] += u.factor * float64(rank)
				}
			}
		}
	}
	return s
}

// Columns returns the usable columns of chosen and of the included units, in rising order.
func (c *catalogue) Columns(chosen []int32) (cols []int) {
	for _, at := range slices.Concat(chosen, c.included) {
		cols = append(cols, c.units[at].cols...)
	}
	slices.Sort(cols)
	return cols
}

// shortlist keeps the cheapest of the sets that it is offered.
type shortlist struct {
	entries []priced
	offered int
	full    bool
}

type priced struct {
	set
	cost float64
}

func (l *shortlist) offer(s set, cost float64) {
	if l.offered++; l.full && cost >= l.entries[listedOfASize-1].cost {
		return
	}
	s.units = slices.Clone(s.units)
	if l.entries = append(l.entries, priced{s, cost}); len(l.entries) == 2*listedOfASize {
		slices.SortFunc(l.entries, func(a, b priced) int { return cmp.Compare(a.cost, b.cost) })
		l.entries, l.full = l.entries[:listedOfASize], true
	}
}
