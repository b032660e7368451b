package matrix

import "sort"

// NewVector views values as a matrix of one column.
func NewVector[T Float](values []T) Matrix { return NewDense(values, 0, len(values), 1, 1, 0) }

// blocks is a matrix made of parts that lie one after the other along one axis.
type blocks struct {
	parts  []Matrix
	starts []int // where each part begins on that axis, then the total
}

func join(parts []Matrix, extent func(n, p int) int) blocks {
	joined := blocks{starts: []int{0}}
	for _, part := range parts {
		if size := extent(part.Dims()); size > 0 {
			joined.starts = append(joined.starts, joined.starts[len(joined.parts)]+size)
			joined.parts = append(joined.parts, part)
		}
	}
	return joined
}

func (b *blocks) partAt(position int) int { return sort.SearchInts(b.starts, position+1) - 1 }

func (b *blocks) Bytes() (total int64) {
	for _, part := range b.parts {
		total += part.Bytes()
	}
	return total
}

type beside struct {
	blocks
	n int
}

// Beside joins matrices of n rows from left to right, as the columns of a table.
func Beside(n int, parts ...Matrix) Matrix {
	return &beside{join(parts, func(_, p int) int { return p }), n}
}

func (m *beside) Dims() (n, p int) { return m.n, m.starts[len(m.parts)] }

func (m *beside) Read(dst [][]float64, scratch []float64, row, rows, col int) {
	for i, done := m.partAt(col), 0; done < len(dst); i++ {
		end := min(len(dst), m.starts[i+1]-col)
		m.parts[i].Read(dst[done:end], scratch[done*Stride(rows):], row, rows, col+done-m.starts[i])
		done = end
	}
}

type stacked struct {
	blocks
	p int
}

// Stack joins matrices of p columns from top to bottom, as the batches of a stream.
func Stack(p int, parts ...Matrix) Matrix {
	return &stacked{join(parts, func(n, _ int) int { return n }), p}
}

func (m *stacked) Dims() (n, p int) { return m.starts[len(m.parts)], m.p }

func (m *stacked) Read(dst [][]float64, scratch []float64, row, rows, col int) {
	first := m.partAt(row)
	if row+rows <= m.starts[first+1] {
		m.parts[first].Read(dst, scratch, row-m.starts[first], rows, col)
		return
	}
	const band = 256
	buffer := make([]float64, len(dst)*Stride(min(band, rows)))
	for i, done := first, 0; done < rows; {
		count := min(band, rows-done, m.starts[i+1]-row-done)
		m.parts[i].Read(dst, buffer, row+done-m.starts[i], count, col)
		for c, piece := range dst {
			copy(scratchColumn(scratch, c, rows)[done:], piece)
		}
		if done += count; row+done == m.starts[i+1] {
			i++
		}
	}
	for c := range dst {
		dst[c] = scratchColumn(scratch, c, rows)
	}
}
