package hostile

import (
	"math"
	"math/big"
	"slices"
)

const bits = 320

type number = *big.Float

func exactly(value float64) number { return new(big.Float).SetPrec(bits).SetFloat64(value) }

func rounded(x number) float64 {
	value, _ := x.Float64()
	return value
}

func plus(a, b number) number  { return new(big.Float).Add(a, b) }
func minus(a, b number) number { return new(big.Float).Sub(a, b) }
func times(a, b number) number { return new(big.Float).Mul(a, b) }
func over(a, b number) number  { return new(big.Float).Quo(a, b) }
func root(a number) number     { return new(big.Float).Sqrt(a) }

func dot(a, b []number) number {
	sum, next, term := exactly(0), exactly(0), exactly(0)
	for i := range a {
		sum, next = next.Add(sum, term.Mul(a[i], b[i])), sum
	}
	return sum
}

// column is a standardised column of X, or y.
type column struct {
	values []number
	approx []float64
	// A raw column is mean + divisor·values/√weight.
	mean, divisor number
	norm          float64
}

// standardise follows the manual, by which a column that varies only in its last bit is constant.
func (pr *Problem) standardise(raw []float64, rootWeights []number) column {
	c := column{mean: exactly(0), divisor: exactly(1)}
	var counted []float64
	for row, value := range raw {
		c.values = append(c.values, times(exactly(value), rootWeights[row]))
		if pr.weight(row) > 0 {
			counted = append(counted, value)
		}
	}
	if pr.Intercept {
		c.mean = over(dot(c.values, rootWeights), dot(rootWeights, rootWeights))
		least, most := slices.Min(counted), slices.Max(counted)
		for row := range raw {
			c.values[row] = minus(c.values[row], times(c.mean, rootWeights[row]))
			if most-least <= 0x1p-51*max(most, -least) {
				c.values[row] = exactly(0)
			}
		}
	}
	norm := root(dot(c.values, c.values))
	if pr.Normalize && norm.Sign() > 0 {
		c.divisor = norm
	}
	for row, value := range c.values {
		c.values[row] = over(value, c.divisor)
		c.approx = append(c.approx, rounded(c.values[row]))
	}
	c.norm = rounded(over(norm, c.divisor))
	return c
}

// solve returns the solution of a positive definite system, whose rows end with the right-hand side.
func solve(rows [][]number) []number {
	count := len(rows)
	for i, row := range rows {
		for j := i + 1; j < count; j++ {
			factor := over(row[j], row[i])
			for at := j; at <= count; at++ {
				rows[j][at] = minus(rows[j][at], times(factor, row[at]))
			}
		}
	}
	x := make([]number, count)
	for i := count - 1; i >= 0; i-- {
		x[i] = over(minus(rows[i][count], dot(rows[i][i+1:count], x[i+1:])), rows[i][i])
	}
	return x
}

// minimise returns the β within its bounds of least ½βᵀHβ − βᵀpull, by an active-set method.
func minimise(hessian [][]number, pull []number, lower, upper []float64) []number {
	beta, held := slices.Repeat([]number{exactly(0)}, len(pull)), make([]bool, len(pull))
	downhill := func(i int) number { return minus(pull[i], dot(hessian[i], beta)) }
	for range 20 * len(pull) {
		var loose []int
		for i := range pull {
			if !held[i] {
				loose = append(loose, i)
			}
		}
		rows := make([][]number, len(loose))
		for a, i := range loose {
			for _, j := range loose {
				rows[a] = append(rows[a], hessian[i][j])
			}
			rows[a] = append(rows[a], downhill(i))
		}
		step, length, blocker, end := solve(rows), exactly(1), -1, 0.0
		for a, i := range loose {
			bound := [...]float64{lower[i], math.Inf(1), upper[i]}[step[a].Sign()+1]
			if math.IsInf(bound, 0) {
				continue
			}
			if reach := over(minus(exactly(bound), beta[i]), step[a]); reach.Cmp(length) < 0 {
				length, blocker, end = reach, i, bound
			}
		}
		for a, i := range loose {
			beta[i] = plus(beta[i], times(length, step[a]))
		}
		if blocker >= 0 {
			beta[blocker], held[blocker] = exactly(end), true
			continue
		}
		released := false
		for i := 0; i < len(pull) && !released; i++ {
			if held[i] {
				sign, b := downhill(i).Sign(), rounded(beta[i])
				released = (sign > 0 && b < upper[i]) || (sign < 0 && b > lower[i])
				held[i] = !released
			}
		}
		if !released {
			break
		}
	}
	return beta
}
