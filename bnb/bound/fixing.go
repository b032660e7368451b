package bound

import "l0bnb/cd"

// fixing closes no node, but takes out of it the children that the relaxation's dual already bounds.
// It is derived in cd/fixing.go.
type fixing struct{ found cd.Fixing }

func (f *fixing) bound(k *Kit, t *Trial) (float64, error) {
	// A column that the tree is about to branch on must stay free.
	if t.Point == nil || !t.Point.Proved || len(t.Candidates) == 0 || t.Obstacle != NoColumn {
		return declined, nil
	}
	found := &f.found
	k.Relaxation.Fix(found, k.Cutoff())
	for i, col := range found.In {
		t.CutOff = min(t.CutOff, k.Admit(Claim{Subproblem: t.With(col, false), Bound: found.InBounds[i]}))
		t.Subproblem = t.With(col, true)
	}
	if len(found.Out) > 0 {
		t.CutOff = min(t.CutOff, k.Admit(Claim{Subproblem: t.Subproblem, AnyOf: found.Out, Bound: found.OutBound}))
		t.Alive = found.Alive
	}
	return declined, nil
}
