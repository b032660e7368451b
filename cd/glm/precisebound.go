package glm

import (
	"math"
	"slices"

	"l0bnb/core/double"
	"l0bnb/core/rounding"
)

// The bound of a preciseFit is the plane of certificate.go, with three changes.
//
// A residual in float64 is not good to 32 digits. But it is the exact one of a loss whose rows' weights are off by
// rounding.Miss, and a bound on that loss is one on ours, less that share.
//
// The ridge counts as further rows of squared error, and the plane is levelled along every term but those that it
// presses against an end of their box. Levelling moves a term's u by at most √Hjj·ν, so if |u| is more, no coefficient in
// that box is lower on the plane than the one at its end. So no model costs less than
//
//	loss + λ2‖b‖² − ratio·ν² − ‖ρ‖·blur.
//
// A row a of A has g·aᵀH⁻¹a ≤ 1, so |θ| ≤ ν/√information, where that is g in the units of the row's linear predictor.
// A row with next to none gets g = 0. Its mean then does not move, and needs no limit.

// derivatives are those of the loss and the ridge, by term.
type derivatives struct {
	// gram is the lower triangle of H, and pulls holds u within pullErrors.
	gram       [][]double.Float
	pulls      []double.Float
	pullErrors []float64
	// leastInformation is over the rows with a weight.
	leastInformation float64
}

// differentiate works the derivatives out at rows, whose curvature becomes g. It reports false after a stop.
func (p *preciseFit) differentiate() bool {
	d, s, count := p.w.Design, p.rows, len(p.beta)
	p.leastInformation = math.Inf(1)
	for i, unit := range p.loss.Unit {
		if perLink := p.loss.Scale * unit; s.curvature[i]*perLink*perLink > max(p.negligible, 1e-24*d.YY) {
			p.leastInformation = min(p.leastInformation, s.curvature[i]*perLink*perLink)
		} else {
			s.curvature[i] = 0
		}
	}
	p.gram, p.pulls, p.pullErrors = make([][]double.Float, count), make([]double.Float, count), make([]float64, count)
	for j := range count {
		p.gram[j] = make([]double.Float, j+1)
	}
	var residual, weighted []double.Float
	for top, bands := range d.BandsPrecisely(p.worker, p.cols) {
		if d.Crew.Stopped() {
			return false
		}
		residual, weighted = residual[:0], slices.Grow(weighted[:0], len(bands[0]))[:len(bands[0])]
		for _, r := range s.residual[top:][:len(weighted)] {
			residual = append(residual, double.Of(r))
		}
		for j, band := range bands {
			for i, value := range band {
				weighted[i] = value.Mul(double.Of(s.curvature[top+i]))
			}
			for k := range p.gram[j] {
				p.gram[j][k] = p.gram[j][k].Add(double.Dot(weighted, bands[k]))
			}
			p.pulls[j] = p.pulls[j].Add(double.Dot(residual, band))
		}
	}
	norm := p.norm(s.residual)
	for j, b := range p.beta {
		var shrinking double.Float
		if j > 0 {
			shrinking, p.gram[j][j] = b.Mul(double.Of(2*p.ridge)), p.gram[j][j].Add(double.Of(2*p.ridge))
		}
		p.pulls[j], p.pullErrors[j] = p.pulls[j].Sub(shrinking), rounding.PreciseSum(d.N)*(norm*p.norms[j]+math.Abs(shrinking.Hi))
	}
	p.descent.work += float64(count * (d.N*(25+3*count) + 2*count*count))
	return true
}

// isBlocked reports that a term is at the end of its box toward which it is pulled.
func (p *preciseFit) isBlocked(j int) bool {
	box, b := p.boxes[j], p.beta[j]
	return (p.pulls[j].Hi <= 0 && b == double.Of(box.Lower)) || (p.pulls[j].Hi >= 0 && b == double.Of(box.Upper))
}

// pullsSurely reports that a term's u keeps its sign under any tilt of some size.
func (p *preciseFit) pullsSurely(j int, size float64) bool {
	return math.Abs(p.pulls[j].Hi) > 1.001*(math.Sqrt(p.gram[j][j].Hi)*size+p.pullErrors[j])
}

// face is the factor of H for some terms, with its diagonal lowered by all rounding.
type face struct {
	// rows is that of the basis. The skipped terms have no pivot to speak of, and along holds their rows.
	basis, skipped []int
	rows, along    [][]double.Float
	// solved is L⁻¹u, and size its norm.
	solved []double.Float
	size   float64
}

