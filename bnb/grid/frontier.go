package grid

import (
	"math"
	"slices"

	"l0bnb/bnb/tree"
	"l0bnb/cd"
	"l0bnb/core"
)

// frontier holds the model of least loss that is known for each size, or nil. The models that are
// best for some λ0 are the corners of its lower convex hull.
type frontier []*cd.Model

func (f *frontier) offer(model *cd.Model) (better bool) {
	for len(*f) <= model.Size {
		*f = append(*f, nil)
	}
	held := (*f)[model.Size]
	if better = held == nil || model.Loss < held.Loss*(1-1e-12); better {
		(*f)[model.Size] = model
	}
	return better
}

// corner returns the corner after the one at size, and the λ0 below which it is the better one.
func (f frontier) corner(size int) (next int, lambda0 float64) {
	for larger := size + 1; larger < len(f); larger++ {
		if f[larger] == nil {
			continue
		}
		if saving := (f[size].Loss - f[larger].Loss) / float64(larger-size); saving > lambda0 {
			next, lambda0 = larger, saving
		}
	}
	return next, lambda0
}

// explore runs local search for each size from least to most, in turn with passes over X for the
// columns that those models miss.
func (p *Path) explore(known *frontier, at Point, least, most int) error {
	const passes, growth = 4, 16
	err := p.Space.Prepare()
	for pass := 0; err == nil; pass++ {
		var improved bool
		if improved, err = p.improveSizes(known, at, least, most); err != nil ||
			p.Space.Set.Complete() || pass == passes || (pass > 0 && !improved) {
			break
		}
		models := slices.DeleteFunc(slices.Clone((*known)[least:]), func(model *cd.Model) bool { return model == nil })
		err = p.Space.Widen(models, max(growth, tree.RootGrowth/len(models)))
	}
	return err
}

// improveSizes starts each size from its neighbours, going up and then down.
func (p *Path) improveSizes(known *frontier, at Point, least, most int) (improved bool, err error) {
	try := func(size int, from []int32) {
		p.Space.Set.Problem = core.Problem{Lambda2: at.Lambda2, BigM: at.BigM, Room: size}
		var model *cd.Model
		if model, err = p.Space.Kits[0].Improve(from); err == nil && known.offer(model) {
			improved = true
		}
	}
	going := func() bool { return err == nil && !p.Space.Clock.Stopped() }
	try(0, nil)
	for size := least + 1; size <= min(most, len(*known)) && going(); size++ {
		for _, from := range (*known)[size-1 : min(size+1, len(*known))] {
			if from != nil && err == nil {
				try(size, from.Cols)
			}
		}
	}
	for size := min(most, len(*known)-2); size > least && going(); size-- {
		if from := (*known)[size+1]; from != nil {
			try(size, byFallingSize(from))
		}
	}
	return improved, err
}

// byFallingSize returns a model's columns with the smallest coefficient last.
func byFallingSize(model *cd.Model) []int32 {
	cols, smallest := slices.Clone(model.Cols), 0
	if len(cols) == 0 {
		return nil
	}
	for i, b := range model.Coef {
		if math.Abs(b) < math.Abs(model.Coef[smallest]) {
			smallest = i
		}
	}
	return append(slices.Delete(cols, smallest, smallest+1), model.Cols[smallest])
}
