package bound

import "math"

// price is what the columns fixed in cost, since no loss is negative.
type price struct{}

func (price) bound(k *Kit, t *Trial) (float64, error) {
	return k.Set.Problem.Lambda0 * float64(t.Paid()), nil
}

// reach says how many more columns are worth a look at a node.
type reach struct {
	depth int
	// beyond bounds the models that have more.
	beyond float64
}

// narrow takes in that a model with t more columns costs at least base + t·rise.
func (r *reach) narrow(base, rise, cutoff float64) {
	if affordable := max(0, math.Floor((cutoff-base)/rise)); rise > 0 && affordable < float64(r.depth) {
		*r = reach{int(affordable), base + (affordable+1)*rise}
	}
}

// reachByPrice is the size that the room and λ0 allow.
func (k *Kit) reachByPrice(paid int) reach {
	problem := k.Set.Problem
	r := reach{problem.Room - paid, math.Inf(1)}
	r.narrow(problem.Lambda0*float64(paid), problem.Lambda0, k.Cutoff())
	return r
}

// Reach returns the most columns that a better model can add to so many paid ones.
func (k *Kit) Reach(paid int) int {
	if k.inBlocks() { // units may weigh anything
		return k.Set.Problem.Room - paid
	}
	return k.reachByPrice(paid).depth
}
