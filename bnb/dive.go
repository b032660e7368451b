package bnb

import "l0bnb/cd"

// nodeAccuracy is the duality gap of a node, as a share of its distance from the cutoff.
const nodeAccuracy = 0.03

// dive searches depth-first from one node for a while, on one thread. It only reads the search.
type dive struct {
	search *search
	findings
	*worker

	stack  []*node
	length int // in nodes
	// Nodes whose estimate is beyond the horizon go back to the queue unsolved.
	horizon float64
	beyond  []*node
	polish  bool // run local search from the first node
}

func (d *dive) run(w *worker) {
	d.worker = w
	d.relaxation.Reset()
	for len(d.stack) > 0 && d.nodes < d.length && !d.search.crew.Stopped() {
		n := d.stack[len(d.stack)-1]
		d.stack = d.stack[:len(d.stack)-1]
		switch {
		case n.bound >= d.cutoff():
			d.close(n.Subproblem, n.bound, nil)
		case n.estimate > d.horizon && d.nodes > 0:
			d.beyond = append(d.beyond, n)
		default:
			d.visit(n)
		}
	}
}

// visit bounds a node, and then makes it a leaf or branches.
func (d *dive) visit(n *node) {
	if d.relaxation.Cluttered() {
		d.relaxation.Reset()
	}
	point := d.relaxation.Solve(n.Subproblem, n.bound, d.cutoff(), nodeAccuracy)
	d.nodes, d.work, d.depth = d.nodes+1, d.work+d.search.workOf(point), max(d.depth, n.depth)
	if n.adopt(point); point.Blurred {
		d.sharpen(n)
	}
	if n.estimate >= d.cutoff() {
		d.makeLeaf(n)
		return
	}

	candidates := d.relaxation.Candidates()
	if len(candidates) == 0 || (d.polish && d.nodes == 1) {
		d.search.polish(&d.findings, d.worker)
	}
	col, ok := d.choose(candidates)
	if n.settled = !ok; n.settled || n.estimate >= d.cutoff() {
		d.makeLeaf(n)
		return
	}
	if point.Proved && d.enumerate(n) {
		return
	}
	if point.Proved && len(candidates) > 0 && d.search.opts.tuning.on(fixing) {
		var cut float64
		n.Subproblem, cut = d.relaxation.Fix(n.Subproblem, point, d.cutoff())
		d.closed = min(d.closed, cut)
	}
	// Good models lie toward the in child, and the least bounds toward the out child.
	for _, in := range [...]bool{!d.polish, d.polish} {
		d.stack = append(d.stack, &node{Subproblem: n.With(col, in), bound: n.bound, estimate: n.estimate, depth: n.depth + 1})
	}
}

// sharpen bounds a node whose columns are too nearly collinear for their inner products.
func (d *dive) sharpen(n *node) {
	bound, model := d.relaxation.BoundByQR(d.number)
	n.bound, n.estimate = max(n.bound, bound), max(n.estimate, bound)
	if model != nil {
		d.search.offer(&d.findings, model)
	}
}

func (d *dive) cutoff() float64 { return d.search.cutoffFor(d.incumbent) }

func (d *dive) close(sub cd.Subproblem, bound float64, dual *cd.Point) {
	d.search.close(&d.findings, closure{sub, bound, dual})
}

func (d *dive) makeLeaf(n *node) {
	switch {
	case !n.Start.Proved && n.bound < d.cutoff():
		d.leaves = append(d.leaves, n)
	case n.Start.Proved && n.bound == n.Start.Bound:
		d.close(n.Subproblem, n.bound, n.Start)
	default:
		d.close(n.Subproblem, n.bound, nil)
	}
}

// enumerate closes a node by trying all its subsets, if they cost less than a few more nodes would.
func (d *dive) enumerate(n *node) bool {
	if !d.search.opts.tuning.on(enumeration) {
		return false
	}
	bar := func() float64 { return d.incumbent.Objective(d.search.problem.Lambda0) }
	active := float64(len(n.Start.Cols))
	bound, closed := d.enumerator.Close(d.relaxation, n.Start, 20_000+50*active*active, bar(), d.cutoff(),
		func(cols []int32) (float64, float64) {
			d.search.offer(&d.findings, d.local.Fit(cols))
			return bar(), d.cutoff()
		})
	if closed {
		d.close(n.Subproblem, max(bound, n.bound), nil)
	}
	return closed
}
