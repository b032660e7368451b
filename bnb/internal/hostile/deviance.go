package hostile

import (
	"math"
	"slices"
)

// observation is a row of positive weight. Its argument is the linear predictor, less the logarithm of a positive count.
type observation struct {
	row       int
	weight, y float64
	binomial  bool
	// origin is the argument where the intercept and all coefficients are zero.
	origin number
}

// at returns half the row's weighted deviance at an argument, and its first two derivatives.
func (o *observation) at(argument float64) (loss, slope, curvature float64) {
	switch {
	case o.binomial:
		sign, small := 1-2*o.y, math.Exp(-math.Abs(argument))
		loss, slope, curvature = math.Log1p(small), sign*small/(1+small), small/(1+small)/(1+small)
		if sign*argument > 0 {
			loss, slope = loss+sign*argument, sign/(1+small)
		}
	case o.y == 0:
		loss = math.Exp(argument)
		slope, curvature = loss, loss
	case math.Abs(argument) < 0.1:
		for order := 12.0; order >= 2; order-- {
			loss = (1 + loss) * argument / order
		}
		loss *= o.y * argument
		slope, curvature = loss+o.y*argument, loss+o.y*argument+o.y
	default:
		curvature = o.y * math.Exp(argument)
		loss, slope = curvature-o.y*(1+argument), curvature-o.y
	}
	return o.weight * loss, o.weight * slope, o.weight * curvature
}

// logarithm has about 32 digits, from one Newton step on float64's.
func logarithm(y float64) number {
	const halvings, terms = 24, 7
	rough := math.Log(y)
	small, inverse := exactly(math.Ldexp(-rough, -halvings)), exactly(1)
	for order := terms; order > 0; order-- {
		inverse = plus(exactly(1), over(times(inverse, small), exactly(float64(order))))
	}
	for range halvings {
		inverse = times(inverse, inverse)
	}
	return plus(exactly(rough), minus(times(exactly(y), inverse), exactly(1)))
}

// emptyModel has the offset, and the best intercept if there is one. Its variance is the weighted mean.
type emptyModel struct {
	rows                          []observation
	intercept, deviance, variance float64
}

func newEmptyModel(pr *Problem) *emptyModel {
	e, event, logarithms := &emptyModel{}, slices.Max(pr.counted(pr.Y)), map[float64]number{0: exactly(0)}
	for row, y := range pr.Y {
		o := observation{row: row, weight: pr.weight(row), y: y, binomial: pr.Family == Binomial, origin: exactly(0)}
		if pr.Offset != nil {
			o.origin = exactly(pr.Offset[row])
		}
		switch {
		case o.weight == 0:
			continue
		case o.binomial && y == event:
			o.y = 1
		case o.binomial:
			o.y = 0
		default:
			if logarithms[y] == nil {
				logarithms[y] = logarithm(y)
			}
			o.origin = minus(o.origin, logarithms[y])
		}
		e.rows = append(e.rows, o)
	}
	if pr.Intercept {
		e.intercept = e.bestShift(e.arguments(0), 200)
	}
	loss, _, curvature := e.sum(e.arguments(e.intercept), 0)
	total := 0.0
	for _, o := range e.rows {
		total += o.weight
	}
	e.deviance, e.variance = 2*loss, curvature/total
	return e
}

func (e *emptyModel) arguments(intercept float64) []float64 {
	return vector(len(e.rows), func(i int) float64 { return rounded(plus(e.rows[i].origin, exactly(intercept))) })
}

// sum is observation.at for all rows, with a shift in each argument.
func (e *emptyModel) sum(arguments []float64, shift float64) (loss, slope, curvature float64) {
	for i, argument := range arguments {
		l, s, c := e.rows[i].at(argument + shift)
		loss, slope, curvature = loss+l, slope+s, curvature+c
	}
	return loss, slope, curvature
}

// bestShift bisects for the shift of least loss that is at most reach in size.
func (e *emptyModel) bestShift(arguments []float64, reach float64) (shift float64) {
	for ; reach > 1e-17; reach /= 2 {
		_, slope, _ := e.sum(arguments, shift)
		shift -= math.Copysign(reach/2, slope)
	}
	return shift
}
