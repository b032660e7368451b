package design

import (
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// SomeColumns views the listed columns of a matrix.
type SomeColumns struct {
	matrix.Matrix
	Cols []int
}

// Dims returns the rows, and the number of listed columns.
func (m SomeColumns) Dims() (n, p int) {
	n, _ = m.Matrix.Dims()
	return n, len(m.Cols)
}

func (m SomeColumns) Read(dst [][]float64, scratch []float64, row, rows, col int) {
	for c := range dst {
		m.Matrix.Read(dst[c:c+1], scratch[c*matrix.Stride(rows):], row, rows, m.Cols[col+c])
	}
}

// Subset returns the surveyed design of some columns, on the rows at which kept is one and not zero. It has no
// response, and runs on the calling goroutine.
func (d *Design) Subset(cols []int, kept []float64, arena *memory.Arena) (*Design, error) {
	space, err := memory.Make[float64](arena, 2*d.N)
	if err != nil {
		return nil, err
	}
	weights, zeros := space[:d.N], space[d.N:]
	for row := range weights {
		weights[row] = kept[row] * d.weight(row)
	}
	settings := Settings{Centre: d.settings.Centre, Normalize: true, Weights: weights}
	part, err := New(SomeColumns{d.x, cols}, zeros, settings, arena, &parallel.Crew{Threads: 1, Stopped: d.Crew.Stopped})
	if err == nil {
		err = part.Survey()
	}
	return part, err
}
