// Package design shows the caller's X and y centred, scaled and weighted, without copying X. It is
// the solver's only way to the data, and knows nothing of models or nodes.
package design

import (
	"math"

	"l0bnb/core/fault"
	"l0bnb/core/loss"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

const (
	bandRows  = 1 << 15 // the most rows that are read at once
	tileBytes = 384 << 10
	maxTile   = 48
)

// Settings say how to standardise, and which filters a scan may use.
type Settings struct {
	Centre, Normalize bool
	Weights           []float64 // nil, or checked by the caller
	// Family is that of a checked y. Offset is nil, or for another loss than squared error.
	Family loss.Family
	Offset []float64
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
	// Loss is nil for squared error. Otherwise Y is the empty model's residual, YMean its intercept and YY twice
	// its loss, which is LossFactor times its deviance.
	Loss       *loss.Loss
	LossFactor float64
	// Weight is the sum of the weights, and Rank the most independent columns that there can be.
	Weight float64
	Rank   int
	// The geometric mean of the columns' norms and the greatest of them, once they are surveyed.
	TypicalNorm, MaxNorm float64

	Arena *memory.Arena
	Crew  *parallel.Crew

	x        matrix.Matrix
	sparse   matrix.Sparse // nil for other kinds
	y        []float64
	yLow     float64 // what YMean lacks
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
	err := d.allocate()
	if err == nil {
		d.weighRows()
		err = d.standardiseResponse(y)
	}
	if err == nil && settings.Sketch && d.sparse == nil && n <= bandRows {
		if d.sketch, err = newSketch(d); err == nil {
			d.screen, err = newScreen(d)
		}
	}
	return d, err
}

func (d *Design) allocate() (err error) {
	d.surveyed = make([]bool, d.Parts())
	take := func(dst *[]float64, count int) {
		if err == nil {
			*dst, err = memory.Make[float64](d.Arena, count)
		}
	}
	take(&d.Y, d.N)
	take(&d.meanHigh, d.P)
	take(&d.meanLow, d.P)
	take(&d.inverseNorm, d.P)
	if d.settings.Weights != nil {
		take(&d.rootW, d.N)
	}
	return err
}

func (d *Design) weighRows() {
	d.Weight, d.Rank = float64(d.N), d.N
	if weights := d.settings.Weights; weights != nil {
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

// Describe names a column for a message.
func (d *Design) Describe(col int) fault.Column { return matrix.Describe(d.x, col) }

// Mean returns what is subtracted from a column.
func (d *Design) Mean(col int) float64 { return d.meanHigh[col] }

// Scale returns what a centred column is multiplied by. It is zero where nothing is left of it.
func (d *Design) Scale(col int) float64 {
	if d.settings.Normalize || d.inverseNorm[col] == 0 {
		return d.inverseNorm[col]
	}
	return 1
}

// Norm returns the norm of a standardised column.
func (d *Design) Norm(col int) float64 {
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
