package bound

import (
	"slices"
	"sync"

	"l0bnb/cd"
	"l0bnb/cd/precise"
)

// preciseFit is the fit on all columns that are not out, with the price of those that are in. Every
// model of the node is among its candidates, and pays at least that. It is for the nodes at which
// rounding has spoilt the relaxation's bound or its model.
type preciseFit struct{}

func (preciseFit) bound(k *Kit, t *Trial) (float64, error) {
	if t.Point == nil || !t.Point.Proved {
		return declined, nil
	}
	stuck := t.Point.Ceiling >= k.Cutoff() || len(t.Candidates) == 0
	if !stuck && !t.Point.Blurred {
		return declined, nil
	}
	node, d := k.Relaxation.Layout(), k.Set.Design
	slots := node.AppendFree(slices.Clone(node.In))
	isModel := len(slots)-len(node.In) <= node.Room
	// Bounds may keep twice as many columns as rows from an exact fit, but among many it takes seconds to find out.
	explainsAll := len(slots) > min(2*d.Rank+8, max(d.Rank, precise.MostColumns/4))
	if len(slots) > precise.MostColumns || (!isModel && (!stuck || explainsAll)) || d.Crew.Stopped() {
		return declined, nil
	}
	fit, ok, err := k.fitPrecisely(slots, t.Point, true)
	if !ok {
		return declined, err
	}
	t.Work += preciseWork(len(slots))
	if model := k.modelOf(slots, fit); model.Size <= k.Set.Problem.Room {
		k.Goal.Offer(model)
	}
	return fit.Bound + k.Set.Problem.Lambda0*float64(node.Paid), nil
}

func preciseWork(columns int) float64 { return 40 * float64(columns*columns*(columns+8)) }

func (k *Kit) modelOf(slots []int32, fit precise.Fit) *cd.Model {
	model := &cd.Model{Loss: fit.Loss, Blur: 1}
	for i, b := range fit.Coef {
		if c := k.Set.At(slots[i]); b.Hi != 0 {
			if model.Cols, model.Coef = append(model.Cols, c.ID), append(model.Coef, b.Hi); !c.Included {
				model.Size++
			}
		}
	}
	return model
}

// sharedTriangle is that of a whole small working set, made at its first use.
type sharedTriangle struct {
	sync.Mutex
	*precise.Triangle
}

// fitPrecisely shares the triangle of all columns where that is cheap, or where many more fits are likely.
func (k *Kit) fitPrecisely(slots []int32, near *cd.Point, many bool) (fit precise.Fit, ok bool, err error) {
	const cheap = 1e7
	count, rows := k.Set.Len(), k.Set.Design.N
	whole := k.Set.Complete() && count <= precise.MostColumns && rows > count && (many || rows*count*count <= cheap)
	terms, cols := make([]precise.Term, len(slots)), make([]int32, len(slots))
	for i, slot := range slots {
		cols[i] = k.Set.At(slot).ID
		if terms[i] = (precise.Term{Index: i, Penalty: k.Set.Penalty(int(cols[i]))}); whole {
			terms[i].Index = int(slot)
		}
		if at := slices.Index(near.Cols, cols[i]); at >= 0 {
			terms[i].Guess = near.Coef[at]
		}
	}
	var triangle *precise.Triangle
	if whole {
		triangle, err = k.wholeTriangle()
	} else {
		triangle, err = precise.Factor(k.Set.Design, k.worker, cols)
	}
	if err == nil {
		fit, ok = triangle.Fit(terms, k.Set.Design.Crew.Stopped)
	}
	return fit, ok, err
}

func (k *Kit) wholeTriangle() (triangle *precise.Triangle, err error) {
	k.triangle.Lock()
	defer k.triangle.Unlock()
	if k.triangle.Triangle == nil {
		k.triangle.Triangle, err = precise.Factor(k.Set.Design, k.worker, k.Set.IDs())
	}
	return k.triangle.Triangle, err
}
