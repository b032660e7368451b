package loss

import (
	"math"
	"slices"

	"l0bnb/core/fault"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// Data is a checked response. Weights and Offset may be nil.
type Data struct {
	Family               Family
	Y, Weights, Offset   []float64
	Intercept, Normalize bool
}

// RowBytes is the memory that a Loss takes for each row.
const RowBytes = 9 * 8

// New fits the empty model, and scales the loss by it. Where that model is exact, Deviance is zero and
// nothing else but Intercept is of use.
func New(data Data, arena *memory.Arena) (*Loss, error) {
	n := len(data.Y)
	space, err := memory.Make[float64](arena, RowBytes/8*n)
	if err != nil {
		return nil, err
	}
	part := func(i int) []float64 { return space[i*n:][:n] }
	l := &Loss{
		Family: data.Family, Factor: 1, Scale: 1, toCurvature: 1,
		Unit: part(0), base: part(1), toLink: part(2), sign: part(3), counts: part(4), weight: part(5), toResidual: part(6),
	}
	l.readRows(data)
	empty := emptyModel{l, part(7), part(8)}
	if data.Intercept {
		l.Intercept = empty.bestIntercept()
		kernel.Axpy(l.base, l.Intercept, l.sign)
		l.baseNorm, l.baseMost = l.baseNorm+math.Abs(l.Intercept)*l.UnitNorm, l.baseMost+math.Abs(l.Intercept)
	}
	loss, _, curvature := empty.at(0)
	total := l.UnitNorm * l.UnitNorm
	l.Deviance, l.Curvature = 2*loss, curvature/total
	if blur := rounding.Link(8) * (1 + l.baseMost); l.Family == Poisson && l.Deviance <= curvature*blur*blur {
		l.Deviance = 0
		return l, nil
	}
	if !(l.Curvature > 1e-80 && l.Deviance > 1e-80*total && l.Deviance < 1e80*total && l.Deviance > 1e-250) {
		return nil, fault.Invalid("the offset is too extreme for float64 arithmetic: it must be on the scale of the link, " +
			"such as the logarithm of an exposure")
	}
	if data.Normalize {
		l.normalize()
	}
	return l, nil
}

func (l *Loss) readRows(data Data) {
	_, event := extremes(data.Y, data.Weights)
	var squares, total float64
	for i, y := range data.Y {
		weight, offset, logarithm := 1.0, 0.0, 0.0
		if data.Weights != nil {
			weight = data.Weights[i]
		}
		if weight == 0 {
			l.base[i] = -200 // where it stays, with next to no curvature
			continue
		}
		if l.sign[i] = 1; data.Offset != nil {
			offset = data.Offset[i]
		}
		switch {
		case l.Family == Binomial && y != event:
			l.sign[i] = -1
		case l.Family == Poisson && y > 1e-60*event: // a lesser count changes no loss by as much as rounding
			l.counts[i], logarithm = y, math.Log(y)
		}
		root, terms := math.Sqrt(weight), math.Abs(offset)+math.Abs(logarithm)
		l.weight[i], l.Unit[i], l.toResidual[i], l.toLink[i] = weight, root, l.sign[i]*root, l.sign[i]/root
		l.base[i] = l.sign[i] * (offset - logarithm)
		squares, total, l.baseMost = squares+weight*terms*terms, total+weight, max(l.baseMost, terms)
	}
	l.baseNorm, l.UnitNorm = math.Sqrt(squares), math.Sqrt(total)
}

// normalize makes the empty model's loss ½, and its mean curvature 1.
func (l *Loss) normalize() {
	l.Factor, l.Scale = 1/l.Deviance, math.Sqrt(l.Curvature)/math.Sqrt(l.Deviance)
	scale := func(values []float64, by float64) { kernel.Standardise(values, values, 0, 0, by, nil) }
	scale(l.weight, l.Factor)
	scale(l.toLink, 1/l.Scale)
	scale(l.toResidual, l.Factor/l.Scale)
	l.toCurvature, l.Curvature, l.baseNorm = l.Factor/l.Scale/l.Scale, 1, l.baseNorm*l.Scale
}

// emptyModel is a loss that is not scaled yet, with room to evaluate it.
type emptyModel struct {
	*Loss
	residual, curvature []float64
}

// at returns the loss at an intercept, with its negative slope and its curvature.
func (e emptyModel) at(intercept float64) (loss, pull, curvature float64) {
	clear(e.residual)
	loss = e.Evaluate(e.residual, intercept, e.residual, e.curvature)
	return loss, kernel.LongDot(e.residual, e.Unit), kernel.LongDot(e.curvature, e.weight)
}

// bestIntercept takes Newton steps within a bracket, which it halves where they would leave it or crawl.
func (e emptyModel) bestIntercept() float64 {
	const beyondAnyOdds = 1000
	low, high := -e.baseMost-beyondAnyOdds, e.baseMost+beyondAnyOdds
	intercept := 0.0
	if e.Family == Poisson {
		intercept = -slices.Max(e.base)
	}
	for range 200 {
		loss, pull, curvature := e.at(intercept)
		if math.IsInf(loss, 1) && e.Family == Poisson {
			pull, curvature = -1, 0
		}
		if pull > 0 {
			low = intercept
		} else {
			high = intercept
		}
		step := pull / curvature
		if math.Abs(step) <= rounding.Epsilon*(1+math.Abs(intercept)) || pull == 0 {
			break
		}
		if intercept += step; !(math.Abs(step) < 0.9 && intercept > low && intercept < high) {
			intercept = (low + high) / 2
		}
		if intercept == low || intercept == high {
			break
		}
	}
	return intercept
}
