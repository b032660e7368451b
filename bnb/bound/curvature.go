package bound

import "math"

// curvature is the bound of package coherence, for each number of columns that the node can add.
type curvature struct{}

func (curvature) bound(k *Kit, t *Trial) (float64, error) {
	problem, within := k.Set.Problem, k.reachByPrice(t.Paid())
	if k.Coherence == nil || within.depth > k.Coherence.Reach {
		return declined, nil
	}
	b := &k.curver
	if err := b.Load(k.Coherence, problem, t.Subproblem, within.depth == 0, k.Set.Constraints.Include); err != nil {
		return declined, err
	}
	b.Work = 0
	least := within.beyond
	for count := within.depth; count >= 0; count-- {
		price := problem.Lambda0 * float64(t.Paid()+count)
		// Without a price, the most columns cover the fewer.
		if least = min(least, price+b.Loss(count, k.Cutoff()-price)); problem.Lambda0 == 0 || math.IsInf(least, -1) {
			break
		}
	}
	t.Work += b.Work
	return least, nil
}

// TryCurvature tries that way alone.
func (k *Kit) TryCurvature(t *Trial) error {
	t.Reach = k.Reach(t.Paid())
	return k.try(curvature{}, t)
}
