package snapshot

import (
	"math"

	"l0bnb/cd"
)

// forest codes nodes, which share most of their decisions, lists and starts. They still do once they are read.
type forest struct {
	*codec
	decisions shared[cd.Decision]
	accounts  shared[Account]
	starts    shared[cd.Point]
	// A node's Alive is the start of one of lists, which listOf knows by its first element.
	lists  [][]int32
	listOf map[*int32]int
}

// leastNodeBytes is that of a node that has nothing of its own.
const leastNodeBytes = 26

func (c *codec) nodes(groups ...*[]Node) {
	f := forest{codec: c, listOf: map[*int32]int{}}
	for _, nodes := range groups {
		for _, n := range *nodes {
			f.gather(n.Alive)
		}
	}
	list(c, &f.lists, 1, func(cols *[]int32) { list(c, cols, 1, c.column) })
	for _, nodes := range groups {
		list(c, nodes, leastNodeBytes, f.node)
	}
}

func (f *forest) gather(alive []int32) {
	if len(alive) == 0 {
		return
	}
	at, met := f.listOf[&alive[0]]
	if !met {
		f.listOf[&alive[0]], f.lists = len(f.lists), append(f.lists, alive)
	} else if len(alive) > len(f.lists[at]) {
		f.lists[at] = alive
	}
}

func (f *forest) node(n *Node) {
	f.decisions.chain(f.codec, &n.Decisions, 2, func(d *cd.Decision) **cd.Decision { return &d.Earlier }, func(d *cd.Decision) {
		f.column(&d.Col)
		f.flags(&d.In)
	})
	f.alive(&n.Alive)
	f.whole(&n.Leads, 0, f.columns)
	f.floats(&n.Bound)
	f.guesses(&n.Estimate)
	f.small(&n.Depth, math.MaxInt32/2)
	f.flags(&n.Head)
	f.accounts.chain(f.codec, &n.Account, 8, func(a *Account) **Account { return &a.Parent }, func(a *Account) { f.guesses(&a.Work) })
	f.start(&n.Start)
}

// alive codes a length, or −1 for nil, and then the list that it is the start of.
func (f *forest) alive(cols *[]int32) {
	length, at := len(*cols), 0
	if *cols == nil {
		length = -1
	} else if length > 0 {
		at = f.listOf[&(*cols)[0]]
	}
	if f.whole(&length, -1, f.columns); length > 0 {
		f.whole(&at, 0, len(f.lists)-1)
		f.require(f.err != nil || length <= len(f.lists[at]), "a node has more columns than its list")
	}
	switch {
	case !f.reading || f.err != nil:
	case length == 0:
		*cols = []int32{}
	case length > 0:
		*cols = f.lists[at][:length:length]
	}
}

// start leaves a point out once there is no room for more, or if it is of no use.
func (f *forest) start(start **cd.Point) {
	if point := *start; point != nil && f.starts.numbers[point] == 0 {
		if f.startBytes -= 10 * len(point.Cols); f.startBytes < 0 || !finite(point.Coef...) || !finite(point.Shift, point.Multiplier()) {
			start = new(*cd.Point)
		}
	}
	var none *cd.Point
	f.starts.chain(f.codec, start, 17, func(*cd.Point) **cd.Point { none = nil; return &none }, func(point *cd.Point) {
		multiplier := point.Multiplier()
		f.coefficients(&point.Cols, &point.Coef, &point.Shift)
		f.floats(&multiplier)
		if f.require(finite(multiplier), "a multiplier is infinite"); f.reading {
			*point = cd.StartAt(point.Cols, point.Coef, point.Shift, multiplier)
		}
	})
}

func (c *codec) coefficients(cols *[]int32, coef *[]float64, shift *float64) {
	if list(c, cols, 9, c.column); c.reading {
		*coef = make([]float64, len(*cols))
	}
	for i := range *coef {
		c.floats(&(*coef)[i])
	}
	c.floats(shift)
	c.require(finite(*coef...) && finite(*shift), "a coefficient is infinite")
}

func finite(values ...float64) bool {
	for _, value := range values {
		if !(math.Abs(value) <= math.MaxFloat64) {
			return false
		}
	}
	return true
}
