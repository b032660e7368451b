package goal

import (
	"math"

	"l0bnb/core/rounding"
)

// Rule is an information criterion, apart from the data.
type Rule struct {
	// N counts the observations, and Price is that of a coefficient.
	N, Price float64
	// Extended adds twice the log of the number of models of a size.
	Extended  bool
	Intercept bool
	// Deviance puts the deviance in place of N·log(RSS/N).
	Deviance bool
	// Whole reports that every weight is a whole number.
	Whole bool
}

// Criterion scores a set by N·log(RSS/N), or by its deviance, + a penalty that is concave in its weight.
type Criterion struct {
	Rule
	// LeastLoss is a floor under the loss, so that exact fits tie and the smallest wins.
	LeastLoss float64

	units, fixed float64
	// perLoss is the deviance of a unit of loss.
	perLoss float64
	// choices holds the extended term by weight.
	choices []float64
}

// Data is what a criterion needs to know of the problem.
type Data struct {
	// YScale is what y has been multiplied by, and Floor the loss that counts as none.
	YScale, Floor float64
	// LossFactor is what half a deviance has been multiplied by.
	LossFactor float64
	// Included counts the coefficients that every model has, and Heaviest bounds the weight of the others.
	Columns, Included int
	Heaviest          float64
}

// For returns the criterion on some data.
func (r Rule) For(d Data) *Criterion {
	c := &Criterion{Rule: r, LeastLoss: max(d.Floor, rounding.LeastNormal), fixed: r.Price * float64(d.Included)}
	if r.Deviance {
		c.perLoss = 2 / d.LossFactor
	}
	if c.units = math.Log(2/r.N) - 2*math.Log(d.YScale); r.Intercept {
		c.fixed += r.Price
	}
	if d.Floor == 0 { // y is constant, and RSS counts as the least float, of which there is no half
		c.units -= 53 * math.Ln2
	}
	for size, term := 0, 0.0; r.Extended && size <= min(d.Columns, d.Included+int(d.Heaviest)+1); size++ {
		if size >= d.Included {
			c.choices = append(c.choices, term)
		}
		term += 2 * math.Log(float64(d.Columns-size)/float64(size+1))
	}
	return c
}

func (c *Criterion) penalty(weight float64) float64 {
	penalty := c.fixed + c.Price*weight
	if c.Extended {
		penalty += c.choices[max(0, min(int(math.Round(weight)), len(c.choices)-1))]
	}
	return penalty
}

// Score returns the criterion of a set.
func (c *Criterion) Score(loss, weight float64) float64 {
	if c.Deviance {
		return c.perLoss*max(loss, c.LeastLoss) + c.penalty(weight)
	}
	return c.N*(math.Log(max(loss, c.LeastLoss))+c.units) + c.penalty(weight)
}

// rounding bounds the error of Score: a few operations on the logs, and the sum of the penalty. The errors in units,
// fixed and choices need no cover, since objectives and bounds are stated with the very same floats.
func (c *Criterion) rounding(loss, weight float64) float64 {
	if c.Deviance {
		return rounding.Sum(len(c.choices)) * c.Score(loss, weight)
	}
	logs := math.Abs(math.Log(max(loss, c.LeastLoss))) + math.Abs(c.units) + 1
	return rounding.Sum(4)*c.N*logs + rounding.Sum(len(c.choices))*c.penalty(weight)
}

// Loss returns the loss at which a weight has a score, but for the floor.
func (c *Criterion) Loss(score, weight float64) float64 {
	if c.Deviance {
		return (score - c.penalty(weight)) / c.perLoss
	}
	return math.Exp((score-c.penalty(weight))/c.N - c.units)
}

// Resolution is the difference between scores that counts as none.
func (c *Criterion) Resolution() float64 { return max(c.N*rounding.Floor, c.perLoss*c.LeastLoss) }

// Chord returns the λ0 at which two weights tie wherever their deviances have one score.
func (c *Criterion) Chord(from, to float64) float64 {
	if !c.Extended {
		return c.Price / c.perLoss
	}
	return max(0, c.penalty(to)-c.penalty(from)) / (to - from) / c.perLoss
}
