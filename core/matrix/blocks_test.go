package matrix

import "testing"

// split makes a part of each size, given where it starts.
func split(sizes []int, part func(start, size int) Matrix) (parts []Matrix) {
	start := 0
	for _, size := range sizes {
		parts = append(parts, part(start, size))
		start += size
	}
	return parts
}

func table(top, n int) Matrix {
	return Beside(n, split([]int{0, 1, 6, 0, 1, 5, 0}, func(left, p int) Matrix { return cells(top, left, n, p) })...)
}

func TestBesideJoinsColumnsAndSkipsEmptyParts(t *testing.T) {
	checkReads(t, table(0, 21), 21, 13, cell)
}

func TestStackJoinsRowsAndSkipsEmptyParts(t *testing.T) {
	heights := []int{0, 1, 600, 0, 7, 256, 3, 0}
	checkReads(t, Stack(9, split(heights, func(top, n int) Matrix { return cells(top, 0, n, 9) })...), 867, 9, cell)
	checkReads(t, Stack(13, split(heights, table)...), 867, 13, cell)
}

func TestColumnsMayBeChunkedDifferently(t *testing.T) {
	chunks := [][]int{{30}, {1, 29}, {10, 10, 10}}
	columns := split([]int{1, 1, 1}, func(col, _ int) Matrix {
		return Stack(1, split(chunks[col], func(top, n int) Matrix { return cells(top, col, n, 1) })...)
	})
	checkReads(t, Beside(30, columns...), 30, 3, cell)
}
