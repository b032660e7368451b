package kernel

import (
	"math"
	"testing"
)

type (
	sketchOut     = [SketchColumns][SketchLanes]int32
	sketchColumns = [SketchColumns][]int16
	sketchLimits  = [SketchLanes]int32
	sketcher      = func(*sketchOut, *sketchColumns, []int16, *sketchLimits) uint
)

func eachSketcher(t *testing.T, test func(arena, sketcher)) {
	t.Helper()
	both(t, SketchProducts, sketchProductsGo, test)
	if useVNNI {
		t.Run("AVX2", func(t *testing.T) { test(newArena(t), sketchProductsAVX2) })
	}
}

func TestSketchProductsWrapsAndFlagsColumnsOverALimit(t *testing.T) {
	eachSketcher(t, func(a arena, sketch sketcher) {
		for _, pairs := range lengths {
			draw := func(n int) []int16 { return guarded(a, n, 1, func() int16 { return int16(a.Uint32()) }) }
			panel := draw(2 * pairs * SketchLanes)
			var columns sketchColumns
			var want sketchOut
			for c := range columns {
				columns[c] = draw(2 * pairs)
				for lane := range SketchLanes {
					for i, v := range columns[c] {
						want[c][lane] += int32(v) * int32(panel[i/2*32+lane*2+i%2])
					}
				}
			}
			for lane := range SketchLanes {
				// One lane's limit is at or just under one column's magnitude.
				limit := math.Abs(float64(want[a.IntN(SketchColumns)][lane])) - float64(a.IntN(2))
				limits, out, wantAbove := onlyLimit(lane, int32(limit)), sketchOut{{1}}, uint(0)
				above := sketch(&out, &columns, panel, limits)
				for c := range want {
					if math.Abs(float64(want[c][lane])) > limit {
						wantAbove |= 1 << c
					}
				}
				expect(a, out[:], want[:], pairs)
				expect(a, []uint{above}, []uint{wantAbove}, pairs, lane)
			}
		}
	})
}

func TestSketchProductsComparesTheExtremesOfInt32Exactly(t *testing.T) {
	eachSketcher(t, func(a arena, sketch sketcher) {
		lowest, zeros := []int16{math.MinInt16, math.MinInt16}, []int16{0, 0}
		columns := sketchColumns{zeros, zeros, lowest, zeros, zeros, zeros}
		panel := append(make([]int16, 2*SketchLanes-2), lowest...)
		for limit, want := range map[int32]uint{math.MaxInt32: 0b100, 0: 0b100, -1: 0b111111, math.MinInt32: 0b111111} {
			expect(a, []uint{sketch(new(sketchOut), &columns, panel, onlyLimit(SketchLanes-1, limit))}, []uint{want}, int(limit))
		}
	})
}

func onlyLimit(lane int, limit int32) *sketchLimits {
	var limits sketchLimits
	for i := range limits {
		limits[i] = math.MaxInt32
	}
	limits[lane] = limit
	return &limits
}
