package coherence

import (
	"math"
	"slices"

	"l0bnb/cd"
	"l0bnb/core"
	"l0bnb/core/cholesky"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// Bounder bounds nodes from a table, on one goroutine.
//
// Take any ρ = y − Ac, and u = Xᵀρ. A model's residual e has ½‖e‖² = ρᵀe − ½‖ρ‖² + ½‖e − ρ‖². Outside the span
// of A, e − ρ is −X⊥b, where b holds the coefficients outside the core. If there are at most r of them, the last
// term is at least ½Σ dj(r)·bj². Minimising over each coefficient alone then gives
//
//	D = ρᵀy − ½‖ρ‖² − Σ_core uj²/4λ2 − Σ_greatest r uj²/(2dj(r) + 4λ2),
//
// if every denominator is positive. The first sum is over the core columns that the node allows. Boxes are
// ignored, and each u is taken at the far end of its rounding.
//
// Core columns with next to no ridge are flat, as in cd/certificate.go. ρ then loses its projection v on them,
// which keeps it of the form above. Their u becomes zero, and the others move by at most ‖v‖·‖xj‖. The first two
// terms fall by vᵀAc + ½‖v‖² at most, and ‖v‖² is at most Σ_flat (uj/‖xj‖)² over the least eigenvalue.
type Bounder struct {
	t       *Table
	lambda2 float64
	used    []int // the core's positions that the node allows
	out     map[int32]bool
	// forced counts the columns outside the core that the node has fixed in.
	forced int

	fits      [2][]float64 // by position in A: with the components, and without
	coef, top []float64
	u         []float64
	// Work adds up an estimate of the nanoseconds spent.
	Work float64
}

// Load turns to a node, which can add columns unless it is full.
func (b *Bounder) Load(t *Table, problem core.Problem, sub cd.Subproblem, full bool, included []int32) error {
	b.t, b.lambda2, b.used, b.forced = t, problem.Lambda2, b.used[:0], 0
	b.fits[0], b.fits[1] = b.fits[0][:0], b.fits[1][:0]
	if clear(b.out); b.out == nil {
		b.out = map[int32]bool{}
	}
	in := slices.Clone(included)
	for d := sub.Decisions; d != nil; d = d.Earlier {
		if d.In {
			in = append(in, d.Col)
		} else {
			b.out[d.Col] = true
		}
	}
	for _, col := range in {
		if _, isOther := slices.BinarySearch(t.others, col); isOther {
			b.forced++
		}
	}
	for k, col := range t.Core {
		if !b.out[col] && (!full || slices.Contains(in, col)) {
			b.used = append(b.used, k)
		}
	}
	_, err := memory.Scratch(t.d.Arena, &b.u, len(t.others))
	return err
}

// Loss bounds the objective, without its λ0 term, of the node's models that add at most count columns from
// outside the core. It stops trying once it has reached enough, and may return −∞ where it cannot.
func (b *Bounder) Loss(count int, enough float64) float64 {
	type attempt struct {
		fit   int
		share float64
	}
	r, best := min(count+b.forced, len(b.t.others)), math.Inf(-1)
	attempts := []attempt{{0, 0.65}, {0, 0.35}, {0, 0.95}}
	if r <= 2 {
		attempts = []attempt{{1, 1}, {0, 0.9}, {0, 0.5}}
	}
	for i := 0; i < len(attempts) && r <= b.t.Reach && best < enough; i++ {
		b.coef = append(b.coef[:0], b.t.fullFit...)
		for k, own := range b.fit(attempts[i].fit) {
			b.coef[k] += attempts[i].share * (own - b.coef[k])
		}
		if value := b.dual(r, enough); value > best {
			best = value
		}
	}
	return best
}

// ridge returns the curvature that the ridge gives a core column of unit norm, or zero if that is flat.
func (b *Bounder) ridge(k int) float64 {
	const nextToNone = 1e-12
	if ridge := 2 * b.lambda2 / (b.t.coreNorms[k] * b.t.coreNorms[k]); ridge > nextToNone {
		return ridge
	}
	return 0
}

// fit returns the ridge fit of y on the allowed core columns, and for which = 0 on the components too.
func (b *Bounder) fit(which int) []float64 {
	t := b.t
	if len(b.fits[which]) == t.order {
		return b.fits[which]
	}
	terms := slices.Clone(b.used)
	for k := len(t.Core); k < t.order && which == 0; k++ {
		terms = append(terms, k)
	}
	m := cholesky.Matrix{Values: make([]float64, len(terms)*len(terms)), Order: len(terms), Stride: len(terms)}
	coef := make([]float64, len(terms))
	for i, k := range terms {
		for j, other := range terms[:i+1] {
			m.Row(i)[j] = t.gram[k*t.order+other]
		}
		if coef[i] = t.dotY[k]; k < len(t.Core) {
			m.Row(i)[i] += b.ridge(k)
		}
	}
	b.fits[which], b.Work = append(b.fits[which], make([]float64, t.order)...), b.Work+2000
	if m.FactorSmall() {
		m.Forward(coef)
		m.Backward(coef)
		for i, k := range terms {
			b.fits[which][k] = coef[i]
		}
	}
	return b.fits[which]
}

// dual returns D for b.coef. It returns −∞ where the core's terms alone leave it below enough.
func (b *Bounder) dual(r int, enough float64) float64 {
	t, c := b.t, b.coef
	size := math.Sqrt(t.d.YY) + sumOfSizes(c)
	// Twice the usual error, for the scaling of A and for the norms.
	slack := 2 * rounding.Gradient(t.d.N, t.order+1) * size
	fitted := make([]float64, t.order) // AᵀAc
	kernel.Combine(fitted, c, t.gram, t.order, t.rising)
	value, flat := (t.d.YY-kernel.Dot(c, fitted))/2-slack*size, 0.0
	for _, k := range b.used {
		if u := math.Abs(t.dotY[k]-fitted[k]) + slack; b.ridge(k) == 0 {
			flat += u * u
		}
	}
	distance := 2 * math.Sqrt(flat/leastEigenvalue)
	value, slack = value-distance*(size+distance), slack+distance
	for _, k := range b.used {
		if u := math.Abs(t.dotY[k]-fitted[k]) + slack; b.ridge(k) > 0 {
			value -= u * u / (2 * b.ridge(k))
		}
	}
	if !(value >= enough) {
		return math.Inf(-1)
	}
	return value - b.greatestGains(r, slack)
}

// greatestGains returns the last sum of D, or +∞.
func (b *Bounder) greatestGains(r int, slack float64) float64 {
	if r == 0 {
		return 0
	}
	t, u := b.t, b.u[:len(b.t.others)]
	b.Work += float64(len(u)) * (1.5 + 0.25*float64(t.order))
	for j, product := range t.products[:len(u)] {
		u[j] = -product
	}
	kernel.Combine(u, b.coef, t.products[t.stride:], t.stride, t.rising)
	top, least, ridge := memory.Small(&b.top, r), 0.0, 2*b.lambda2
	clear(top)
	for j, d := range t.curvature[(r-1)*t.stride:][:len(u)] {
		size := math.Abs(u[j]) + slack*t.norms[j]
		if size*size < least*(d+ridge) || b.out[t.others[j]] {
			continue
		}
		if !(d+ridge > 0 && size >= 0) {
			return math.Inf(1)
		}
		insert(top, size*size/(d+ridge))
		least = top[r-1]
	}
	return sumOfSizes(top) / 2 * (1 + rounding.Residual(r))
}
