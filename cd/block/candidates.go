package block

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/cd/workset"
	"l0bnb/core/kernel"
)

// Candidates returns the units that the last node can branch on. The list is good until the next call.
func (r *Relaxation) Candidates() []cd.Candidate {
	const mostToFactor = 200 // columns
	if r.fitted {
		return r.candidates
	}
	r.candidates = r.candidates[:0]
	var c curvature
	curved := len(r.slots) <= mostToFactor && r.fractional()
	if curved {
		c, curved = r.findCurvature()
	}
	for i := range r.members {
		m := &r.members[i]
		use := r.usage(m)
		if !isFraction(use.z) {
			continue
		}
		stiffness := r.ownStiffness(m)
		if curved && !use.boxed {
			stiffness = min(stiffness, r.stiffness(m, use, &c))
		}
		// Fixed in, the unit pays its whole price, and its coefficients may grow.
		in := r.priceOf(m.block) * (1 - use.z) * (1 - use.z) * stiffness / (stiffness + 2*use.ridge)
		r.candidates = append(r.candidates, cd.Candidate{Col: r.w.Blocks()[m.block].Lead, Z: use.z, Out: stiffness / 2, In: in})
	}
	return r.candidates
}

// ownStiffness returns the curvature along a member's coefficients, with all others held.
func (a *activeSet) ownStiffness(m *member) (sum float64) {
	for i := m.from; i < m.to; i++ {
		sum += a.beta[i] * kernel.Dot(a.beta[m.from:m.to], a.row(i)[m.from:])
	}
	return max(sum, math.SmallestNonzeroFloat64)
}

// stiffness is the same where the others adjust.
func (a *activeSet) stiffness(m *member, use usage, c *curvature) float64 {
	v := c.downhill
	for at, i := range c.loose {
		if v[at] = 0; i >= m.from && i < m.to {
			v[at] = a.radial(i) / use.ridge
		}
	}
	c.Forward(v)
	return 1 / kernel.Dot(v, v)
}

// rateFit lists the candidates of a plain fit: by what each is worth in it or, if it had none of them, by
// what its columns would gain alone.
func (r *Relaxation) rateFit(fit *cd.Point, hadNone bool) {
	w := r.w
	r.candidates = r.candidates[:0]
	for _, b := range r.Layout.Free {
		block := &w.Blocks()[b]
		c := cd.Candidate{Col: block.Lead, In: w.Problem.Lambda0 * block.Weight}
		for slot := block.From; slot < block.To && hadNone; slot++ {
			u := w.DotY()[slot]
			for i, col := range fit.Cols {
				u -= fit.Coef[i] * w.Row(w.Slot(col))[slot]
			}
			c.Out += u * u / (2 * w.Row(slot)[slot])
		}
		if !hadNone {
			c.Out = r.plain.Worth(block.From, block.To)
		}
		r.candidates = append(r.candidates, c)
	}
}

// Rounded returns the leads of a set near the last node's solution, the surest first.
func (r *Relaxation) Rounded() []int32 {
	leads := Leads(r.w, r.Layout.Paid)
	for i := 0; i < len(r.members) && !r.fitted; i++ {
		if m := &r.members[i]; !m.fixed && r.usage(m).z >= 1-1e-9 {
			leads = append(leads, r.w.Blocks()[m.block].Lead)
		}
	}
	return append(leads, Likely(r.w, r.Candidates())...)
}

// Likely returns the leads of the candidates that a good set probably has, the surest first.
func Likely(w *workset.Set, candidates []cd.Candidate) (leads []int32) {
	likely := slices.Clone(candidates)
	slices.SortStableFunc(likely, func(a, b cd.Candidate) int { return cmp.Compare(b.Out, a.Out) })
	for _, c := range likely {
		if c.Z >= 0.5 || c.Out > w.Problem.Lambda0*w.Blocks()[w.BlockOf(c.Col)].Weight {
			leads = append(leads, c.Col)
		}
	}
	return leads
}
