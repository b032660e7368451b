package summary

import (
	"cmp"
	"math"
	"slices"

	"l0bnb/core/digest"
	"l0bnb/core/double"
	"l0bnb/core/fault"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/parallel"
	"l0bnb/core/rounding"
)

// A band is centred on its own mean while it is in the cache, so that an offset cancels before anything is squared.
// It has one more row, which makes up for that.
const bandRows = 2*kernel.ProductSpan - 1

// Rows are some of the data. Weights and Offset may be nil.
type Rows struct {
	X                  matrix.Matrix
	Y, Weights, Offset []float64
}

// Reduce reads the rows on the calling goroutine, and once more for their digests if those are wanted.
func (r Rows) Reduce(digests bool) (*Summary, error) {
	n, p := r.X.Dims()
	if err := cmp.Or(r.check(n), Reserve(p)); err != nil {
		return nil, err
	}
	reducer := &reducer{Rows: r, columns: make([][]float64, p+1), band: make([]float64, (p+1)*stride)}
	s, err := reducer.reduce(0, n)
	if err != nil {
		return nil, err
	}
	if s.Undigested = !digests; digests {
		s.Digests = [4]uint64{0, digest.Vector(r.Y), digest.Weights(r.Weights), digest.Vector(r.Offset)}
		s.Digests[0], err = digest.Matrix(r.X, &parallel.Crew{Threads: 1, Stopped: func() bool { return false }})
	}
	return s, err
}

func notFinite(value float64) bool { return !(math.Abs(value) <= math.MaxFloat64) }

func (r Rows) check(n int) error {
	for i, values := range [][]float64{r.Y, r.Weights, r.Offset} {
		name := [...]string{"y", "sample_weight", "offset"}[i]
		if len(values) != n && (values != nil || i == 0) {
			return fault.Invalid("X has %d rows but %s has %d values", n, name, len(values))
		}
		if row := slices.IndexFunc(values, notFinite); row >= 0 {
			return fault.Invalid("%s has %s at row %v: drop such rows", name, fault.NotFinite(values[row]), fault.Position(row))
		}
	}
	if row := slices.IndexFunc(r.Weights, func(weight float64) bool { return weight < 0 }); row >= 0 {
		return fault.Invalid("sample_weight must be finite and not negative, but is %v at row %v", r.Weights[row], fault.Position(row))
	}
	return nil
}

var stride = matrix.Stride(bandRows + 1)

type reducer struct {
	Rows
	// reflects is set once inner products have failed, as they are likely to for the other rows too.
	reflects bool

	// Of the present band: its raw columns, the room for the centred ones, and its rows of positive weight.
	columns [][]float64
	band    []float64
	kept    []int
	roots   []float64
}

// reduce halves the rows, so that errors grow with the logarithm of their number.
func (r *reducer) reduce(from, to int) (*Summary, error) {
	if to-from > max(64*bandRows, 64*len(r.columns)) {
		above, err := r.reduce(from, (from+to)/2)
		if err != nil {
			return nil, err
		}
		below, err := r.reduce((from+to)/2, to)
		if err != nil {
			return nil, err
		}
		return above, above.Merge(below)
	}
	if !r.reflects {
		s, err := r.pass(from, to, triangle.addProducts)
		if r.reflects = err == nil && !s.factorProducts(); !r.reflects {
			return s, err
		}
	}
	return r.pass(from, to, triangle.absorb)
}

// pass hands take each band of centred rows.
func (r *reducer) pass(from, to int, take func(t triangle, rows []float64, stride, height int)) (*Summary, error) {
	s := empty(len(r.columns))
	s.Rows = to - from
	for top := from; top < to; top += bandRows {
		rows, p := min(bandRows, to-top), s.order-1
		// Read packs a short band's columns closer, where centring one would overwrite the next.
		scratch := r.band
		if matrix.Stride(rows) != stride {
			scratch = make([]float64, p*matrix.Stride(rows))
		}
		r.X.Read(r.columns[:p], scratch, top, rows, 0)
		r.columns[p] = r.band[p*stride:][:rows]
		if copy(r.columns[p], r.Y[top:]); r.Offset != nil {
			kernel.Axpy(r.columns[p], -1, r.Offset[top:top+rows])
		}
		weight, heaviest := r.weigh(s, top, rows)
		for col := range r.columns {
			if err := r.centre(s, col, top, weight, heaviest); err != nil {
				return nil, err
			}
		}
		if s.Weight += weight; weight > 0 {
			take(s.triangle, r.band, stride, len(r.kept)+1)
		}
	}
	return s, nil
}

// weigh finds a band's rows of positive weight, their sum, and the place among them of the greatest.
func (r *reducer) weigh(s *Summary, top, rows int) (sum float64, heaviest int) {
	r.kept, r.roots = r.kept[:0], r.roots[:0]
	for row := range rows {
		if r.Weights == nil {
			r.kept, sum = append(r.kept, row), sum+1
		} else if weight := r.Weights[top+row]; weight > 0 {
			r.kept, r.roots, sum = append(r.kept, row), append(r.roots, math.Sqrt(weight)), sum+weight
			if s.Fractional = s.Fractional || weight != math.Floor(weight); weight > r.Weights[top+r.kept[heaviest]] {
				heaviest = len(r.kept) - 1
			}
		}
	}
	s.Weighted += len(r.kept)
	return sum, heaviest
}

// centre puts a column into the band.
func (r *reducer) centre(s *Summary, col, top int, weight float64, heaviest int) error {
	raw, dst := r.columns[col], r.band[col*stride:][:len(r.kept)+1]
	if len(r.kept) < len(raw) { // a row without weight may hold any number
		if err := r.checkFinite(raw, col, top); err != nil || weight == 0 {
			return err
		}
		for i, row := range r.kept {
			dst[i] = raw[row]
		}
		raw = dst[:len(r.kept)]
	}
	shift := raw[heaviest]
	sum, squares, _ := kernel.Moments(raw, shift, r.roots, raw)
	if notFinite(squares) {
		return cmp.Or(r.checkFinite(raw, col, top), tooExtreme(r.X, col))
	}
	// Only the range can tell a constant column, and a large sum of squares shows that it is wide.
	if size := 4 * rounding.LastBit * math.Abs(shift); squares > max(1e-200, size*size*weight) {
		s.least[col], s.most[col] = math.Inf(-1), math.Inf(1)
	} else {
		s.least[col], s.most[col] = min(s.least[col], slices.Min(raw)), max(s.most[col], slices.Max(raw))
	}
	mean := double.Sum(shift, sum/weight)
	kernel.Standardise(dst, raw, mean.Hi, mean.Lo, 1, r.roots)
	dst[len(raw)] = s.shiftMean(col, mean, weight)
	return nil
}

func (r *reducer) checkFinite(raw []float64, col, top int) error {
	row := slices.IndexFunc(raw, notFinite)
	switch {
	case row < 0:
		return nil
	case col == len(r.columns)-1:
		return tooExtreme(r.X, col)
	}
	return fault.Invalid("X has %s at row %v, %v", fault.NotFinite(raw[row]), fault.Position(top+row), matrix.Describe(r.X, col))
}
