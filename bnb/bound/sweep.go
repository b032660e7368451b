package bound

import (
	"sort"

	"l0bnb/cd"
	"l0bnb/cd/subsets"
	"l0bnb/core/memory"
)

// sweep goes through all subsets of a node that has room for few of many columns. It is derived in
// cd/subsets. A long sweep is cut into parts, which are nodes of their own.
type sweep struct {
	// early is for a sweep that costs no more than the relaxation would.
	early bool
}

func (way sweep) bound(k *Kit, t *Trial) (float64, error) {
	within := k.reachByPrice(t.Paid())
	most := t.Allowance
	if way.early {
		most = min(most, 2*k.NodeWork)
	}
	if within.depth > subsets.Deepest || t.swept {
		return declined, nil
	}
	if k.Neighbours == nil {
		if price := subsets.Price(k.Set, nil, k.Set.Design.P, k.Set.Design.P, t.Paid(), within.depth); price <= most && within.depth > 0 {
			t.MissedSweep = price
		}
		return declined, nil
	}
	k.layout.Load(k.Set, t.Subproblem)
	job := sweepJob{k, t.Subproblem, k.layout.AppendFree(k.free[:0]), len(k.layout.In), within.depth}
	k.free = job.free
	first := job.firstLead()
	price := job.price(len(job.free))
	if first > 0 {
		price -= job.price(first)
	}
	if t.Leads == 0 && !(price <= most) {
		return declined, nil
	}
	if t.swept = true; price > k.longestSweep() {
		if t.Parts = job.divide(price); t.Parts != nil {
			return declined, nil
		}
	}
	outcome, err := k.sweeper.Bound(&k.layout, k.Neighbours, within.depth, len(job.free)-first, 1000+int(price/1000), k)
	if memory.IsShortage(err) { // a sweep only saves time
		outcome.Bound, err = declined, nil
	}
	value := min(outcome.Bound, within.beyond)
	if t.SweepWork += price; first == 0 {
		t.Obstacle, t.Leads = outcome.Obstacle, 0
	} else if !(value >= k.Cutoff()) && !k.Set.Design.Crew.Stopped() {
		t.Parts = job.eachLead()
	}
	return value, err
}

func (k *Kit) longestSweep() float64 {
	if k.Tuning.Eager {
		return 0
	}
	return 4e7
}

// sweepJob is a node as a sweep sees it.
type sweepJob struct {
	k *Kit
	cd.Subproblem
	free         []int32 // slots
	fixed, depth int
}

func (j *sweepJob) firstLead() int {
	if j.Leads == 0 {
		return 0
	}
	return max(0, len(j.free)-j.Leads)
}

// price is that of the models within the first count free columns.
func (j *sweepJob) price(count int) float64 {
	slots := 0
	if count > 0 {
		slots = int(j.free[count-1]) + 1
	}
	return subsets.Price(j.k.Set, j.k.Neighbours, count, slots, j.fixed, j.depth)
}

func (j *sweepJob) columns() []int32 {
	if j.Leads > 0 {
		return j.Alive
	}
	cols := make([]int32, len(j.free))
	for i, slot := range j.free {
		cols[i] = j.k.Set.At(slot).ID
	}
	return cols
}

// divide shares the models out by their last column, in ranges of about equal price. It returns nil
// where that would not pay.
func (j *sweepJob) divide(price float64) (parts []cd.Subproblem) {
	const mostParts = 16
	first, end, least := j.firstLead(), len(j.free), 1
	if j.depth == 3 && !j.k.Tuning.Eager {
		least = subsets.LeastPart
	}
	if !j.k.Neighbours.Divisible(j.depth) || end <= j.depth || (least > 1 && end-first < 2*least) {
		return nil
	}
	cols := j.columns()
	if end-first == 1 {
		part := j.With(cols[first], true)
		part.Alive, part.Leads = cols[:first], first
		return []cd.Subproblem{part}
	}
	step := max(price/mostParts, j.k.longestSweep()/2)
	for end > first {
		rest := j.price(end) - step
		from := sort.Search(end, func(count int) bool { return j.price(count) >= rest })
		from = max(first, min(end-least, from))
		if len(parts) == 0 {
			from = max(from, first+1)
		}
		parts = append(parts, cd.Subproblem{Decisions: j.Decisions, Alive: cols[:end], Leads: end - from, Start: j.Start})
		end = from
	}
	return parts
}

// eachLead returns an ordinary node for each lead.
func (j *sweepJob) eachLead() (parts []cd.Subproblem) {
	cols := j.columns()
	for at := j.firstLead(); at < len(cols); at++ {
		part := j.With(cols[at], true)
		part.Alive, part.Leads = cols[:at], 0
		parts = append(parts, part)
	}
	return parts
}
