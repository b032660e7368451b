// Package design shows the caller's X and y centred, scaled and weighted, without copying X.
package design

import (
	"math"

	"l0bnb/core/fault"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// Epsilon is the spacing of float64 at 1.
const Epsilon = 0x1p-52

const (
	bandRows  = 1 << 15 // the most rows that are read at once
	tileBytes = 384 << 10
	maxTile   = 48
)

// Settings say how to standardise, and which filters a scan may use.
type Settings struct {
	Centre, Normalize bool
	Weights           []float64 // nil, or checked by the caller
	// SketchBytes is the room for a stored int16 copy of X.
	SketchBytes       int64
	Sketch, Screening bool
}

// Design is the standardised data. Row i of column j is (X[i,j] − mean_j)·Scale(j)·√weight_i.
type Design struct {
	N, P int
	// Y is the standardised response, (y − YMean)·YScale·√weight, and YY its squared norm.
	Y                 []float64
	YMean, YScale, YY float64
	// Weight is the sum of the weights, and Rank the most independent columns that there can be.
	Weight float64
	Rank   int
	// TypicalNorm is the geometric mean of the columns' norms, once they are surveyed.
	TypicalNorm float64
	maxNorm     float64

	Arena *memory.Arena
	Crew  *parallel.Crew

	x        matrix.Matrix
	sparse   matrix.Sparse // nil for other kinds
	settings Settings
	rootW    []float64
	firstRow int // the first of positive weight

	// A mean is the sum of two floats, so that a huge offset leaves no error in what remains.
	meanHigh, meanLow []float64
	inverseNorm       []float64 // zero for a column with nothing left
	surveyed          []bool    // by part

	sketch      sketch
	screen      screen
	panelBuffer []int16
	readers     []reader // by worker
}

// FixedBytes returns the memory that a design of this shape cannot do without.
func FixedBytes(n, p int) int64 { return 28*int64(p) + 40*int64(n) }

// New standardises y. X is not read until Survey.
func New(x matrix.Matrix, y []float64, settings Settings, arena *memory.Arena, crew *parallel.Crew) (*Design, error) {
	n, p := x.Dims()
	d := &Design{N: n, P: p, Arena: arena, Crew: crew, x: x, settings: settings, readers: make([]reader, crew.Threads)}
	d.sparse, _ = matrix.Unnamed(x).(matrix.Sparse)
	d.weighRows()
	if err := d.standardiseResponse(y); err != nil {
		return nil, err
	}
	d.meanHigh, d.meanLow = memory.Make[float64](arena, p), memory.Make[float64](arena, p)
	d.inverseNorm = memory.Make[float64](arena, p)
	d.surveyed = make([]bool, d.Parts())
	if settings.Sketch && d.sparse == nil && n <= bandRows {
		d.sketch = newSketch(d)
		d.screen = newScreen(d)
	}
	return d, nil
}

func (d *Design) weighRows() {
	d.Weight, d.Rank = float64(d.N), d.N
	if weights := d.settings.Weights; weights != nil {
		d.rootW = memory.Make[float64](d.Arena, d.N)
		d.Weight, d.Rank = 0, 0
		for i := d.N - 1; i >= 0; i-- {
			if weights[i] > 0 {
				d.rootW[i], d.firstRow = math.Sqrt(weights[i]), i
				d.Weight += weights[i]
				d.Rank++
			}
		}
	}
	if d.settings.Centre {
		d.Rank--
	}
}

func (d *Design) standardiseResponse(y []float64) error {
	stats, badRow := d.measureCarefully(func(row, rows int) []float64 { return y[row : row+rows] })
	if badRow >= 0 {
		return fault.Invalid("y has %s at row %v", describeValue(y[badRow]), fault.Position(badRow))
	}
	if !d.inRange(stats.norm) {
		return d.outOfRange("y", stats.norm)
	}
	d.YMean, d.YScale = stats.high, 1
	d.Y = memory.Make[float64](d.Arena, d.N)
	if stats.norm > 0 {
		if d.settings.Normalize {
			d.YScale = 1 / stats.norm
		}
		kernel.Standardise(d.Y, y, stats.high, stats.low, d.YScale, d.rootW)
	}
	d.YY = kernel.Dot(d.Y, d.Y)
	return nil
}

// Mean returns what is subtracted from a column.
func (d *Design) Mean(col int) float64 { return d.meanHigh[col] }

// Scale returns what a centred column is multiplied by. It is zero where nothing is left of it.
func (d *Design) Scale(col int) float64 {
	if d.settings.Normalize || d.inverseNorm[col] == 0 {
		return d.inverseNorm[col]
	}
	return 1
}

// norm returns the norm of a standardised column.
func (d *Design) norm(col int) float64 {
	if d.inverseNorm[col] == 0 {
		return 0
	}
	return d.Scale(col) / d.inverseNorm[col]
}

// Parts returns the number of column ranges that a pass over X is cut into.
func (d *Design) Parts() int { return (d.P + d.partSize() - 1) / d.partSize() }

func (d *Design) partSize() int {
	const maxParts, leastValues = 64, 1 << 17
	tile := tileWidth(d.N)
	size := max((d.P+maxParts-1)/maxParts, leastValues/d.N, 1)
	return (size + tile - 1) / tile * tile
}

// tileWidth returns how many columns of so many rows are read together: whole cache lines of a
// row-major matrix, and few enough to stay in the cache.
func tileWidth(rows int) int { return max(8, min(maxTile, tileBytes/8/rows&^7)) }

func (d *Design) rootWeights(row, rows int) []float64 {
	if d.rootW == nil {
		return nil
	}
	return d.rootW[row : row+rows]
}
