// Package core states the problem and its penalty. It knows nothing of solving.
package core

import "math"

// Penalty is the cost of one coefficient apart from its price: Ridge·b² for Lower ≤ b ≤ Upper.
// The box holds zero, and either end may be infinite.
type Penalty struct {
	Ridge, Lower, Upper float64
}

// NoPenalty returns that of plain least squares.
func NoPenalty() Penalty { return Penalty{Lower: math.Inf(-1), Upper: math.Inf(1)} }

// Closed reports that the coefficient can only be zero.
func (p Penalty) Closed() bool { return p.Lower == p.Upper }

// End returns how far the coefficient can go in the direction of sign.
func (p Penalty) End(sign float64) float64 {
	side := 0 // an index, since a branch on the sign is mispredicted half the time
	if sign < 0 {
		side = 1
	}
	return [2]float64{p.Upper, -p.Lower}[side]
}

// Gain returns q(u), the most that u·b − Ridge·b² reaches in the box. It is the conjugate of the
// penalty, and all that a dual bound needs to know of a column.
func (p Penalty) Gain(u float64) float64 {
	size, end := math.Abs(u), p.End(u)
	switch {
	case size == 0 || end == 0:
		return 0
	case p.Ridge == 0:
		return size * end
	case size <= 2*p.Ridge*end:
		return size * size / (4 * p.Ridge)
	}
	return end * (size - p.Ridge*end)
}

// GainWithin returns the most that Gain reaches within slack of u.
func (p Penalty) GainWithin(u, slack float64) float64 {
	if size := math.Abs(u); size >= slack {
		return p.Gain(math.Copysign(size+slack, u))
	}
	return max(p.Gain(u+slack), p.Gain(u-slack))
}

// Ray is one side of a convex penalty, as a function of a = |b|: Slope·a up to Knee, and then
// Ridge·a² plus a constant up to End.
type Ray struct {
	Slope, Knee, End float64
}

// Envelope is a convex penalty with a kink at zero.
type Envelope struct {
	Ridge    float64
	Up, Down Ray
}

// Fixed returns the penalty of a column that is in the model.
func (p Penalty) Fixed() Envelope {
	return Envelope{p.Ridge, Ray{End: p.Upper}, Ray{End: -p.Lower}}
}

// Relaxed returns the perspective relaxation of a column that costs price to use: the greatest
// convex function below Ridge·b² + price·[b ≠ 0] on the box. Its conjugate is max(q(u) − price, 0).
func (p Penalty) Relaxed(price float64) Envelope {
	return Envelope{p.Ridge, tangent(p.Ridge, price, p.Upper), tangent(p.Ridge, price, -p.Lower)}
}

// tangent draws the line from the origin to ridge·a² + price. It touches at √(price/ridge), unless
// the box ends first: these are the paper's two regimes.
func tangent(ridge, price, end float64) Ray {
	knee := end
	if ridge > 0 {
		knee = min(end, math.Sqrt(price/ridge))
	}
	if knee == 0 || math.IsInf(knee, 1) {
		return Ray{Knee: knee, End: end}
	}
	return Ray{price/knee + ridge*knee, knee, end}
}

// Threshold returns the greatest |u| whose gain cannot exceed price, whatever its sign.
func (p Penalty) Threshold(price float64) float64 {
	if p.Closed() || math.IsInf(price, 1) {
		return math.Inf(1)
	}
	return tangent(p.Ridge, price, max(p.Upper, -p.Lower)).Slope
}

// Side returns the ray in the direction of sign.
func (e *Envelope) Side(sign float64) *Ray {
	if sign < 0 {
		return &e.Down
	}
	return &e.Up
}

// Value returns the penalty at b, which is in the box.
func (e *Envelope) Value(b float64) float64 {
	ray, a := e.Side(b), math.Abs(b)
	if a <= ray.Knee {
		return ray.Slope * a
	}
	return ray.Slope*ray.Knee + e.Ridge*(a-ray.Knee)*(a+ray.Knee)
}

// Indicator returns z, the share of its price that a relaxed coefficient pays.
func (e *Envelope) Indicator(b float64) float64 {
	if b == 0 {
		return 0
	}
	return min(1, math.Abs(b)/e.Side(b).Knee)
}

// Prox returns the b that minimises ½·curvature·b² − pull·b + Value(b).
func (e *Envelope) Prox(pull, curvature float64) float64 {
	ray, size := e.Side(pull), math.Abs(pull)
	if size <= ray.Slope || ray.End == 0 {
		return 0
	}
	a := (size - ray.Slope) / curvature
	if a > ray.Knee {
		a = min(ray.End, max(ray.Knee, size/(curvature+2*e.Ridge)))
	}
	return math.Copysign(a, pull)
}
