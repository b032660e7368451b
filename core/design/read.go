package design

import (
	"slices"

	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

// reader is one worker's scratch space.
type reader struct {
	tile           [maxTile][]float64
	raw, work      []float64
	quantized      []int16
	entries        []matrix.Entry
	rows           []int32
	values, column []float64
}

// readTile returns raw values of count consecutive columns, good until the worker's next read.
func (d *Design) readTile(r *reader, col, count, row, rows int) [][]float64 {
	d.x.Read(r.tile[:count], memory.Small(&r.raw, count*matrix.Stride(rows)), row, rows, col)
	return r.tile[:count]
}

// readEach hands use the raw values of each of cols, reading neighbours together.
func (d *Design) readEach(r *reader, cols []int32, row, rows int, use func(i int, raw []float64)) {
	width := tileWidth(rows)
	for i := 0; i < len(cols); {
		run := 1
		for run < width && i+run < len(cols) && cols[i+run] == cols[i]+int32(run) {
			run++
		}
		for c, raw := range d.readTile(r, int(cols[i]), run, row, rows) {
			use(i+c, raw)
		}
		i += run
	}
}

// Fill writes rows [row, row+rows) of the standardised columns cols to dst, stride apart.
func (d *Design) Fill(worker int, dst []float64, stride int, cols []int32, row, rows int) {
	for done := 0; done < rows; done += bandRows {
		count := min(bandRows, rows-done)
		d.readEach(&d.readers[worker], cols, row+done, count, func(i int, raw []float64) {
			d.standardise(dst[i*stride+done:][:count], raw, int(cols[i]), row+done)
		})
	}
}

func (d *Design) standardise(dst, raw []float64, col, row int) {
	kernel.Standardise(dst, raw, d.meanHigh[col], d.meanLow[col], d.Scale(col), d.rootWeights(row, len(dst)))
}

// Residual writes y − Xβ to dst, for the coefficients coef on the columns cols.
func (d *Design) Residual(worker int, dst []float64, cols []int32, coef []float64) {
	copy(dst, d.Y)
	d.Subtract(worker, dst, cols, coef)
}

// Subtract takes Xβ off dst.
func (d *Design) Subtract(worker int, dst []float64, cols []int32, coef []float64) {
	// In rising order and short bands, the columns of row-major data share their cache lines.
	cols, coef = InRisingOrder(cols, coef)
	band := max(64, min(4096, 1<<19/max(1, len(cols))&^63))
	r := &d.readers[worker]
	column := memory.Small(&r.column, min(band, d.N))
	for row := 0; row < d.N; row += band {
		rows := min(band, d.N-row)
		d.readEach(r, cols, row, rows, func(i int, raw []float64) {
			d.standardise(column[:rows], raw, int(cols[i]), row)
			kernel.Axpy(dst[row:row+rows], -coef[i], column[:rows])
		})
	}
}

// InRisingOrder returns a copy of a model's columns and coefficients, sorted by column.
func InRisingOrder(cols []int32, coef []float64) ([]int32, []float64) {
	rising, moved := slices.Sorted(slices.Values(cols)), make([]float64, len(cols))
	for i, col := range cols {
		at, _ := slices.BinarySearch(rising, col)
		moved[at] = coef[i]
	}
	return rising, moved
}
