package bound

// enumeration tries all of a node's subsets, where they cost less than a few more nodes would.
type enumeration struct{}

func (enumeration) bound(k *Kit, t *Trial) (float64, error) {
	if t.Point == nil || !t.Point.Proved {
		return declined, nil
	}
	node, active := k.Relaxation.Layout(), float64(len(t.Point.Cols))
	within := k.reachByPrice(node.Paid)
	within.narrow(t.Point.Bound, k.Relaxation.LeastRise(), k.Cutoff())
	outcome, err := k.enumerator.Bound(node, within.depth, 20_000+50*active*active, k)
	if outcome.Obstacle != NoColumn {
		t.Obstacle = outcome.Obstacle
	}
	return min(outcome.Bound, within.beyond), err
}
