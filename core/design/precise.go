package design

import (
	"iter"
	"math"

	"l0bnb/core/double"
)

// FillPrecisely writes rows from row on of the intercept's column, of the standardised cols and of y,
// one to each element of dst, with no error beyond that of package double. What the stored means
// lack is a multiple of the first column, which is zero without an intercept. So is y under another loss than squared error.
func (d *Design) FillPrecisely(worker int, dst [][]double.Float, cols []int32, row int) {
	roots := dst[0]
	for i := range roots {
		roots[i] = double.Of(d.weight(row + i)).Sqrt()
	}
	fill := func(dst []double.Float, raw []float64, high, low, scale float64) {
		for i, value := range raw {
			dst[i] = double.Float{}
			if roots[i].Hi > 0 {
				dst[i] = double.Sum(value, -high).Sub(double.Of(low)).Mul(roots[i]).Mul(double.Of(scale))
			}
		}
	}
	d.readEach(&d.readers[worker], cols, row, len(roots), func(i int, raw []float64) {
		fill(dst[1+i], raw, d.meanHigh[cols[i]], d.meanLow[cols[i]], d.Scale(int(cols[i])))
	})
	if clear(dst[1+len(cols)]); d.YY > 0 && d.Loss == nil {
		fill(dst[1+len(cols)], d.y[row:row+len(roots)], d.YMean, d.yLow, d.YScale)
	}
	if !d.settings.Centre {
		clear(roots)
	}
}

// BandsPrecisely yields the first row and the columns of each band, as FillPrecisely writes them but without y.
func (d *Design) BandsPrecisely(worker int, cols []int32) iter.Seq2[int, [][]double.Float] {
	const band = 256
	return func(yield func(int, [][]double.Float) bool) {
		bands, space := make([][]double.Float, len(cols)+2), make([]double.Float, (len(cols)+2)*min(band, d.N))
		for row := 0; row < d.N; row += band {
			rows := min(band, d.N-row)
			for i := range bands {
				bands[i] = space[i*rows:][:rows]
			}
			if d.FillPrecisely(worker, bands, cols, row); !yield(row, bands[:len(cols)+1]) {
				return
			}
		}
	}
}

// CombinePrecisely writes a combination of the intercept's column and the standardised cols, however far its terms cancel.
func (d *Design) CombinePrecisely(worker int, dst []float64, cols []int32, coef []double.Float) {
	for row, bands := range d.BandsPrecisely(worker, cols) {
		sum := bands[0]
		for i := range sum {
			sum[i] = sum[i].Mul(coef[0])
		}
		for j, band := range bands[1:] {
			double.Axpy(sum, coef[j+1], band)
		}
		for i, value := range sum {
			dst[row+i] = value.Hi
		}
	}
}

// Intercept returns the best intercept for coefficients in the user's units, as far as the stored means tell.
func (d *Design) Intercept(cols []int32, coef []float64) float64 {
	return d.ShiftedIntercept(cols, coef, double.Float{})
}

// ShiftedIntercept is Intercept plus a shift, which may all but cancel it.
func (d *Design) ShiftedIntercept(cols []int32, coef []float64, shift double.Float) float64 {
	if !d.settings.Centre {
		return 0
	}
	return double.Float{Hi: d.YMean, Lo: d.yLow}.Sub(d.meanOf(cols, coef)).Add(shift).Hi
}

func (d *Design) meanOf(cols []int32, coef []float64) (mean double.Float) {
	for i, col := range cols {
		mean = mean.Add(double.Float{Hi: d.meanHigh[col], Lo: d.meanLow[col]}.Mul(double.Of(coef[i])))
	}
	return mean
}

// JudgePrecisely returns the best intercept for coefficients in the user's units, and the squared
// norm of the standardised residual, however far the terms cancel.
func (d *Design) JudgePrecisely(worker int, cols []int32, coef []float64) (intercept, squares float64) {
	return d.residualPrecisely(worker, d.y, d.YScale, d.Intercept(cols, coef), cols, coef)
}

// LengthPrecisely returns the norm of a combination of standardised columns, with weights that are
// within a few ε of coef.
func (d *Design) LengthPrecisely(worker int, cols []int32, coef []float64) float64 {
	raw := make([]float64, len(cols))
	for i, col := range cols {
		raw[i] = coef[i] * d.Scale(int(col))
	}
	_, squares := d.residualPrecisely(worker, nil, 1, -d.meanOf(cols, raw).Hi, cols, raw)
	return math.Sqrt(squares)
}

// residualPrecisely works on the raw data, from a guess at the intercept. A nil y stands for zeros.
func (d *Design) residualPrecisely(worker int, y []float64, scale, guess float64, cols []int32, coef []float64,
) (intercept, squares float64) {
	const band = 2048
	var sum, sumOfSquares, weights double.Float
	residual := make([]double.Float, min(band, d.N))
	for row := 0; row < d.N; row += band {
		residual = residual[:min(band, d.N-row)]
		for i := range residual {
			if residual[i] = double.Of(-guess); y != nil {
				residual[i] = double.Sum(y[row+i], -guess)
			}
		}
		d.readEach(&d.readers[worker], cols, row, len(residual), func(at int, raw []float64) {
			for i, value := range raw {
				residual[i] = residual[i].Sub(double.Of(value).Mul(double.Of(coef[at])))
			}
		})
		for i, value := range residual {
			if weight := double.Of(d.weight(row + i)); weight.Hi > 0 {
				value = value.Mul(double.Of(scale))
				weighted := weight.Mul(value)
				sum, sumOfSquares, weights = sum.Add(weighted), sumOfSquares.Add(weighted.Mul(value)), weights.Add(weight)
			}
		}
	}
	if !d.settings.Centre {
		return 0, sumOfSquares.Hi
	}
	mean := sum.Div(weights)
	return guess + mean.Hi/scale, max(0, sumOfSquares.Sub(mean.Mul(sum)).Hi)
}
