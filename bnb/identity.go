package bnb

import (
	"math"
	"slices"

	"l0bnb/bnb/snapshot"
	"l0bnb/core/digest"
	"l0bnb/core/matrix"
	"l0bnb/core/parallel"
	"l0bnb/core/summary"
	"l0bnb/core/units"
)

// identity is all that defines a call's problem: what may not change between the runs of a checkpoint, or between the
// machines of a cluster. Options that say the same in other words have the same digests. Stored checkpoints hold
// these, so a new option may add to them only where it is set.
type identity struct {
	x     matrix.Matrix
	y     []float64
	opts  *Options
	units *units.Units
	rule  []float64

	found *snapshot.Problem
}

// problem reads X once.
func (id *identity) problem(crew *parallel.Crew) (snapshot.Problem, error) {
	if id.found != nil {
		return *id.found, nil
	}
	var err error
	o := id.opts
	p := snapshot.Problem{Y: digest.Vector(id.y), Weights: digest.Weights(o.SampleWeight), Offset: digest.Vector(o.Offset)}
	p.Rows, p.Columns = id.x.Dims()
	if rows := summary.Of(id.x); rows != nil {
		p.Rows, p.X, p.Y, p.Weights, p.Offset = rows.Rows, rows.Digests[0], rows.Digests[1], rows.Digests[2], rows.Digests[3]
	} else {
		p.X, err = digest.Matrix(id.x, crew)
	}
	if err == nil {
		p.Points, p.Rules, id.found = id.points(), id.rules(p.Columns), &p
	}
	return p, err
}

// terms is the digest of some lists, each after its length.
type terms uint64

func (t *terms) add(values ...float64) {
	*t = terms(digest.Join(uint64(*t), digest.Vector(append([]float64{float64(len(values) + 1)}, values...)), len(values)+1))
}

func addWhole[T int | int32](t *terms, values ...T) {
	floats := make([]float64, len(values))
	for i, value := range values {
		floats[i] = float64(value)
	}
	t.add(floats...)
}

// addEach adds a value for each column. It is brief where they are all the same.
func (t *terms) addEach(values []float64, none float64) {
	switch {
	case len(values) == 0:
		t.add(none)
	case slices.Min(values) == slices.Max(values):
		t.add(values[0])
	default:
		t.add(values...)
	}
}

func bit(set bool) float64 {
	if set {
		return 1
	}
	return 0
}

func (id *identity) points() uint64 {
	var t terms
	o := id.opts
	t.add(o.Lambda0...)
	t.add(o.Lambda2...)
	addWhole(&t, o.K...)
	t.add(id.rule...)
	if addWhole(&t, o.NBest, int(o.Criterion)); o.Criterion != NoCriterion {
		t.add(o.observations(id.x))
	}
	if o.Criterion == ByPrice {
		t.add(o.CriterionPrice)
	}
	return uint64(t)
}

func (id *identity) rules(columns int) uint64 {
	var t terms
	o := id.opts
	t.add(float64(o.Family), bit(o.Intercept), bit(o.Normalize), o.BigM, bit(o.choosesSets()), bit(o.PenaltyFactor != nil))
	addWhole(&t, distinct(o.Include)...)
	addWhole(&t, distinct(o.Exclude)...)
	t.addEach(o.Lower, math.Inf(-1))
	t.addEach(o.Upper, math.Inf(1))
	t.addEach(o.PenaltyFactor, 1)
	for col := int32(0); (o.ColumnGroups != nil || o.Hierarchy) && int(col) < columns; col++ {
		if head := id.units.Head(col); head != col {
			addWhole(&t, col, -1-head)
		} else if needs := id.units.Ancestors(col); len(needs) > 0 {
			addWhole(&t, append([]int32{col}, slices.Sorted(slices.Values(needs))...)...)
		}
	}
	return uint64(t)
}
