package cd

import "math"

// piece is a stretch on which a penalty is smooth, with derivative slope + curve·b.
type piece struct{ from, to, slope, curve float64 }

// pieceAt returns the piece that b is on, or at a knee the one toward heading. It reports false at
// a kink, where only coordinate descent can tell whether to move.
func (e *entry) pieceAt(b, heading float64) (piece, bool) {
	envelope := &e.envelope
	switch {
	case b <= e.penalty.Lower || b >= e.penalty.Upper:
		return piece{}, false
	case e.state == fixedIn:
		return piece{e.penalty.Lower, e.penalty.Upper, 0, 2 * envelope.Ridge}, true
	case b == 0:
		return piece{}, false
	case math.IsInf(envelope.Up.Knee, 1) && math.IsInf(envelope.Down.Knee, 1):
		return piece{from: math.Inf(-1), to: math.Inf(1)}, true
	}
	ray, a := envelope.Side(b), math.Abs(b)
	p := piece{ray.Knee, ray.End, 0, 2 * envelope.Ridge}
	if a < ray.Knee || (a == ray.Knee && heading*b < 0) {
		p = piece{0, ray.Knee, ray.Slope, 0}
	}
	if b < 0 {
		p = piece{-p.to, -p.from, -p.slope, p.curve}
	}
	return p, true
}

// distance returns how far b can go at speed before the piece ends, and that end.
func (p *piece) distance(b, speed float64) (length, end float64) {
	if speed > 0 {
		return (p.to - b) / speed, p.to
	}
	if speed < 0 {
		return (p.from - b) / speed, p.from
	}
	return math.Inf(1), 0
}

// downhill returns the negative gradient of an entry on its piece.
func (r *Relaxation) downhill(i int) float64 {
	p := &r.entries[i].piece
	return r.u[i] - p.slope - p.curve*r.beta[i]
}

func (r *Relaxation) heading(i int) float64 {
	return r.u[i] - 2*r.entries[i].envelope.Ridge*r.beta[i]
}

// newtonStep minimises over the entries that are off their kinks. Where one reaches the end of its
// piece, the direction is updated and the step goes on. It leaves u out of date, and returns the
// gradient's size before the step.
func (r *Relaxation) newtonStep() (before float64) {
	r.syncInverse()
	before = r.gradientError()
	count := len(r.inverse.Members)
	direction := resize(r.direction, count)
	r.direction = direction
	r.inverse.Multiply(direction, r.memberGradient())
	for range 4*count + 16 {
		length, blocker, end := r.longestStep(direction, 1)
		r.move(direction, length)
		if blocker < 0 || r.stopped() {
			break
		}
		heading := direction[blocker]
		for at := range direction {
			direction[at] *= 1 - length
		}
		r.beta[r.inverse.Members[blocker]] = end
		r.placeMember(blocker, heading, direction)
		direction = direction[:len(r.inverse.Members)]
	}
	return before
}

func (r *Relaxation) memberGradient() []float64 {
	r.gradient = resize(r.gradient, len(r.inverse.Members))
	for at, i := range r.inverse.Members {
		r.gradient[at] = r.downhill(i)
	}
	return r.gradient
}

// longestStep returns how far up to limit the members can move, and which one, if any, stops where.
func (r *Relaxation) longestStep(direction []float64, limit float64) (length float64, blocker int, end float64) {
	length, blocker = limit, -1
	for at, i := range r.inverse.Members {
		p, b := &r.entries[i].piece, r.beta[i]
		if next := b + length*direction[at]; next < p.from || next > p.to {
			length, end = p.distance(b, direction[at])
			blocker = at
		}
	}
	return max(0, length), blocker, end
}

func (r *Relaxation) move(direction []float64, length float64) {
	for at, i := range r.inverse.Members {
		p, next := &r.entries[i].piece, r.beta[i]+length*direction[at]
		if next < p.from {
			next = p.from
		} else if next > p.to {
			next = p.to
		}
		if !math.IsNaN(next) {
			r.beta[i] = next
		}
	}
}

// placeMember gives a member the piece that its coefficient is on, or takes it out of the inverse.
func (r *Relaxation) placeMember(at int, heading float64, direction []float64) {
	h := &r.inverse
	e := &r.entries[h.Members[at]]
	next, smooth := e.pieceAt(r.beta[h.Members[at]], heading)
	if smooth && (next.curve == e.piece.curve || h.Bend(at, next.curve-e.piece.curve, direction)) {
		e.piece = next
		return
	}
	h.Remove(at, direction)
	e.position = -1
	if at < len(h.Members) {
		r.entries[h.Members[at]].position = at
	}
}

func (r *Relaxation) dropInverse() {
	for _, i := range r.inverse.Members {
		r.entries[i].position = -1
	}
	r.inverse.Clear()
}

// syncInverse makes the members of the inverse the entries that are off their kinks.
func (r *Relaxation) syncInverse() {
	for at := len(r.inverse.Members) - 1; at >= 0; at-- {
		r.placeMember(at, r.heading(r.inverse.Members[at]), nil)
	}
	for i := range r.entries {
		if e := &r.entries[i]; e.position < 0 && (r.beta[i] != 0 || e.state == fixedIn) && !r.aliased(e) {
			r.admit(i)
			if r.stopped() {
				return
			}
		}
	}
}
