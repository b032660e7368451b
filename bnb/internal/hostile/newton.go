package hostile

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"l0bnb/core/double"
)

// term is a standardised column on the rows of positive weight. Its ridge is its entry in a further row of its own.
type term struct {
	values              []double.Float
	ridge, lower, upper float64
}

// newton minimises half a deviance and a ridge within boxes. It holds some coefficients at their ends, and moves the
// others along an orthonormal basis of their columns, so that nearly dependent ones lose nothing.
type newton struct {
	Hazards
	beta  []double.Float
	value float64
}

// descent is a newton on its way.
type descent struct {
	*likelihood
	*newton
	terms []term
	held  []bool
	// at is Σ βj·column j, and then each ridge·βj.
	at, trial point
}

// point has the derivatives of the objective in each entry of a position.
type point struct {
	position, slope, curvature []float64
	value                      float64
}

func minimiseDeviance(l *likelihood, terms []term) *newton {
	length := len(l.rows) + len(terms)
	newPoint := func() point {
		return point{position: make([]float64, length), slope: make([]float64, length), curvature: make([]float64, length)}
	}
	d := &descent{l, &newton{beta: make([]double.Float, len(terms))}, terms, make([]bool, len(terms)), newPoint(), newPoint()}
	d.evaluate(&d.at)
	// The slope along a nearly dependent column tells nothing, so each held one is let go in turn.
	for round, next, idle := 0, 0, 0; round < 8*len(terms) && idle < len(terms); next, idle = (next+1)%len(terms), idle+1 {
		if round > 0 && (!d.held[next] || d.pressesOnItsEnd(next)) {
			continue
		}
		before := d.at.value
		d.held[next] = false
		for blocked := true; blocked; {
			blocked = d.descend()
		}
		if round++; d.at.value < before-1e-15*l.deviance {
			idle = -1
		}
	}
	for i, row := range l.rows {
		loss, _, _ := row.at(l.start[i] + l.toLink[i]*d.at.position[i])
		d.Separated = d.Separated || ((row.binomial || row.y == 0) && loss < 1e-12*max(row.weight, l.deviance))
	}
	d.value = d.at.value
	return d.newton
}

func (d *descent) pressesOnItsEnd(j int) bool {
	t := d.terms[j]
	slope, size := t.ridge*d.at.slope[len(t.values)+j], 0.0
	for i, value := range t.values {
		slope, size = slope+value.Hi*d.at.slope[i], size+math.Abs(value.Hi*d.at.slope[i])
	}
	return (slope > 1e-5*size && d.beta[j].Hi == t.lower) || (slope < -1e-5*size && d.beta[j].Hi == t.upper)
}

func (d *descent) evaluate(p *point) {
	p.value = 0
	for i, toLink := range d.toLink {
		loss, slope, curvature := d.rows[i].at(d.start[i] + toLink*p.position[i])
		p.value, p.slope[i], p.curvature[i] = p.value+loss, slope*toLink, curvature*toLink*toLink
	}
	for i := len(d.rows); i < len(p.position); i++ {
		p.slope[i], p.curvature[i] = d.curvature*p.position[i], d.curvature
		p.value += p.slope[i] * p.position[i] / 2
	}
}

// orthogonalise returns an orthonormal basis for some terms, and each term's coordinates in it.
func (d *descent) orthogonalise(free []int) (basis [][]float64, coordinates [][]double.Float) {
	var precise [][]double.Float
	for _, j := range free {
		rest := append(slices.Clone(d.terms[j].values), make([]double.Float, len(d.terms))...)
		rest[len(d.rows)+j] = double.Of(d.terms[j].ridge)
		whole, along := double.Dot(rest, rest).Hi, make([]double.Float, 0, len(free))
		for _, q := range precise {
			along = append(along, double.Dot(q, rest))
			double.Axpy(rest, along[len(along)-1].Neg(), q)
		}
		norm := double.Dot(rest, rest).Sqrt()
		share, inverse := norm.Hi/math.Sqrt(whole), double.Of(1).Div(norm)
		d.NearlyDependent = d.NearlyDependent || (share < 1e-4 && share > 4*Grain)
		for i := range rest {
			rest[i] = rest[i].Mul(inverse)
		}
		precise, coordinates = append(precise, rest), append(coordinates, append(along, norm))
		basis = append(basis, vector(len(rest), func(i int) float64 { return rest[i].Hi }))
	}
	return basis, coordinates
}

