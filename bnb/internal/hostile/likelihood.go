package hostile

import (
	"fmt"
	"math"
	"slices"
	"sync"

	"l0bnb/core/double"
)

// likelihood is the part of an Oracle that knows of classes and counts. It fits in float64 and pairs of them, and
// works out linear predictors in 320 bits before it names a rival. So a poor fit can hide one, and never make one up.
type likelihood struct {
	*emptyModel
	oracle *Oracle
	// The objective is factor·deviance/2. Along a unit column, half the deviance has about this curvature.
	factor, curvature float64
	// start holds the empty model's arguments, and toLink what a unit of a standardised column adds to each.
	start, toLink []float64
	// terms holds the columns as Newton's method takes them, and then the intercept.
	terms []term

	mutex sync.Mutex
	fits  map[string]*newton
}

// newLikelihood also sets the oracle's YY, and the divisor of y.
func newLikelihood(o *Oracle) *likelihood {
	l := &likelihood{emptyModel: newEmptyModel(o.Problem), oracle: o, factor: 1, fits: map[string]*newton{}}
	unit, y := math.Sqrt(l.deviance/l.variance), &o.columns[len(o.Cols)]
	if o.YY = l.deviance; o.Normalize {
		l.factor, o.YY, y.divisor = 1/l.deviance, 1, exactly(unit)
	}
	l.start, l.curvature = l.arguments(l.intercept), l.variance*math.Pow(rounded(y.divisor), 2)
	l.toLink = vector(len(l.rows), func(i int) float64 { return rounded(y.divisor) / math.Sqrt(l.rows[i].weight) })
	return l
}

// listTerms is due once the oracle has its boxes.
func (l *likelihood) listTerms() {
	o := l.oracle
	add := func(values []number, t term) {
		for _, row := range l.rows {
			high := rounded(values[row.row])
			t.values = append(t.values, double.Sum(high, rounded(minus(values[row.row], exactly(high)))))
		}
		l.terms = append(l.terms, t)
	}
	for j, c := range o.columns[:len(o.Cols)] {
		// A trace of ridge settles dependent columns.
		add(c.values, term{ridge: math.Hypot(math.Sqrt(2*o.Lambda2/l.factor/l.curvature), Grain*c.norm/8), lower: o.lower[j], upper: o.upper[j]})
	}
	add(o.rootWeights, term{lower: math.Inf(-1), upper: math.Inf(1)})
}

// fit returns the best model on the usable ones of cols, and those.
func (l *likelihood) fit(cols []int) (*newton, []int) {
	cols = slices.DeleteFunc(slices.Sorted(slices.Values(cols)), func(col int) bool { return !l.oracle.usable(col) })
	l.mutex.Lock()
	defer l.mutex.Unlock()
	key := fmt.Sprint(cols)
	if l.fits[key] == nil {
		var terms []term
		for _, col := range cols {
			terms = append(terms, l.terms[col])
		}
		if l.oracle.Intercept {
			terms = append(terms, l.terms[len(l.terms)-1])
		}
		l.fits[key] = minimiseDeviance(l, terms)
	}
	return l.fits[key], cols
}

// rough is a little below what loss returns.
func (l *likelihood) rough(cols []int) float64 {
	fit, _ := l.fit(cols)
	return keep * fit.value * l.factor
}

// loss returns that of the best model on cols, with each row as much worse as the grain of the columns could make it.
func (l *likelihood) loss(cols []int) (loss float64) {
	fit, cols := l.fit(cols)
	o, size := l.oracle, 0.0
	var beta []number
	for _, b := range fit.beta {
		beta = append(beta, plus(exactly(b.Hi), exactly(b.Lo)))
	}
	for a, col := range cols {
		size, loss = size+math.Abs(fit.beta[a].Hi)*o.columns[col].norm, loss+o.Lambda2*fit.beta[a].Hi*fit.beta[a].Hi
	}
	for i, row := range l.rows {
		var values []number
		for _, col := range cols {
			values = append(values, o.columns[col].values[row.row])
		}
		if o.Intercept {
			values = append(values, o.rootWeights[row.row])
		}
		move := over(times(dot(values, beta), o.columns[len(o.Cols)].divisor), o.rootWeights[row.row])
		argument, blur := rounded(plus(plus(row.origin, exactly(l.intercept)), move)), Grain*size*l.toLink[i]
		below, _, _ := row.at(argument - blur)
		above, _, _ := row.at(argument + blur)
		loss += l.factor * max(below, above)
	}
	return loss
}

// devianceOf returns that of coefficients in the user's units, with the best intercept that rounds to about the given one.
func (l *likelihood) devianceOf(support []int, coef []float64, intercept float64) float64 {
	arguments := vector(len(l.rows), func(i int) float64 {
		sum := plus(l.rows[i].origin, exactly(intercept))
		for a, col := range support {
			sum = plus(sum, times(exactly(coef[a]), exactly(l.oracle.Cols[col][l.rows[i].row])))
		}
		return rounded(sum)
	})
	loss, _, _ := l.sum(arguments, l.bestShift(arguments, 0x1p-50*math.Abs(intercept)))
	return 2 * loss
}

// Deviances returns that of coefficients in the user's units, and the empty model's.
func (o *Oracle) Deviances(support []int, coef []float64, intercept float64) (deviance, empty float64) {
	return o.likelihood.devianceOf(support, coef, intercept), o.likelihood.deviance
}

// IsOutdoneBy reports that coefficients in the user's units are better than the oracle's, which could then refute less.
func (o *Oracle) IsOutdoneBy(support []int, coef []float64, intercept float64) bool {
	l := o.likelihood
	value := l.devianceOf(support, coef, intercept) / 2
	for a, col := range support {
		value += l.curvature * math.Pow(l.terms[col].ridge*o.standardised(col, coef[a]), 2) / 2
	}
	fit, _ := l.fit(support)
	return fit.value > value*(1+1e-10)+1e-12*l.deviance
}

// Separates reports that the best fit on some columns meets a class or a zero count all but exactly.
func (o *Oracle) Separates(cols []int) bool {
	fit, _ := o.likelihood.fit(cols)
	return fit.Separated
}

// Hazards is what makes a proof hard.
type Hazards struct{ NearlyDependent, Separated bool }

// Hazards returns those of the sets that have been listed.
func (o *Oracle) Hazards() (h Hazards) {
	o.likelihood.mutex.Lock()
	defer o.likelihood.mutex.Unlock()
	for _, fit := range o.likelihood.fits {
		h.NearlyDependent, h.Separated = h.NearlyDependent || fit.NearlyDependent, h.Separated || fit.Separated
	}
	return h
}
