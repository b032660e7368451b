package cd

// Decision fixes one column in or out of the model. A node shares the earlier ones with its parent.
type Decision struct {
	Col     int32
	In      bool
	Earlier *Decision
}

// Subproblem is the problem at one node of the tree.
type Subproblem struct {
	Decisions *Decision
	// Alive, if not nil, lists the columns that fixing has not ruled out.
	Alive []int32
	// Leads, if positive, marks a part of a sweep. Where Alive has more columns than that, the part holds
	// only the models with one of its last Leads.
	Leads int
	// Start is where the descent begins, or nil.
	Start *Point
}

// With returns the subproblem with one more column fixed.
func (s Subproblem) With(col int32, in bool) Subproblem {
	s.Decisions = &Decision{col, in, s.Decisions}
	return s
}

// Paid returns the number of columns that the decisions fix in.
func (s Subproblem) Paid() (count int) {
	for d := s.Decisions; d != nil; d = d.Earlier {
		if d.In {
			count++
		}
	}
	return count
}

// Point is where a descent ended, and the dual bound that its residual gives.
type Point struct {
	Cols []int32
	Coef []float64
	// Shift is what the intercept has more than the empty model's, where the design has a Loss.
	Shift float64
	// Fit, if not nil, is known of the fit on all columns that the node had not fixed out.
	Fit *WholeFit
	// Bound holds for the columns that the working set had then. It holds for all if Proved, and
	// otherwise after Verify has taken off what the others gain beyond their price.
	Bound  float64
	Proved bool
	// Ceiling is the most that exact arithmetic could make of Bound, and Blurred reports that
	// rounding has kept Bound far below it.
	Ceiling float64
	Blurred bool

	price        float64 // of the dual bound
	descentPrice float64
	lambda0      float64 // if positive, a unit costs this times its weight beside price
	slack        float64 // bounds the distance from y − Xβ to the vector that gives Bound
	known, epoch int
}

// WholeFit spares the children that fix nothing out a fit of their own.
type WholeFit struct {
	// Columns is −1 where the children should fit afresh.
	Columns int
	// LeastLoss is proved for every model of the node.
	LeastLoss float64
	// Candidates rates the units that were free.
	Candidates []Candidate
}

// Known returns how many columns the working set had when the point was found.
func (p *Point) Known() int { return p.known }

// Bytes returns the memory that the point takes.
func (p *Point) Bytes() int64 {
	if p.Fit != nil {
		return 192 + 12*int64(len(p.Cols)) + 32*int64(len(p.Fit.Candidates))
	}
	return 128 + 12*int64(len(p.Cols))
}

// Model is a feasible solution.
type Model struct {
	Cols []int32
	Coef []float64
	// Shift is as for a Point.
	Shift float64
	// Loss is the objective without its λ0 term, rounded up, and Size counts the columns that pay λ0.
	Loss float64
	Size int
	// Blur estimates the greatest relative error of a coefficient.
	Blur float64
	// Where a model is a set of units, Chosen is not nil, and lists the leads of those that pay in rising
	// order. Size then counts them, and Paying is the sum of their weights.
	Chosen []int32
	Paying float64
}

// Weight returns the multiple of λ0 that the model pays.
func (m *Model) Weight() float64 {
	if m.Chosen != nil {
		return m.Paying
	}
	return float64(m.Size)
}

// Objective returns the model's cost at lambda0.
func (m *Model) Objective(lambda0 float64) float64 { return m.Loss + lambda0*m.Weight() }

// Start returns the model as a place to begin a descent.
func (m *Model) Start() *Point { return &Point{Cols: m.Cols, Coef: m.Coef, Shift: m.Shift} }

// StartAt returns a place to begin a descent, with the Multiplier of the point that it stands for. It bounds nothing.
func StartAt(cols []int32, coef []float64, shift, multiplier float64) Point {
	return Point{Cols: cols, Coef: coef, Shift: shift, descentPrice: multiplier}
}
