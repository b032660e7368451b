// Package precise fits models in 32 digits. Inner products square the condition number, so in float64
// they cannot tell apart columns that agree to eight digits, as a float32 copy or the powers of a year
// do. This package reads the raw data through package design, and is the last resort of a proof.
package precise

import (
	"math"

	"l0bnb/core/design"
	"l0bnb/core/double"
	"l0bnb/core/parallel"
	"l0bnb/core/rounding"
)

// MostColumns is the most that a triangle should have, for the time and the memory that it takes.
const MostColumns = 300

const band = 256 // rows

// Triangle is the R of a QR factorisation of some standardised columns and y. Its columns have the
// same inner products, and few rows. It may be read from several goroutines.
type Triangle struct {
	columns [][]double.Float // and then y
	// noise bounds each column's error, as a share of its norm.
	noise float64
}

// Factor reads cols and y. It returns parallel.ErrStopped after a stop.
func Factor(d *design.Design, worker int, cols []int32) (*Triangle, error) {
	count := len(cols) + 2 // with the intercept first
	tops, bands, norms := make([][]double.Float, count), make([][]double.Float, count), make([]float64, count)
	for i := range count {
		tops[i], bands[i] = make([]double.Float, count), make([]double.Float, min(band, d.N))
	}
	for i, col := range cols {
		norms[1+i] = d.Norm(int(col))
	}
	norms[count-1] = math.Sqrt(d.YY)
	for row := 0; row < d.N; row += band {
		if row > 0 && d.Crew.Stopped() {
			return nil, parallel.ErrStopped
		}
		for i := range bands {
			bands[i] = bands[i][:min(band, d.N-row)]
		}
		d.FillPrecisely(worker, bands, cols, row)
		for k := range count {
			reflect(tops[k:], bands[k:], k, norms[k])
		}
	}
	// Dropping the first row projects the intercept out. Rows beyond the rank are mostly zero.
	t := &Triangle{noise: 16 * float64((count+8)*(d.N+8)) * rounding.DoubleEpsilon}
	for _, top := range tops[1:] {
		t.columns = append(t.columns, top[1:])
	}
	return t, nil
}

// reflect applies the Householder reflection that moves the first band into row k of its top.
func reflect(tops, bands [][]double.Float, k int, norm float64) {
	head, tail := tops[0][k], bands[0]
	squares := double.Dot(tail, tail)
	// What is far below the noise is dropped, before its square underflows.
	if dust := norm * rounding.DoubleEpsilon * rounding.Epsilon32; squares.Hi <= dust*dust {
		return
	}
	length := squares.Add(head.Mul(head)).Sqrt()
	if head.Hi > 0 {
		length = length.Neg()
	}
	lead := head.Sub(length)
	tops[0][k] = length
	for c := 1; c < len(tops); c++ {
		weight := lead.Mul(tops[c][k]).Add(double.Dot(tail, bands[c])).Div(length).Div(lead)
		tops[c][k] = tops[c][k].Add(weight.Mul(lead))
		double.Axpy(bands[c], weight, tail)
	}
}
