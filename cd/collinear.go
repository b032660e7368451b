package cd

import (
	"math"
	"slices"

	"l0bnb/cd/workset"
	"l0bnb/core/kernel"
	"l0bnb/core/rounding"
)

// These steer the descent. What they overlook shows in the certificate, as a weak bound.
const (
	// A column is aliased if its squared distance from the span of others is below this share of its own.
	aliasedPivot = 1e-11
	// aliasedReach is how many times ‖y‖/‖x‖ the coefficient of an aliased column is followed.
	aliasedReach = 1e3
	// An eigenvalue below this costs the inverse half its digits, so it is avoided where it can be.
	weakEigenvalue = 1e-6
)

func (r *Relaxation) aliased(e *entry) bool { return e.aliasedAt == r.inverse.Version }

// anyAliased leaves out the columns that are known to depend on others exactly.
func (r *Relaxation) anyAliased() bool {
	return slices.ContainsFunc(r.entries, func(e entry) bool { return r.aliased(&e) && r.w.At(e.slot).Tie == workset.Untied })
}

func (r *Relaxation) reach(e *entry) float64 { return aliasedReach * math.Sqrt(r.w.Design.YY) / e.norm }

// admit adds an entry to the inverse. If it nearly depends on the members, they trade places first.
func (r *Relaxation) admit(i int) {
	e := &r.entries[i]
	heading := r.heading(i)
	for range len(r.inverse.Members) + 2 {
		var smooth bool
		if e.piece, smooth = e.pieceAt(r.beta[i], heading); !smooth {
			return
		}
		solved, pivot := r.project(i)
		squares, sum := e.norm*e.norm, e.norm
		for at, j := range r.inverse.Members {
			size := math.Abs(solved[at]) * r.entries[j].norm
			squares, sum = squares+size*size, sum+size
		}
		if !(pivot > aliasedPivot*e.norm*e.norm && pivot > 16*rounding.Epsilon*sum*sum) {
			pivot = 0
		}
		if pivot < weakEigenvalue*squares {
			if heading = r.slide(i, solved, pivot); heading != 0 {
				continue
			}
		}
		if pivot == 0 {
			e.aliasedAt = r.inverse.Version
		} else {
			e.position = len(r.inverse.Members)
			r.inverse.Add(i, solved, pivot)
		}
		return
	}
}

// project regresses an entry on the members. It returns the weights and the Schur complement.
func (r *Relaxation) project(i int) (solved []float64, pivot float64) {
	members, row := r.inverse.Members, r.row(i)
	r.border, r.direction = resize(r.border, len(members)), resize(r.direction, len(members))
	for at, j := range members {
		r.border[at] = row[j]
	}
	solved = r.direction
	r.inverse.Multiply(solved, r.border)
	whole := row[i] + r.entries[i].piece.curve
	if pivot = whole - kernel.Dot(r.border, solved); pivot > 1e-4*whole {
		return solved, pivot
	}
	// A small pivot drowns in the inverse's error, which one step of refinement squares.
	r.work, r.coef, r.index = resize(r.work, len(r.entries)), r.coef[:0], r.index[:0]
	for at, j := range members {
		r.coef, r.index = append(r.coef, -solved[at]), append(r.index, int32(j))
	}
	copy(r.work, row)
	kernel.Combine(r.work, r.coef, r.gram, r.stride, r.index)
	for at, j := range members {
		r.coef[at] = r.work[j] - r.entries[j].piece.curve*solved[at]
	}
	correction := r.work[:len(members)]
	r.inverse.Multiply(correction, r.coef)
	kernel.Axpy(solved, 1, correction)
	return solved, pivot - kernel.Dot(solved, r.coef)
}

// slide moves an entry against the members, which changes Xβ little or not at all, until one of them
// ends its piece. It goes downhill, or toward zero where it is flat. It returns the entry's
// direction, or zero if the bottom comes first, in which case nothing has moved.
func (r *Relaxation) slide(i int, solved []float64, curvature float64) (heading float64) {
	e := &r.entries[i]
	slope := r.downhill(i) - kernel.Dot(solved, r.memberGradient())
	own, limit := e.piece, r.reach(e)+math.Abs(r.beta[i])
	heading = math.Copysign(1, slope)
	if curvature > 0 {
		limit = math.Abs(slope) / curvature
	} else if math.Abs(slope) <= aliasedPivot*e.norm*e.norm*limit {
		if r.beta[i] == 0 {
			return 0
		}
		heading = math.Copysign(1, -r.beta[i])
		own.from, own.to = max(own.from, min(0, r.beta[i])), min(own.to, max(0, r.beta[i]))
	}
	direction := resize(r.border, len(solved))
	for at, weight := range solved {
		direction[at] = -heading * weight
	}
	ownLength, ownEnd := own.distance(r.beta[i], heading)
	length, blocker, end := r.longestStep(direction, ownLength)
	if !(length <= limit) {
		return 0
	}
	r.move(direction, length)
	if blocker < 0 {
		r.beta[i] = ownEnd
	} else {
		r.beta[i] = max(own.from, min(own.to, r.beta[i]+heading*length))
		r.beta[r.inverse.Members[blocker]] = end
		r.placeMember(blocker, direction[blocker], nil)
	}
	if curvature > 0 {
		r.refresh()
	}
	return heading
}
