package hostile

import "slices"

// A search that ends before it has fitted a set returns one that is padded with zeros. The views here are what it
// knows of the units by then. They hold no sets, so they serve Assess alone.

// LeastK returns the least k that is accepted. That is decided without the data, so unusable parents count.
func (r *Ranking) LeastK() (count int) {
	for _, u := range r.units {
		if u.included || u.required {
			count++
		}
	}
	return count
}

// ExcludesRequired reports that an included unit needs an excluded one.
func (r *Ranking) ExcludesRequired() bool {
	return slices.ContainsFunc(r.units, func(u unit) bool { return u.required && u.excluded })
}

func (r *Ranking) view() *Ranking {
	view := *r
	view.padded = true
	view.catalogue = &catalogue{oracle: r.oracle, units: slices.Clone(r.units), unitOf: r.unitOf, included: r.included, largest: r.largest}
	return &view
}

// Padded returns the view in which a group with no nonzero coefficient may count all its usable columns.
func (r *Ranking) Padded(support []int, coef []float64) *Ranking {
	view := r.view()
	for at := range view.units {
		view.units[at].basis = view.units[at].cols
	}
	for i, col := range support {
		if at := r.unitOf[col]; coef[i] != 0 {
			view.units[at] = r.units[at]
		}
	}
	return view
}

// Unsurveyed returns the view in which every column is usable and independent.
func (r *Ranking) Unsurveyed() *Ranking {
	view := r.view()
	for at := range view.units {
		view.units[at].cols = nil
	}
	for col, at := range r.unitOf {
		u := &view.units[at]
		u.cols = append(u.cols, col)
		u.basis, u.leastRank = u.cols, len(u.cols)
	}
	view.largest = view.findLargest()
	return view
}

// Unlisted returns the view of a search that has found no set of the exact size. Units that need each other can
// leave the padding short of it.
func (r *Ranking) Unlisted() *Ranking { return r.view() }

// isPaddedOut reports that a view's set has no room for a further unit with what that needs.
func (r *Ranking) isPaddedOut(chosen []int32) bool {
	if !r.padded || len(chosen) > r.room() {
		return false
	}
	for at := range r.units {
		if with, ok := r.extend(chosen, int32(at)); ok && len(with) <= r.room() {
			return false
		}
	}
	return true
}
