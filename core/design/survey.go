package design

import (
	"math"

	"l0bnb/core/fault"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

// Survey makes the first pass over X: it checks every value, and finds each column's mean and norm,
// its sketch and its correlation with y. After a stop, a further call takes up what is left.
func (d *Design) Survey() error {
	if d.MaxNorm > 0 {
		return nil
	}
	err := d.Crew.Try(d.Parts(), func(worker, part int) (err error) {
		if !d.surveyed[part] {
			err = d.surveyPart(&d.readers[worker], part*d.partSize(), min(d.P, (part+1)*d.partSize()))
			d.surveyed[part] = err == nil && !d.Crew.Stopped()
		}
		return err
	})
	if err != nil {
		return err
	}
	d.MaxNorm, d.TypicalNorm = 1, 1
	if !d.settings.Normalize {
		var logs, count float64
		d.MaxNorm = math.SmallestNonzeroFloat64
		for col := range d.P {
			if norm := d.Norm(col); norm > 0 {
				_, exponent := math.Frexp(norm)
				d.MaxNorm, logs, count = max(d.MaxNorm, norm), logs+float64(exponent), count+1
			}
		}
		d.TypicalNorm = math.Exp2(logs / max(1, count))
	}
	return nil
}

func (d *Design) surveyPart(r *reader, from, to int) error {
	survey, width := d.surveyTile, tileWidth(d.N)
	if d.sparse != nil {
		survey, width = d.surveySparse, maxTile
	}
	for col := from; col < to && !d.Crew.Stopped(); col += width {
		if err := survey(r, col, min(width, to-col)); err != nil {
			return err
		}
	}
	return nil
}

// sums are a column's weighted sums about shift, one of its own values, so that an offset
// cancels before anything is squared.
type sums struct{ shift, sum, squares, dotY float64 }

func (d *Design) surveyTile(r *reader, first, count int) error {
	var totals [maxTile]sums
	if d.settings.Centre && d.N > bandRows {
		for c, raw := range d.readTile(r, first, count, d.firstRow, 1) {
			totals[c].shift = raw[0]
		}
	}
	band := d.N
	if d.N > bandRows {
		band = tileBytes / 8 / tileWidth(d.N)
	}
	for row := 0; row < d.N && (row == 0 || !d.Crew.Stopped()); row += band {
		rows := min(band, d.N-row)
		for c, raw := range d.readTile(r, first, count, row, rows) {
			t := &totals[c]
			if d.settings.Centre && rows == d.N {
				t.shift = raw[d.firstRow]
			}
			sum, squares, dotY := kernel.Moments(raw, t.shift, d.rootWeights(row, rows), d.Y[row:row+rows])
			t.sum, t.squares, t.dotY = t.sum+sum, t.squares+squares, t.dotY+dotY
			if row+rows < d.N {
				continue
			}
			if err := d.conclude(r, first+c, t); err != nil {
				return err
			}
			d.sketch.store(d, first+c, raw)
		}
	}
	return nil
}

// conclude records a column's statistics from its sums, where those can be trusted.
func (d *Design) conclude(r *reader, col int, t *sums) error {
	offset := 0.0
	if d.settings.Centre {
		offset = t.sum / d.Weight
	}
	centred := t.squares - offset*t.sum
	stats := newStatistics(t.shift, offset, math.Sqrt(centred))
	if !moderate(t.squares) || !(centred > t.squares/64) || d.mayBeConstant(stats) {
		d.screen.record(col, 1)
		return d.surveyCarefully(r, col)
	}
	err := d.record(col, stats)
	d.screen.recordDot(col, t.dotY*d.inverseNorm[col])
	return err
}

// moderate reports that a sum of squares is a number that neither overflowed nor underflowed.
func moderate(squares float64) bool { return squares > 1e-250 && squares < 1e250 }

func (d *Design) surveySparse(r *reader, first, count int) error {
	for col := first; col < first+count && (d.N <= bandRows || !d.Crew.Stopped()); col++ {
		if r.entries = d.sparse.Entries(r.entries[:0], col); len(r.entries) == 0 {
			continue
		}
		var stored, mean, squares float64
		for _, entry := range r.entries {
			stored += d.weight(entry.Row)
			mean += d.weight(entry.Row) * entry.Value
		}
		if mean /= d.Weight; !d.settings.Centre {
			mean = 0
		}
		for _, entry := range r.entries {
			squares += d.weight(entry.Row) * (entry.Value - mean) * (entry.Value - mean)
		}
		squares += (d.Weight - stored) * mean * mean
		var err error
		switch {
		case stored == 0 && squares == 0: // no entry is in a row that counts
		case stored < d.Weight/2 && moderate(squares):
			err = d.record(col, statistics{high: mean, norm: math.Sqrt(squares)})
		default:
			err = d.surveyCarefully(r, col)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (d *Design) weight(row int) float64 {
	if d.rootW == nil {
		return 1
	}
	return d.settings.Weights[row]
}

func (d *Design) surveyCarefully(r *reader, col int) error {
	read := func(row, rows int) []float64 {
		return matrix.ReadColumn(d.x, memory.Small(&r.column, matrix.Stride(rows)), row, rows, col)
	}
	stats, badRow := d.measureCarefully(read)
	if badRow >= 0 {
		return fault.Invalid("X has %s at row %v, %v", fault.NotFinite(read(badRow, 1)[0]),
			fault.Position(badRow), matrix.Describe(d.x, col))
	}
	return d.record(col, stats)
}

func (d *Design) record(col int, stats statistics) error {
	if !d.inRange(stats.norm) {
		return d.outOfRange(matrix.Describe(d.x, col), stats.norm)
	}
	if stats.norm > 0 {
		d.inverseNorm[col] = 1 / stats.norm
		if d.settings.Centre { // else the pages stay untouched
			d.meanHigh[col], d.meanLow[col] = stats.high, stats.low
		}
	}
	return nil
}

// inRange reports that the solver's products of norms can neither overflow nor underflow.
func (d *Design) inRange(norm float64) bool {
	limit := 1e60
	if d.settings.Normalize {
		limit = 1e290
	}
	return norm == 0 || (norm > 1/limit && norm < limit)
}

func (d *Design) outOfRange(what any, norm float64) error {
	advice := "change its units"
	if !d.settings.Normalize {
		advice += " or turn normalize on"
	}
	return fault.Invalid("%v has a norm of %.3g, which is too extreme for float64 arithmetic: %s", what, norm, advice)
}