func (p *preciseFit) factor(wanted func(j int) bool) *face {
	f, lowering := &face{}, double.Of(rounding.PreciseElimination(p.w.Design.N, len(p.beta)))
	for j, products := range p.gram {
		if p.boxes[j].Closed() || !wanted(j) {
			continue
		}
		row := make([]double.Float, len(f.basis), len(f.basis)+1)
		for at, k := range f.basis {
			row[at] = products[k]
		}
		f.forward(row)
		pivot := products[j].Sub(products[j].Mul(lowering)).Sub(double.Dot(row, row))
		if !(pivot.Hi > rounding.Grain*rounding.Grain/4*products[j].Hi && pivot.Hi > 1e-200) {
			f.skipped, f.along = append(f.skipped, j), append(f.along, row)
			continue
		}
		f.basis, f.rows, f.solved = append(f.basis, j), append(f.rows, append(row, pivot.Sqrt())), append(f.solved, p.pulls[j])
	}
	f.size = f.forward(f.solved)
	return f
}

// forward replaces v by L⁻¹v, and returns its norm.
func (f *face) forward(v []double.Float) float64 {
	for i, row := range f.rows {
		v[i] = v[i].Sub(double.Dot(row[:i], v)).Div(row[i])
	}
	return math.Sqrt(double.Dot(v, v).Hi)
}

// backward returns L⁻ᵀv, for as many of the basis as v has.
func (f *face) backward(v []double.Float) []double.Float {
	v = slices.Clone(v)
	for i := len(v) - 1; i >= 0; i-- {
		v[i] = v[i].Div(f.rows[i][i])
		double.Axpy(v[:i], v[i].Neg(), f.rows[i])
	}
	return v
}

func (f *face) step() []double.Float { return f.backward(f.solved) }

// prove returns a bound, given the value at rows and about what ν is. What it lost to the tilt is +∞ if there is none.
// It spoils the fit of rows.
func (p *preciseFit) prove(value, guess float64) (least, lost float64) {
	pressed := func(j int, size float64) bool { return p.isBlocked(j) && p.pullsSurely(j, size) }
	f := p.factor(func(j int) bool { return !pressed(j, 4*guess) })
	size := f.size
	for at, j := range f.basis {
		unit := make([]double.Float, len(f.basis))
		unit[at] = double.Of(1)
		size += p.pullErrors[j] * f.forward(unit)
	}
	size *= 1.001
	sound := 1.01*size*size <= p.leastInformation && (len(f.skipped) == 0 || p.ridge == 0)
	for j, box := range p.boxes {
		sound = sound && (box.Closed() || !pressed(j, 4*guess) || pressed(j, size))
	}
	// A skipped term is taken to be the combination that it is within the grain of. That moves the state's fit.
	blur := p.rows.blur
	for at := 0; at < len(f.skipped) && sound; at++ {
		j, distance := f.skipped[at], p.distanceFromBasis(f, at)
		blur, sound = blur+1.001*distance*math.Abs(p.beta[j].Hi), distance <= rounding.Grain*p.norms[j] && !p.w.Design.Crew.Stopped()
	}
	if !sound {
		return 0, math.Inf(1)
	}
	lost, norm := 1.01*size*size, p.norm(p.rows.residual)+math.Sqrt(greatest(p.rows.curvature))*size
	return max(0, value*(1-rounding.Deviance(p.w.Design.N)-rounding.Sum(len(p.beta))-2*rounding.Miss)-lost-norm*blur), lost
}

// distanceFromBasis bounds that of a skipped term from a face's span, on the rows that are kept. Any weights do that.
func (p *preciseFit) distanceFromBasis(f *face, skipped int) float64 {
	weights, left := make([]double.Float, len(p.beta)), p.rows.fit
	weights[f.skipped[skipped]] = double.Of(-1)
	size := p.norms[f.skipped[skipped]]
	for at, weight := range f.backward(f.along[skipped]) {
		weights[f.basis[at]], size = weight, size+math.Abs(weight.Hi)*p.norms[f.basis[at]]
	}
	p.w.Design.CombinePrecisely(p.worker, left, p.cols, weights)
	for i, kept := range p.kept {
		left[i] *= kept
	}
	p.descent.work += float64(15 * len(left) * len(weights))
	return p.norm(left) + rounding.PreciseSum(len(weights))*size
}
