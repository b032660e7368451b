package bound

// NodeAccuracy is the duality gap of a node, as a share of its distance from the cutoff.
const NodeAccuracy = 0.03

// relaxation is the dual of the perspective relaxation, derived in cd/certificate.go. While columns
// are outside the working set it only gives an estimate, which the tree has verified.
type relaxation struct{}

func (relaxation) bound(k *Kit, t *Trial) (float64, error) {
	r := k.Relaxer
	if r.Cluttered() {
		r.Reset()
	}
	point, err := r.Solve(t.Subproblem, t.Bound, k.Cutoff(), NodeAccuracy)
	if err != nil {
		return declined, err
	}
	t.Work += r.Work(point)
	// The parent's estimate is dropped, since the working set may have grown.
	t.Point, t.Start, t.Estimate = point, point, t.Bound
	if point.Bound > t.Estimate {
		t.Estimate = point.Bound
	}
	if t.Estimate < k.Cutoff() {
		// Where the goal ranks, a solution with no fractions is mostly a set that it has, and is settled further down.
		if t.Candidates = r.Candidates(); (t.Polish || (len(t.Candidates) == 0 && (!k.Ranks() || k.Set.Design.Loss != nil && k.Goal.List.Length == 1))) && !k.Set.Design.Crew.Stopped() {
			err = k.OfferNear(r.Rounded())
		}
	}
	if !point.Proved {
		return declined, err
	}
	return point.Bound, err
}
