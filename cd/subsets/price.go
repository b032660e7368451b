package subsets

import (
	"math"
	"slices"

	"l0bnb/cd/workset"
)

// crowding describes a typical column's cosines, for choosing a method and estimating its work.
type crowding struct {
	columns float64
	// How many are large enough to link, to be heavy, and to need whole rows.
	linked, heavy, close float64
	// rest is where the list of its neighbours ends.
	rest float64
}

func measureCrowding(w *workset.Set, rests []float64) crowding {
	const samples = 64
	count := w.Len()
	if count == 0 {
		return crowding{}
	}
	c := crowding{columns: float64(count), rest: slices.Sorted(slices.Values(rests))[count/2]}
	for sample := range samples {
		slot := int32(sample * count / samples)
		for other, product := range w.Row(slot) {
			switch cosine := math.Abs(product) / (w.At(slot).Norm * w.At(int32(other)).Norm); {
			case int32(other) == slot:
			case cosine > 1-2*linked*linked:
				c.close += 1.0 / samples
				fallthrough
			case cosine > heavy:
				c.heavy += 1.0 / samples
				fallthrough
			case cosine > linked:
				c.linked += 1.0 / samples
			}
		}
	}
	return c
}

// dense reports that trying every triple costs less than following the large entries.
func (c *crowding) dense() bool { return c.linked > 40 || c.close > 0.02*c.columns }

// together returns how many columns one screen covers.
func (c *crowding) together() int {
	if c.dense() {
		return 3
	}
	return 4
}

// Price estimates the work of sweeping depth columns among free of the first count slots, beside those that
// are fixed in. The unit is about a nanosecond. Without neighbours it supposes independent columns.
func Price(w *workset.Set, near *Neighbours, free, count, fixed, depth int) float64 {
	rows, f := float64(w.Design.Rank), float64(count)
	c := crowding{columns: f, rest: 2.5 / math.Sqrt(rows)}
	if near != nil {
		c = near.crowding
	}
	// The last few columns are screened together, among a share of the slots.
	stages, outer := 1.0, max(0, min(depth, count)-c.together())
	for k := range outer {
		stages *= (f - float64(k)) / float64(k+1)
	}
	rank := float64(fixed + outer + 1)
	share := func(power int) (mean float64) { // of count, to that power, over the stages
		mean = 1
		for k := range power {
			mean *= float64(k+1) / float64(k+1+outer)
		}
		return mean * math.Pow(f, float64(power))
	}
	wholeRows := func(size float64) float64 {
		tolerated, usual, needed := (size-c.rest)/(1+size), (rank+2)/rows, 1.0
		if !c.dense() {
			needed = min(1, math.Exp(2-2*tolerated/usual))
		}
		return needed * (share(2)*(0.5+0.1*rank) + 60*share(1))
	}
	work := 3 * share(1)
	switch links := share(2) / max(1, c.columns); {
	case depth == 2:
		work += wholeRows(1)
	case depth > 2 && c.dense():
		work += wholeRows(1) + 0.045*share(3) + 5*share(2)
	case depth == 3:
		work += 60*share(1) + wholeRows(linked) + links*(20*c.linked+5*c.heavy*c.linked) + c.close*share(3)/max(1, c.columns)
	case depth > 3:
		work += 60*share(1) + wholeRows(linked) + (c.linked+0.5)*(200*links+(1.5+0.1*rank)*share(3)/max(1, c.columns))
	}
	// Slots that are not free still take room in a row, but start no row of their own.
	starts := depth - 1
	if depth > 3 && !c.dense() {
		starts--
	}
	stages *= math.Pow(float64(free+1)/(f+1), float64(max(0, starts)))
	return 2000 + float64(w.Design.P)*(8+2*float64(fixed)) + stages*(work+200)
}

// Divisible reports that a sweep of that depth can be cut into parts by its leads at little cost.
func (near *Neighbours) Divisible(depth int) bool {
	return depth > 4 || (depth > 2 && near.crowding.dense())
}

// LeastPart is the fewest leads that a part of a sweep of three columns should have.
const LeastPart = blockRows
