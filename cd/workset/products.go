package workset

import (
	"math"

	"l0bnb/core/design"
	"l0bnb/core/kernel"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

// products is the Gram matrix of the working set. While they fit, it also holds the standardised
// columns. Otherwise it reads them a band of rows at a time.
type products struct {
	d        *design.Design
	capacity int
	gram     []float64
	stride   int

	values    []float64
	held      bool // values holds every column whole
	heldBytes int64
}

const (
	gramTile  = 36
	bandBytes = 8 << 20
)

func newProducts(d *design.Design, bytes int64, capacity int) products {
	gramShare, heldBytes := 0.8, min(bytes/10, 256<<20)
	if d.Loss != nil { // its solvers read the columns at every step
		gramShare, heldBytes = 0.2, bytes/3
	}
	// While it grows, the old Gram matrix takes up to half as much again.
	fit := int(math.Sqrt(gramShare*float64(bytes)/(1.5*8))) - 16
	return products{d: d, capacity: max(1, min(capacity, fit)), held: true, heldBytes: heldBytes}
}

func (p *products) row(slot int32) []float64 { return p.gram[int(slot)*p.stride:][:p.stride] }

// reserve makes room for count columns, and keeps the first kept.
func (p *products) reserve(kept, count int) (err error) {
	arena, height := p.d.Arena, matrix.Stride(p.d.N)
	if count > p.stride {
		err = p.widen(kept, count)
	}
	if err != nil || !p.held || count*height <= len(p.values) {
		return err
	}
	var values []float64
	// Copying very long columns costs more than reading them again.
	fit := int(p.heldBytes / 8 / int64(height))
	if count <= fit && (count*height*8 <= max(8*bandBytes, count*p.stride*64) || p.d.Loss != nil) {
		if values, err = memory.Make[float64](arena, min(fit, p.capacity, max(4*count, 480))*height); err != nil {
			return err
		}
		copy(values, p.values[:kept*height])
	}
	memory.Free(arena, p.values)
	p.values, p.held = values, values != nil
	return nil
}

// widen makes the rows long enough for count columns. Untouched pages cost nothing, so a large buffer
// has room to spare, and the rows move apart within it.
func (p *products) widen(kept, count int) (err error) {
	const large = 512
	size := min(p.capacity, max(count+count/8, min(2*count, large), 120))
	stride, gram := matrix.Stride(size), p.gram
	if stride*stride > len(gram) {
		if size >= large {
			size *= 4
		}
		if float64(size)*math.Sqrt2 > float64(p.capacity) {
			size = p.capacity
		}
		if gram, err = memory.Make[float64](p.d.Arena, matrix.Stride(size)*matrix.Stride(size)); err != nil {
			return err
		}
		defer memory.Free(p.d.Arena, p.gram)
	}
	for slot := kept - 1; slot >= 0; slot-- {
		copy(gram[slot*stride:], p.row(int32(slot))[:kept])
	}
	p.gram, p.stride = gram, stride
	return nil
}

// extend fills in the rows and columns of the slots from kept on, and returns their products with y.
func (p *products) extend(cols []int32, kept int) (dotY []float64, err error) {
	for slot := kept; slot < len(cols); slot++ {
		clear(p.row(int32(slot))[:len(cols)])
	}
	dotY = make([]float64, len(cols)-kept)
	band, unread := p.d.N, kept
	if !p.held {
		// Whole spans keep the rounding within rounding.Product.
		spans := max(1, int(min(bandBytes, p.heldBytes))/8/len(cols)/kernel.ProductSpan)
		band, unread = min(band, spans*kernel.ProductSpan), 0
		_, err = memory.Scratch(p.d.Arena, &p.values, len(cols)*matrix.Stride(band))
	}
	for row := 0; row < p.d.N && err == nil; row += band {
		rows := min(band, p.d.N-row)
		if err = p.read(cols, unread, row, rows); err == nil {
			err = p.multiply(dotY, kept, row, rows)
		}
	}
	if err != nil {
		return nil, err
	}
	return dotY, p.d.Crew.Split(len(cols), max(64, 1<<15/len(dotY)), func(_, from, to int) {
		p.mirror(from, to, kept, len(cols))
	})
}

func (p *products) read(cols []int32, from, row, rows int) error {
	stride := matrix.Stride(rows)
	return p.d.Crew.Split(len(cols)-from, max(16, 1<<15/rows&^15), func(worker, start, end int) {
		p.d.Fill(worker, p.values[(from+start)*stride:], stride, cols[from+start:from+end], row, rows)
	})
}

// multiply adds one band's share to the new rows, up to the diagonal.
func (p *products) multiply(dotY []float64, kept, row, rows int) error {
	type tile struct{ top, left, width int }
	var tiles []tile
	count, stride := kept+len(dotY), matrix.Stride(rows)
	width := gramTile * max(1, 1024/rows)
	for top := kept; top < count; top += gramTile {
		end := min(count, top+gramTile)
		for left := 0; left < end; left += width {
			tiles = append(tiles, tile{top, left, min(width, end-left)})
		}
	}
	return p.d.Crew.Run(len(tiles), func(_, task int) {
		t := tiles[task]
		height := min(gramTile, count-t.top)
		kernel.Products(p.gram[t.top*p.stride+t.left:], p.stride,
			p.values[t.top*stride:], height, p.values[t.left*stride:], t.width, stride, rows)
		for slot := t.top; t.left == 0 && slot < t.top+height; slot++ {
			kernel.Products(dotY[slot-kept:], 1, p.values[slot*stride:], 1, p.d.Y[row:], 1, 0, rows)
		}
	})
}

// mirror copies the new rows' entries into rows [from, to), right of the diagonal.
func (p *products) mirror(from, to, kept, count int) {
	for first := max(kept, from+1); first < count; first += 8 {
		for i := from; i < to; i++ {
			row := p.row(int32(i))
			for j := max(first, i+1); j < min(first+8, count); j++ {
				row[j] = p.gram[j*p.stride+i]
			}
		}
	}
}

// residual writes y − Xβ to dst, if the columns are held.
func (p *products) residual(dst []float64, slots []int32, coef []float64) bool {
	if !p.held {
		return false
	}
	negated := make([]float64, len(coef))
	kernel.Axpy(negated, -1, coef)
	copy(dst, p.d.Y)
	kernel.Combine(dst, negated, p.values, matrix.Stride(p.d.N), slots)
	return true
}
