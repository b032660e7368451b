package coherence

import (
	"math"
	"math/bits"
	"slices"
	"sync"

	"l0bnb/core/design"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

const (
	scale = design.SketchScale
	lanes = kernel.SketchLanes
	group = kernel.SketchColumns
	// listed is how many cosines each column keeps, and usualListed how many the floor lets through.
	listed      = 40
	usualListed = 30
)

// sketches holds each x⊥ in int16, as package design sketches a column.
type sketches struct {
	d       *design.Design
	values  []int16
	stride  int
	squares []float64 // ‖x⊥‖²
}

func newSketches(d *design.Design, count int) (*sketches, error) {
	stride := (d.N + 1) &^ 1
	values, err := memory.Make[int16](d.Arena, count*stride)
	return &sketches{d, values, stride, make([]float64, count)}, err
}

func (sk *sketches) column(j int) []int16 { return sk.values[j*sk.stride:][:sk.stride] }

func (sk *sketches) store(j int, x []float64) {
	kernel.Quantize(sk.column(j), x, 0, 0, scale/math.Sqrt(sk.squares[j]), nil)
}

// compare reports the sizes above floor among the products of some columns, at most lanes, with the first count.
func (sk *sketches) compare(cols []int32, count int, floor int32, found func(lane, j int, size int32)) {
	panel := make([]int16, sk.stride*lanes)
	for lane, col := range cols {
		kernel.SetLane(panel, lane, sk.column(int(col)))
	}
	var limits [lanes]int32
	for lane := range limits {
		limits[lane] = floor
	}
	var products [group][lanes]int32
	var columns [group][]int16
	for first := 0; first < count && (first%(512*group) > 0 || !sk.d.Crew.Stopped()); first += group {
		for c := range columns {
			columns[c] = sk.column(min(first+c, count-1))
		}
		above := kernel.SketchProducts(&products, &columns, panel, &limits)
		for above &= 1<<min(group, count-first) - 1; above != 0; above &= above - 1 {
			c := bits.TrailingZeros(above)
			for lane, product := range products[c][:len(cols)] {
				if size := max(product, -product); size > floor && int(cols[lane]) != first+c {
					found(lane, first+c, size)
				}
			}
		}
	}
}

// sample looks at a few columns. It returns a size that about usualListed of a column's products exceed, and
// the greatest r for which their d(r) is positive on average.
func (sk *sketches) sample() (floor int32, reach int, err error) {
	const panels = 2
	count := len(sk.squares)
	keys := make([]float64, panels*lanes*listed)
	err = sk.d.Crew.Run(panels, func(_, panel int) {
		cols := make([]int32, lanes)
		for lane := range cols {
			cols[lane] = int32((panel*lanes + lane) * count / (panels * lanes))
		}
		sk.compare(cols, count, 0, func(lane, j int, size int32) {
			insert(keys[(panel*lanes+lane)*listed:][:listed], keyOf(size, j))
		})
	})
	var means [listed]float64
	for at, key := range keys {
		size, _ := unpack(key)
		means[at%listed] += size / (panels * lanes)
	}
	reach = 1
	for sum := means[0]; sum < 1 && reach < mostReach; reach++ {
		sum += means[reach]
	}
	return int32(means[usualListed] * scale * scale), reach, err
}

// A key holds a product's size, rounded up to 22 bits, above the other column's number. Keys are distinct,
// so a list does not depend on the order in which it was filled.
func keyOf(size int32, j int) float64 { return float64(int64(size>>9+1)<<31 | int64(j)) }

func unpack(key float64) (cosine float64, j int) {
	return float64(int64(key)>>31<<9) / (scale * scale), int(int64(key) & math.MaxInt32)
}

// insert keeps the greatest keys, in falling order.
func insert(list []float64, key float64) {
	at := len(list) - 1
	if key <= list[at] {
		return
	}
	for ; at > 0 && list[at-1] < key; at-- {
		list[at] = list[at-1]
	}
	list[at] = key
}

// cosineLists holds each column's greatest cosines. Any other is at most floor, or the last of a full list.
type cosineLists struct {
	keys         []float64 // zero for none
	floor, slack float64
}

func (sk *sketches) greatestCosines(floor int32) (*cosineLists, error) {
	count := len(sk.squares)
	keys, err := memory.Make[float64](sk.d.Arena, count*listed)
	if err != nil {
		return nil, err
	}
	var locks [64]sync.Mutex
	add := func(i, j int, size int32) {
		locks[i%len(locks)].Lock()
		defer locks[i%len(locks)].Unlock()
		insert(keys[i*listed:][:listed], keyOf(size, j))
	}
	all := rising(count)
	err = sk.d.Crew.Split(count, lanes, func(_, from, to int) {
		from, to = count-to, count-from // the longest first
		sk.compare(all[from:to], to, floor, func(lane, j int, size int32) {
			if i := from + lane; j < i {
				add(i, j, size)
				add(j, i, size)
			}
		})
	})
	if err != nil {
		memory.Free(sk.d.Arena, keys)
		return nil, err
	}
	// Each x⊥ is off by rounding.Reach, which turns its direction by at most twice that.
	return &cosineLists{keys, float64(floor) / (scale * scale), rounding.Sketch(sk.d.N, scale) + 4*rounding.Reach}, nil
}

// losses returns, for each column, the most that its weighted cosines with some partners add up to. The
// weights move load from the worst columns to the others.
func (l *cosineLists) losses(partners int, stopped func() bool) []float64 {
	const steps, harmless, heaviest = 3, 0.6, 1.3
	weights := slices.Repeat([]float64{1}, len(l.keys)/listed)
	best := l.weightedLosses(partners, weights)
	for step, last := 0, best; step < steps && slices.Max(best) > harmless && !stopped(); step++ {
		usual := slices.Sorted(slices.Values(last))[len(last)/2]
		for j, loss := range last {
			weights[j] = max(1, min(heaviest, weights[j]*loss/usual))
		}
		if last = l.weightedLosses(partners, weights); slices.Max(last) < slices.Max(best) {
			best = last
		}
	}
	return best
}

func (l *cosineLists) weightedLosses(partners int, weights []float64) []float64 {
	losses, top, heaviest := make([]float64, len(weights)), make([]float64, partners), slices.Max(weights)
	for i := 0; i < len(losses) && partners > 0; i++ {
		list := l.keys[i*listed:][:listed]
		last, _ := unpack(list[listed-1])
		for k := range top {
			top[k] = (max(l.floor, last) + l.slack) * heaviest
		}
		for _, key := range list {
			cosine, j := unpack(key)
			if key == 0 || (cosine+l.slack)*heaviest <= top[partners-1] {
				break
			}
			insert(top, (cosine+l.slack)*weights[j])
		}
		losses[i] = sumOfSizes(top) / weights[i]
	}
	return losses
}
