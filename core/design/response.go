package design

import (
	"l0bnb/core/fault"
	"l0bnb/core/kernel"
	"l0bnb/core/loss"
	"l0bnb/core/memory"
)

func (d *Design) standardiseResponse(y []float64) error {
	if d.LossFactor = 1; d.settings.Family != loss.Gaussian {
		return d.fitEmptyModel(y)
	}
	stats, badRow := d.measureCarefully(func(row, rows int) []float64 { return y[row : row+rows] })
	if badRow >= 0 {
		return fault.Invalid("y has %s at row %v: drop such rows", fault.NotFinite(y[badRow]), fault.Position(badRow))
	}
	if !d.inRange(stats.norm) {
		return d.outOfRange("y", stats.norm)
	}
	d.y, d.yLow, d.YMean, d.YScale = y, stats.low, stats.high, 1
	if stats.norm > 0 {
		if d.settings.Normalize {
			d.YScale = 1 / stats.norm
		}
		kernel.Standardise(d.Y, y, stats.high, stats.low, d.YScale, d.rootW)
	}
	d.YY = kernel.LongDot(d.Y, d.Y)
	return nil
}

// fitEmptyModel is for the other losses. Where that model is exact, the problem is that of a constant y.
func (d *Design) fitEmptyModel(y []float64) error {
	s := &d.settings
	l, err := loss.New(loss.Data{Family: s.Family, Y: y, Weights: s.Weights, Offset: s.Offset, Intercept: s.Centre, Normalize: s.Normalize}, d.Arena)
	if err != nil {
		return err
	}
	if d.YMean, d.YScale = l.Intercept, 1; l.Deviance == 0 {
		return nil
	}
	curvature, err := memory.Make[float64](d.Arena, d.N)
	if err != nil {
		return err
	}
	defer memory.Free(d.Arena, curvature)
	d.Loss, d.YScale, d.LossFactor, d.YY = l, l.Scale, l.Factor, 2*l.Evaluate(d.Y, 0, d.Y, curvature)
	return nil
}

// Centred reports that models have an intercept.
func (d *Design) Centred() bool { return d.settings.Centre }

// Unscaled puts twice a loss into the user's units: a sum of squares, or a deviance.
func (d *Design) Unscaled(squares float64) float64 {
	if d.Loss != nil {
		return squares / d.LossFactor
	}
	return squares / d.YScale / d.YScale
}
