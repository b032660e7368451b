// Package summary reduces any number of rows to the few that squared error depends on: the weighted means of X and y,
// and a triangle R whose columns have the inner products of the centred ones. Summaries of bands of rows can be
// merged. It knows nothing of models.
package summary

import (
	"math"

	"l0bnb/core/digest"
	"l0bnb/core/double"
	"l0bnb/core/fault"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

// Summary is of the columns of X and then y.
type Summary struct {
	// Rows counts all rows, and Weighted those of positive weight. Fractional reports a weight that is not whole.
	Rows, Weighted int
	Weight         float64
	Fractional     bool
	// Digests holds those of X, y, the weights and the offset, unless Undigested reports rows that are not in them.
	Digests    [4]uint64
	Undigested bool

	means []double.Float
	// least and most are a column's range, or infinite once it is plain that it is not constant.
	least, most []float64
	triangle
}

// empty returns the summary of no rows, for so many columns with y's.
func empty(order int) *Summary {
	s := &Summary{means: make([]double.Float, order), triangle: newTriangle(order)}
	for range order {
		s.least, s.most = append(s.least, math.Inf(1)), append(s.most, math.Inf(-1))
	}
	return s
}

// Reserve refuses columns whose triangles would not fit in memory.
func Reserve(columns int) error {
	const copies, most = 8, 1 << 20
	order := int64(min(columns, most) + 1)
	return memory.Reserve("a summary of so many columns", copies*8*order*(order+bandRows))
}

// Merge takes in the rows below its own.
func (s *Summary) Merge(below *Summary) error {
	if below.order != s.order {
		return fault.Invalid("one part of X has %d columns, and another has %d", s.order-1, below.order-1)
	}
	for i := range s.Digests {
		s.Digests[i] = digest.Join(s.Digests[i], below.Digests[i], below.Rows)
	}
	s.Rows, s.Weighted, s.Fractional = s.Rows+below.Rows, s.Weighted+below.Weighted, s.Fractional || below.Fractional
	if s.Undigested = s.Undigested || below.Undigested; below.Weight == 0 {
		return nil
	}
	stride := matrix.Stride(s.order + 1)
	rows := make([]float64, s.order*stride)
	for col := range s.order {
		copy(rows[col*stride:], below.Row(col))
		rows[col*stride+s.order] = s.shiftMean(col, below.means[col], below.Weight)
		s.least[col], s.most[col] = min(s.least[col], below.least[col]), max(s.most[col], below.most[col])
	}
	s.Weight += below.Weight
	s.absorb(rows, stride, s.order+1)
	return nil
}

// shiftMean takes the mean of further rows into a column's. It returns the column's entry in the one row that makes up
// for centring both parts on their own: √(w₁w₂/(w₁ + w₂)) times the difference (Chan, Golub and LeVeque, 1979).
func (s *Summary) shiftMean(col int, mean double.Float, weight float64) float64 {
	total, apart := s.Weight+weight, mean.Sub(s.means[col]).Hi
	// A step from the heavier part is the short one, with the small error.
	if weight > s.Weight {
		s.means[col] = mean.Sub(double.Of(apart * (s.Weight / total)))
	} else {
		s.means[col] = s.means[col].Add(double.Of(apart * (weight / total)))
	}
	return apart * math.Sqrt(min(s.Weight, weight)*(max(s.Weight, weight)/total))
}

// As numbers, a summary is its tag, order, counts and digests, then four values and a part of R for each column.
const (
	tag    = 7301
	header = 15
)

// Length returns how many numbers the summary of so many columns takes.
func Length(columns int) int { return header + (columns+1)*(columns+10)/2 }

// Numbers returns the summary in a form that any language can carry.
func (s *Summary) Numbers() []float64 {
	numbers := append(make([]float64, 0, Length(s.order-1)), tag, float64(s.order), float64(s.Rows), float64(s.Weighted), s.Weight, 0, 0)
	for i, set := range []bool{s.Fractional, s.Undigested} {
		if set {
			numbers[5+i] = 1
		}
	}
	for _, d := range s.Digests {
		numbers = append(numbers, float64(d>>32), float64(uint32(d)))
	}
	for col, mean := range s.means {
		numbers = append(append(numbers, mean.Hi, mean.Lo, s.least[col], s.most[col]), s.Row(col)...)
	}
	return numbers
}

// Read merges the summaries that stand one after another in numbers. It returns nil for none.
func Read(numbers []float64) (all *Summary, err error) {
	for len(numbers) > 0 && err == nil {
		if len(numbers) < header || numbers[0] != tag || !(numbers[1] >= 2 && numbers[1] <= min(matrix.MaxDim, float64(len(numbers)))) ||
			Length(int(numbers[1])-1) > len(numbers) || !(numbers[3] >= 0 && numbers[3] <= numbers[2] && numbers[2] < 1<<53) {
			return nil, fault.Invalid("summary is not one that this release of l0bnb has made")
		}
		if err = Reserve(int(numbers[1])); err != nil {
			return nil, err
		}
		s := empty(int(numbers[1]))
		if numbers = s.read(numbers); all == nil {
			all = s
		} else {
			err = all.Merge(s)
		}
	}
	return all, err
}

func (s *Summary) read(numbers []float64) (rest []float64) {
	s.Rows, s.Weighted, s.Weight = int(numbers[2]), int(numbers[3]), numbers[4]
	s.Fractional, s.Undigested = numbers[5] != 0, numbers[6] != 0
	for i := range s.Digests {
		s.Digests[i] = uint64(numbers[7+2*i])<<32 | uint64(numbers[8+2*i])
	}
	rest = numbers[header:]
	for col := range s.means {
		s.means[col], s.least[col], s.most[col] = double.Float{Hi: rest[0], Lo: rest[1]}, rest[2], rest[3]
		rest = rest[4+copy(s.Row(col), rest[4:]):]
	}
	return rest
}
