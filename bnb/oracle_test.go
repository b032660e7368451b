package bnb

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// oracle is a problem standardised and solved by plain loops that share nothing with the solver.
type oracle struct {
	*problem
	x            [][]float64
	response     []float64
	units        []float64 // a standardised coefficient over the user's
	lower, upper []float64
	lambda0      float64
	lambda2      float64
	k            int
	// loss is, for each set of columns as a bit mask, the least loss with no others in use.
	loss []float64
}

func newOracle(pr *problem) *oracle {
	o := &oracle{problem: pr, lambda2: pr.opts.Lambda2[0], k: len(pr.cols)}
	if len(pr.opts.Lambda0) > 0 {
		o.lambda0 = pr.opts.Lambda0[0]
	}
	if len(pr.opts.K) > 0 {
		o.k = pr.opts.K[0]
	}
	var yNorm float64
	o.response, yNorm = o.standardise(pr.y)
	for j, col := range pr.cols {
		x, norm := o.standardise(col)
		lower, upper := math.Inf(-1), math.Inf(1)
		if bounds := pr.opts.Lower; bounds != nil {
			lower = bounds[j%len(bounds)]
		}
		if bounds := pr.opts.Upper; bounds != nil {
			upper = bounds[j%len(bounds)]
		}
		if slices.Contains(pr.opts.Exclude, j) {
			lower, upper = 0, 0
		}
		o.x, o.units = append(o.x, x), append(o.units, norm/yNorm)
		o.lower = append(o.lower, max(-pr.opts.BigM, lower*norm/yNorm))
		o.upper = append(o.upper, min(pr.opts.BigM, upper*norm/yNorm))
	}
	return o
}

func (o *oracle) weights() []float64 {
	if o.opts.SampleWeight != nil {
		return o.opts.SampleWeight
	}
	return slices.Repeat([]float64{1}, len(o.y))
}

func (o *oracle) standardise(raw []float64) (values []float64, divisor float64) {
	weights, mean := o.weights(), 0.0
	if o.opts.Intercept {
		mean = floats.Dot(weights, raw) / floats.Sum(weights)
	}
	for i, value := range raw {
		values = append(values, (value-mean)*math.Sqrt(weights[i]))
	}
	norm := floats.Norm(values, 2)
	if norm <= 1e-13*math.Abs(mean) {
		return make([]float64, len(raw)), 1
	}
	if !o.opts.Normalize {
		return values, 1
	}
	floats.Scale(1/norm, values)
	return values, norm
}

// enumerate fills o.loss. A best fit within bounds holds some coefficients on a bound, and is the
// plain fit in the others, which can be taken to be independent.
func (o *oracle) enumerate() *oracle {
	o.loss = slices.Repeat([]float64{math.Inf(1)}, 1<<len(o.x))
	beta := make([]float64, len(o.x))
	var assign func(j, mask int, loose []int)
	assign = func(j, mask int, loose []int) {
		if j == len(o.x) {
			o.loss[mask] = min(o.loss[mask], o.fit(slices.Clone(beta), loose))
			return
		}
		beta[j] = 0
		assign(j+1, mask, loose)
		if bits.OnesCount(uint(mask)) == o.k {
			return
		}
		assign(j+1, mask|1<<j, append(slices.Clone(loose), j))
		for _, bound := range []float64{o.lower[j], o.upper[j]} {
			if beta[j] = bound; bound != 0 && math.Abs(bound) < 1e10 {
				assign(j+1, mask|1<<j, loose)
			}
		}
		beta[j] = 0
	}
	assign(0, 0, nil)
	for mask := range o.loss {
		for j := range o.x {
			o.loss[mask] = min(o.loss[mask], o.loss[mask&^(1<<j)])
		}
	}
	return o
}

// fit solves for the loose coefficients by Gram-Schmidt on the data with the ridge's rows below it.
// It returns the loss, or +∞ if they are dependent or leave their bounds.
func (o *oracle) fit(beta []float64, loose []int) float64 {
	n, count := len(o.y), len(loose)
	target := append(o.residual(beta), make([]float64, count)...)
	basis, r := make([][]float64, count), make([]float64, count*count)
	for a, j := range loose {
		v := append(slices.Clone(o.x[j]), make([]float64, count)...)
		v[n+a] = math.Sqrt(2 * o.lambda2)
		whole := floats.Norm(v, 2)
		for pass := range 2 * a {
			along := floats.Dot(basis[pass%a], v)
			floats.AddScaled(v, -along, basis[pass%a])
			r[pass%a*count+a] += along
		}
		if r[a*count+a] = floats.Norm(v, 2); r[a*count+a] <= 1e-10*whole {
			return math.Inf(1)
		}
		floats.Scale(1/r[a*count+a], v)
		basis[a] = v
	}
	for a := count - 1; a >= 0; a-- {
		sum := floats.Dot(basis[a], target)
		for b := a + 1; b < count; b++ {
			sum -= r[a*count+b] * beta[loose[b]]
		}
		j := loose[a]
		if beta[j] = sum / r[a*count+a]; beta[j] < o.lower[j] || beta[j] > o.upper[j] {
			return math.Inf(1)
		}
	}
	return o.lossAt(beta)
}

func (o *oracle) residual(beta []float64) []float64 {
	residual := slices.Clone(o.response)
	for j, b := range beta {
		if b != 0 {
			floats.AddScaled(residual, -b, o.x[j])
		}
	}
	return residual
}

func (o *oracle) lossAt(beta []float64) float64 {
	residual := o.residual(beta)
	return floats.Dot(residual, residual)/2 + o.lambda2*floats.Dot(beta, beta)
}

// best returns the least objective among the sets that hold all of in and none of out.
func (o *oracle) best(in, out int) float64 {
	included, least := 0, math.Inf(1)
	for _, j := range o.opts.Include {
		included |= 1 << j
	}
	in |= included
	for mask, loss := range o.loss {
		if mask&in == in && mask&out == 0 && bits.OnesCount(uint(mask)) <= o.k {
			least = min(least, loss+o.lambda0*float64(bits.OnesCount(uint(mask&^included))))
		}
	}
	return least
}

// objectiveOf works a result's objective out from its coefficients.
func (o *oracle) objectiveOf(result *Result) float64 {
	beta, paid := make([]float64, len(o.x)), 0.0
	for i, j := range result.Support {
		if beta[j] = result.Coef[i] * o.units[j]; !slices.Contains(o.opts.Include, j) {
			paid++
		}
	}
	return o.lossAt(beta) + o.lambda0*paid
}

// rounding is the error that the oracle's own arithmetic may have.
func (o *oracle) rounding() float64 { return 1e-12 * floats.Dot(o.response, o.response) }
