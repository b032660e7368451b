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

func (r *Ranking) view() *Ranking {
	view := *r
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
	view.largest = 0
	for _, u := range view.units {
		if u.isFree() && !slices.ContainsFunc(u.ancestors, func(up int32) bool { return r.units[up].excluded }) {
			view.largest++
		}
	}
	return view
}
