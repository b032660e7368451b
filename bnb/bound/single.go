package bound

import (
	"l0bnb/bnb/lever"
	"l0bnb/core/rounding"
)

// Single bounds a whole problem that has room for just one column, from one pass over X. It uses the crew.
func (k *Kit) Single() (float64, error) {
	set, d := k.Set, k.Set.Design
	if set.Problem.Room != 1 || len(set.Constraints.Include) > 0 || set.Complete() || k.inBlocks() || !k.Tuning.On(lever.Enumeration) {
		return 0, nil
	}
	step, err := d.StrongestStep(d.Y, set.Problem.Lambda2, set.Penalty)
	if err == nil {
		err = set.Add([]int32{step.Col})
	}
	if err == nil {
		err = k.Consider([]int32{step.Col})
	}
	if err != nil {
		return 0, err
	}
	// The saving is at most ½‖y‖². With that it rests on three inner products, one of them squared.
	slack := 2 * rounding.Gradient(d.N, 4) * d.YY
	return k.Admit(Claim{Bound: d.YY/2 - max(0, step.Saving-set.Problem.Lambda0) - slack}), nil
}
