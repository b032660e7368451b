package design

import (
	"math"

	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// Probe asks for the columns whose inner product with Residual may exceed Limit in size.
type Probe struct {
	Residual []float64
	Limit    float64
}

// Listener hears of a column whose inner product with a probe's residual is within slack of u. It
// returns the probe's limit for the rest of the part, which may only rise.
type Listener func(part, probe, col int, u, slack float64) (limit float64)

// Scan makes one pass over X for all probes together, and reports at least every column above its
// limit. The columns of one part are reported in rising order and on one goroutine.
func (d *Design) Scan(probes []Probe, listen Listener) error {
	norms := make([]float64, len(probes))
	for i, probe := range probes {
		norms[i] = math.Sqrt(kernel.Dot(probe.Residual, probe.Residual))
	}
	switch {
	case d.sketch.stride > 0:
		return d.scanSketch(probes, norms, listen)
	case d.sparse != nil:
		return d.scanSparse(probes, norms, listen)
	}
	return d.scanParts(probes, norms, listen, func(r *reader, scan *partScan) { d.scanExactly(r, scan, probes) })
}

// partScan is a scan's state within one part.
type partScan struct {
	part, from, to int
	limits, norms  []float64 // by probe
	listen         Listener
}

func (d *Design) scanParts(probes []Probe, norms []float64, listen Listener, do func(*reader, *partScan)) error {
	return d.Crew.Split(d.P, d.partSize(), func(worker, from, to int) {
		scan := partScan{from / d.partSize(), from, to, make([]float64, len(probes)), norms, listen}
		for i, probe := range probes {
			scan.limits[i] = probe.Limit
		}
		do(&d.readers[worker], &scan)
	})
}

// offer reports a column if it may be above the limit, and says whether the limit rose.
func (s *partScan) offer(probe, col int, u, slack float64) bool {
	before := s.limits[probe]
	if math.Abs(u)+slack > before {
		s.limits[probe] = s.listen(s.part, probe, col, u, slack)
	}
	return s.limits[probe] > before
}

// scanExactly works in float64, for columns too long to sketch.
func (d *Design) scanExactly(r *reader, scan *partScan, probes []Probe) {
	const width, band = 24, 1024
	stride, count := matrix.Stride(min(band, d.N)), len(probes)
	work := memory.Small(&r.work, (width+count)*stride+width*count)
	columns, residuals, products := work, work[width*stride:], work[(width+count)*stride:]
	for first := scan.from; first < scan.to; first += width {
		columnCount := min(width, scan.to-first)
		clear(products)
		for row := 0; row < d.N; row += band {
			if d.Crew.Stopped() {
				return
			}
			rows := min(band, d.N-row)
			for c, raw := range d.readTile(r, first, columnCount, row, rows) {
				d.standardise(columns[c*stride:][:rows], raw, first+c, row)
			}
			for i, probe := range probes {
				copy(residuals[i*stride:], probe.Residual[row:row+rows])
			}
			kernel.Products(products, count, columns, columnCount, residuals, count, stride, rows)
		}
		for c := range columnCount {
			for i := range probes {
				scan.offer(i, first+c, products[c*count+i], rounding.Dot(d.N)*d.Norm(first+c)*scan.norms[i])
			}
		}
	}
}

// scanSparse reads only the stored values: xᵀr = scale·(Σ value·√w·r − mean·Σ √w·r).
func (d *Design) scanSparse(probes []Probe, norms []float64, listen Listener) error {
	count := len(probes)
	byRow, err := memory.Make[float64](d.Arena, d.N*count)
	if err != nil {
		return err
	}
	defer memory.Free(d.Arena, byRow)
	totals := make([]float64, count)
	for i, probe := range probes {
		for row, value := range probe.Residual {
			if d.rootW != nil {
				value *= d.rootW[row]
			}
			byRow[row*count+i] = value
			totals[i] += value
		}
	}
	return d.scanParts(probes, norms, listen, func(r *reader, scan *partScan) {
		products := memory.Small(&r.work, count)
		for col := scan.from; col < scan.to && (col%64 != 0 || !d.Crew.Stopped()); col++ {
			scale := d.Scale(col)
			if scale == 0 {
				continue
			}
			r.entries, r.rows, r.values = d.sparse.Entries(r.entries[:0], col), r.rows[:0], r.values[:0]
			for _, entry := range r.entries {
				r.rows, r.values = append(r.rows, int32(entry.Row)), append(r.values, entry.Value)
			}
			clear(products)
			kernel.Combine(products, r.values, byRow, count, r.rows)
			// The two sums cancel where the mean is large, so the error follows the raw column's norm.
			slack := 2 * rounding.Dot(d.N) * (d.Norm(col) + 2*math.Abs(d.meanHigh[col])*scale*math.Sqrt(d.Weight))
			for i, product := range products {
				scan.offer(i, col, scale*(product-d.meanHigh[col]*totals[i]), slack*norms[i])
			}
		}
	})
}
