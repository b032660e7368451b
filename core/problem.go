package core

import "math"

// Problem is one point of a grid, on the standardised data:
//
//	minimise ½‖y − Xβ‖² + Lambda0·‖β‖₀ + Lambda2·‖β‖²
//
// with |βj| ≤ BigM and at most Room nonzeros. Included columns count toward neither Lambda0 nor Room.
type Problem struct {
	Lambda0, Lambda2, BigM float64
	Room                   int // or Unlimited
}

// Unlimited is the Room of a problem with no limit on its size.
const Unlimited = 1 << 40

// Unconstrained returns the problem that has only a ridge.
func Unconstrained(lambda2 float64) Problem {
	return Problem{Lambda2: lambda2, BigM: math.Inf(1), Room: Unlimited}
}

// Capped reports whether the size is limited.
func (p Problem) Capped() bool { return p.Room < Unlimited }

// Penalty returns the penalty of a column whose own bounds are lower and upper.
func (p Problem) Penalty(lower, upper float64) Penalty {
	return Penalty{p.Lambda2, max(lower, -p.BigM), min(upper, p.BigM)}
}
