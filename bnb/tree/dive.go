package tree

import "l0bnb/bnb/bound"

// A sweep counts as one node for each so much of its work, so that a limit on nodes still limits the work.
const sweepPerNode = 2e6

// dive searches depth-first from one node for a while, on one thread. It changes nothing but itself
// and the nodes that it holds.
type dive struct {
	findings
	kit       *bound.Kit
	branching Branching

	stack  []*node
	length int // in nodes
	// Nodes whose estimate is beyond the horizon go back to the queue unsolved.
	horizon float64
	beyond  []*node
	polish  bool // run local search from the first node
	// goesOn reports that the tree may outlast a stop.
	goesOn bool
}

func (d *dive) run(kit *bound.Kit) error {
	d.kit, kit.Goal = kit, &d.goal
	kit.Relaxer.Reset()
	for len(d.stack) > 0 && d.nodes < d.length && !kit.Set.Design.Crew.Stopped() {
		n := d.stack[len(d.stack)-1]
		d.stack = d.stack[:len(d.stack)-1]
		switch {
		case n.bound >= d.goal.Cutoff():
			d.close(n)
		case n.estimate > d.horizon && d.nodes > 0:
			d.beyond = append(d.beyond, n)
		default:
			if err := d.visitWholly(n); err != nil {
				d.stack = append(d.stack, n)
				return err
			}
		}
	}
	return nil
}

// visitWholly undoes a visit that a stop has cut short, where the tree goes on. It may have closed the node, or settled a
// set, with a bound that is valid but weak, and that would stand in the way of a proof for ever.
func (d *dive) visitWholly(n *node) error {
	if !d.goesOn {
		return d.visit(n)
	}
	found, untouched, height := d.findings, *n, len(d.stack)
	err := d.visit(n)
	if err != nil || d.kit.Set.Design.Crew.Stopped() {
		if d.findings, *n, d.stack = found, untouched, d.stack[:height]; err == nil {
			d.stack = append(d.stack, n)
		}
	}
	return err
}

// visit bounds a node, and then closes it, makes it a leaf or branches.
func (d *dive) visit(n *node) error {
	trial := bound.NewTrial(n.Subproblem, n.bound, n.bound)
	trial.Polish, trial.Allowance = d.polish && d.nodes == 0, allowance(n, d.kit.NodeWork)
	if err := d.kit.Try(&trial); err != nil {
		return err
	}
	n.Subproblem, n.bound, n.estimate = trial.Subproblem, trial.Bound, trial.Estimate
	d.closed, d.depth = min(d.closed, trial.CutOff), max(d.depth, n.depth)
	d.nodes, d.work = d.nodes+1+int(trial.SweepWork/sweepPerNode), d.work+trial.Work+trial.SweepWork
	d.ledger.record(n, &trial)
	if n.head = false; n.estimate < d.goal.Cutoff() {
		if trial.Parts != nil {
			for _, part := range trial.Parts {
				d.stack = append(d.stack, n.part(part))
			}
			return nil
		}
		if n.Leads > 0 { // a stop has cut its sweep short
			d.stack = append(d.stack, n)
			return nil
		}
		col := d.choose(&trial)
		if n.settled = col == bound.NoColumn; !n.settled {
			// Good models lie toward the in child, and the least bounds toward the out child.
			d.stack = append(d.stack, n.child(col, !d.polish), n.child(col, d.polish))
			return nil
		}
	}
	if n.bound < d.goal.Cutoff() && trial.Point != nil && !trial.Point.Proved {
		d.leaves = append(d.leaves, n)
	} else {
		d.close(n)
	}
	return nil
}
