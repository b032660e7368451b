package matrix

import (
	"cmp"
	"slices"
	"sort"

	"l0bnb/core/fault"
)

// Index is an integer type that sparse indices are read from in place.
type Index interface{ int32 | int64 }

// Entry is one stored value of a sparse column.
type Entry struct {
	Row   int
	Value float64
}

// Sparse is a matrix that can list the stored values of a column.
type Sparse interface {
	Matrix
	// Entries appends a column's values to dst, by rising row, with duplicates added up.
	Entries(dst []Entry, col int) []Entry
}

type csc[T Float, I Index] struct {
	n      int
	starts []I
	rows   []I
	values []T
	tidy   bool // rows rise strictly within every column
}

// NewCSC views compressed sparse columns as a matrix of n rows: column j holds the values from
// starts[j] up to starts[j+1]. Rows may come in any order, and duplicates add up.
func NewCSC[T Float, I Index](n int, starts, rows []I, values []T) (Matrix, error) {
	if err := CheckShape(n, len(starts)-1); err != nil {
		return nil, err
	}
	m := &csc[T, I]{n, starts, rows, values, true}
	for j := range len(starts) - 1 {
		from, to := starts[j], starts[j+1]
		if from < 0 || to < from || int(to) > min(len(rows), len(values)) {
			return nil, fault.Invalid("sparse X is malformed: %v runs from entry %d to entry %d of %d",
				fault.Column{Index: j}, from, to, min(len(rows), len(values)))
		}
		previous := I(-1)
		for _, row := range rows[from:to] {
			if row < 0 || int(row) >= n {
				return nil, fault.Invalid("sparse X is malformed: %v has an entry in row %v, but X has %d rows",
					fault.Column{Index: j}, fault.Position(row), n)
			}
			m.tidy = m.tidy && row > previous
			previous = row
		}
	}
	return m, nil
}

func (m *csc[T, I]) Dims() (n, p int) { return m.n, len(m.starts) - 1 }

func (m *csc[T, I]) Bytes() int64 { return int64(len(m.values)) * (sizeOf[T]() + sizeOf[I]()) }

func (m *csc[T, I]) Read(dst [][]float64, scratch []float64, row, rows, col int) {
	for c := range dst {
		dst[c] = scratchColumn(scratch, c, rows)
		clear(dst[c])
		from, to := int(m.starts[col+c]), int(m.starts[col+c+1])
		if m.tidy {
			stored := m.rows[from:to]
			to = from + sort.Search(len(stored), func(e int) bool { return int(stored[e]) >= row+rows })
			from += sort.Search(len(stored), func(e int) bool { return int(stored[e]) >= row })
		}
		for e := from; e < to; e++ {
			if i := int(m.rows[e]) - row; i >= 0 && i < rows {
				dst[c][i] += float64(m.values[e])
			}
		}
	}
}

func (m *csc[T, I]) Entries(dst []Entry, col int) []Entry {
	first := len(dst)
	for e := m.starts[col]; e < m.starts[col+1]; e++ {
		dst = append(dst, Entry{int(m.rows[e]), float64(m.values[e])})
	}
	if m.tidy {
		return dst
	}
	untidy := dst[first:]
	slices.SortStableFunc(untidy, func(a, b Entry) int { return cmp.Compare(a.Row, b.Row) })
	dst = dst[:first]
	for _, entry := range untidy {
		if last := len(dst) - 1; last >= first && dst[last].Row == entry.Row {
			dst[last].Value += entry.Value
		} else {
			dst = append(dst, entry)
		}
	}
	return dst
}