// descend moves the coefficients that are not held to their best, unless it reports that one has met its end.
func (d *descent) descend() (blocked bool) {
	const mostSteps = 200
	var free []int
	for j, held := range d.held {
		if !held {
			free = append(free, j)
		}
	}
	basis, coordinates := d.orthogonalise(free)
	direction, change := make([]float64, len(d.at.position)), make([]double.Float, len(free))
	for range mostSteps {
		step := d.newtonStep(basis)
		clear(direction)
		for a, size := range step {
			floats.AddScaled(direction, size, basis[a])
			change[a] = double.Of(size)
		}
		gain := -floats.Dot(direction, d.at.slope) / 2
		if !(gain > 1e-18*d.deviance) {
			return false
		}
		longest, blocker, end := math.Inf(1), -1, 0.0
		for a, j := range slices.Backward(free) {
			change[a] = change[a].Div(coordinates[a][a])
			double.Axpy(change[:a], change[a].Neg(), coordinates[a])
			bound := d.terms[j].upper
			if change[a].Hi < 0 {
				bound = d.terms[j].lower
			}
			if reach := double.Of(bound).Sub(d.beta[j]).Hi / change[a].Hi; change[a].Hi != 0 && reach < longest {
				longest, blocker, end = max(0, reach), j, bound
			}
		}
		length := d.search(direction, gain, longest)
		for a, j := range free {
			d.beta[j] = d.beta[j].Add(change[a].Mul(double.Of(length)))
		}
		if length == longest {
			d.beta[blocker], d.held[blocker] = double.Of(end), true
		}
		if length == longest || length == 0 {
			return length == longest
		}
	}
	return false
}

// newtonStep solves by elimination, in which a pivot that rounding has eaten is raised.
func (d *descent) newtonStep(basis [][]float64) []float64 {
	count, weighted := len(basis), d.trial.slope
	rows, step := make([]float64, count*count), make([]float64, count)
	for a, q := range basis {
		floats.MulTo(weighted, q, d.at.curvature)
		row := rows[a*count:][:a+1]
		for b := range a {
			row[b] = (floats.Dot(weighted, basis[b]) - floats.Dot(row[:b], rows[b*count:][:b])) / rows[b*count+b]
		}
		own := floats.Dot(weighted, q)
		row[a] = math.Sqrt(max(0, own-floats.Dot(row[:a], row[:a])) + 1e-15*own + 1e-100)
		step[a] = (-floats.Dot(q, d.at.slope) - floats.Dot(row[:a], step[:a])) / row[a]
	}
	for a := count - 1; a >= 0; a-- {
		step[a] /= rows[a*count+a]
		floats.AddScaled(step[:a], -step[a], rows[a*count:][:a])
	}
	return step
}

// search moves along a direction, and returns how far. It goes on beyond a step that gains more than its due, as under separation.
func (d *descent) search(direction []float64, gain, longest float64) (length float64) {
	before, noise := d.at.value, 1e-15*d.at.value
	moveTo := func(next, ceiling float64) bool {
		floats.AddScaledTo(d.trial.position, d.at.position, next-length, direction)
		if d.evaluate(&d.trial); !(d.trial.value < ceiling) {
			return false
		}
		d.at, d.trial, length = d.trial, d.at, next
		return true
	}
	if longest*gain <= noise && moveTo(min(1, longest), before+noise) {
		return length
	}
	for next := min(1, longest); !moveTo(next, before); next /= 4 {
		if next*gain <= noise {
			return 0
		}
	}
	for eager := length == 1 && before-d.at.value > 1.15*gain; eager && length < min(8, longest); {
		eager = moveTo(min(2*length, longest), d.at.value)
	}
	return length
}
