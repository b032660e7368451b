package design

import (
	"math"
	"math/bits"
	"sync/atomic"

	"l0bnb/core/kernel"
	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// The sketch of a vector v is round(SketchScale·v/‖v‖) in int16. Products of sketches are exact in
// int32, since Cauchy-Schwarz keeps them below (SketchScale + √n/2)² < 2³¹.
const (
	SketchScale = 32000
	lanes       = kernel.SketchLanes
	groupSize   = kernel.SketchColumns
)

// sketch holds the sketches of the first columns. The others are made again in each pass.
type sketch struct {
	stride int // n rounded up to an even number, or zero where sketches are not used
	stored int
	values []int16
	slack  float64 // bounds the error in the cosine of two vectors
}

func newSketch(d *Design) (sketch, error) {
	stride := (d.N + 1) &^ 1
	stored := int(min(int64(d.P), d.settings.SketchBytes/int64(2*stride)))
	values, err := memory.Make[int16](d.Arena, stored*stride)
	return sketch{stride, stored, values, rounding.Sketch(d.N, SketchScale)}, err
}

func (s *sketch) column(col int) []int16 { return s.values[col*s.stride:][:s.stride] }

func (s *sketch) store(d *Design, col int, raw []float64) {
	if col < s.stored {
		d.quantize(s.column(col), raw, col)
	}
}

func (d *Design) quantize(dst []int16, raw []float64, col int) {
	kernel.Quantize(dst[:d.N], raw, d.meanHigh[col], d.meanLow[col], SketchScale*d.inverseNorm[col], d.rootW)
}

// panels lays the probes' sketches out for the kernel, lanes to a panel.
func (d *Design) panels(probes []Probe, norms []float64) ([]int16, error) {
	size := d.sketch.stride * lanes
	values, err := memory.Scratch(d.Arena, &d.panelBuffer, (len(probes)+lanes-1)/lanes*size)
	if err != nil {
		return nil, err
	}
	clear(values)
	one := make([]int16, d.N)
	for i, probe := range probes {
		if norms[i] > 0 {
			kernel.Quantize(one, probe.Residual, 0, 0, SketchScale/norms[i], nil)
			kernel.SetLane(values[i/lanes*size:], i%lanes, one)
		}
	}
	return values, nil
}

func (d *Design) scanSketch(probes []Probe, norms []float64, listen Listener) error {
	panels, err := d.panels(probes, norms)
	if err != nil {
		return err
	}
	view := d.screen.begin(probes, norms)
	var survivors atomic.Int64
	err = d.scanParts(probes, norms, listen, func(r *reader, scan *partScan) {
		survivors.Add(int64(newSketchScan(d, scan, panels, view).run(r)))
	})
	d.screen.end(view, probes[0].Residual, float64(survivors.Load())/float64(d.P), err == nil)
	return err
}

// sketchScan compares one part's sketches with the panels.
type sketchScan struct {
	*partScan
	d      *Design
	panels []int16
	view   screenView
	gates  []gate // by panel
}

// gate holds a panel's limits in the forms that the two filters read.
type gate struct {
	limits [lanes]int32
	reach  float32 // a column of no more reach is below every limit
}

func newSketchScan(d *Design, scan *partScan, panels []int16, view screenView) *sketchScan {
	s := &sketchScan{scan, d, panels, view, make([]gate, (len(scan.limits)+lanes-1)/lanes)}
	for panel := range s.gates {
		s.setGate(panel)
	}
	return s
}

func (s *sketchScan) setGate(panel int) {
	g := &s.gates[panel]
	g.reach = math.MaxFloat32
	for lane := range g.limits {
		g.limits[lane] = math.MaxInt32
		if probe := panel*lanes + lane; probe < len(s.limits) && s.norms[probe] > 0 {
			cosine := max(0, min(2, s.limits[probe]/(s.norms[probe]*s.d.MaxNorm)))
			g.limits[lane] = int32(math.Floor((cosine - s.d.sketch.slack) * SketchScale * SketchScale))
			g.reach = min(g.reach, s.view.safeReach(probe, cosine))
		}
	}
}

// run scans the part, and returns the number of columns that screening let through.
func (s *sketchScan) run(r *reader) (survivors int) {
	var buffer [maxTile]int32
	width := max(groupSize, tileWidth(s.d.N)/groupSize*groupSize)
	for col := s.from; col < s.to && !s.d.Crew.Stopped(); {
		safe := float32(math.MaxFloat32)
		for panel := range s.gates {
			safe = min(safe, s.gates[panel].reach)
		}
		if s.view.renew {
			safe = -1
		}
		cols := buffer[:0]
		for ; col < s.to && len(cols) < width; col++ {
			if s.d.screen.reach[col] > safe {
				cols = append(cols, int32(col))
			}
		}
		s.compareTile(r, cols)
		survivors += len(cols)
	}
	return survivors
}

func (s *sketchScan) compareTile(r *reader, cols []int32) {
	var sketches [maxTile][]int16
	d, stored := s.d, 0
	for ; stored < len(cols) && int(cols[stored]) < d.sketch.stored; stored++ {
		sketches[stored] = d.sketch.column(int(cols[stored]))
	}
	fresh := memory.Small(&r.quantized, (len(cols)-stored)*d.sketch.stride)
	d.readEach(r, cols[stored:], 0, d.N, func(i int, raw []float64) {
		sketches[stored+i] = fresh[i*d.sketch.stride:][:d.sketch.stride]
		d.quantize(sketches[stored+i], raw, int(cols[stored+i]))
	})
	for first := 0; first < len(cols); first += groupSize {
		var group [groupSize][]int16
		for c := range group {
			group[c] = sketches[min(first+c, len(cols)-1)]
		}
		s.compareGroup(cols[first:min(first+groupSize, len(cols))], &group)
	}
}

func (s *sketchScan) compareGroup(cols []int32, group *[groupSize][]int16) {
	var products [groupSize][lanes]int32
	d, reach := s.d, float32(0)
	for _, col := range cols {
		reach = max(reach, d.screen.reach[col])
	}
	size := d.sketch.stride * lanes
	for panel := range s.gates {
		renew := s.view.renew && panel == 0
		if reach <= s.gates[panel].reach && !renew {
			continue
		}
		above := kernel.SketchProducts(&products, group, s.panels[panel*size:][:size], &s.gates[panel].limits)
		for above &= 1<<len(cols) - 1; above != 0; above &= above - 1 {
			c := bits.TrailingZeros(above)
			s.report(panel, int(cols[c]), &products[c])
		}
		for c := 0; renew && c < len(cols); c++ {
			d.screen.record(int(cols[c]), math.Abs(float64(products[c][0]))/(SketchScale*SketchScale)+d.sketch.slack)
		}
	}
}

func (s *sketchScan) report(panel, col int, products *[lanes]int32) {
	norm, risen := s.d.Norm(col), false
	for lane, product := range products {
		if limit := s.gates[panel].limits[lane]; product > limit || -product > limit {
			probe := panel*lanes + lane
			size := norm * s.norms[probe]
			risen = s.offer(probe, col, float64(product)/(SketchScale*SketchScale)*size, s.d.sketch.slack*size) || risen
		}
	}
	if risen {
		s.setGate(panel)
	}
}
