package workset

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"l0bnb/core/design"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
	"l0bnb/core/parallel"
)

// wideSet returns an empty working set for random column-major data, whose first column is also y.
func wideSet(t *testing.T, rng *rand.Rand, n, p int) (set *Set, data []float64) {
	t.Helper()
	data = make([]float64, n*p)
	for i := range data {
		data[i] = rng.NormFloat64()
	}
	return emptySet(t, data, n, design.Settings{}), data
}

func emptySet(t *testing.T, data []float64, n int, settings design.Settings) *Set {
	t.Helper()
	p := len(data) / n
	arena, crew := &memory.Arena{Limit: 1 << 30}, &parallel.Crew{Threads: 2, Stopped: func() bool { return false }}
	t.Cleanup(arena.Release)
	t.Cleanup(crew.Dismiss)
	d, err := design.New(matrix.NewDense(data, 0, n, p, 1, n), data[:n], settings, arena, crew)
	if err == nil {
		err = d.Survey()
	}
	if err != nil {
		t.Fatal(err)
	}
	set, err := New(d, Constraints{}, 1<<30, p)
	if err != nil {
		t.Fatal(err)
	}
	return set
}

func TestInnerProductsSurviveTheGrowthOfTheWorkingSet(t *testing.T) {
	const n, p = 5, 2600
	rng := rand.New(rand.NewPCG(1, 2))
	set, data := wideSet(t, rng, n, p)
	order := rng.Perm(p)
	column := func(slot int) []float64 { return data[int(set.At(int32(slot)).ID)*n:][:n] }
	// The rows move into a new buffer at some of these sizes, and within the old one at others.
	for _, count := range []int{3, 130, 300, 600, 700, 1400, p} {
		cols := make([]int32, count)
		for i := range cols {
			cols[i] = int32(order[i])
		}
		if err := set.Add(cols); err != nil || set.Len() != count {
			t.Fatalf("%d of %d columns were added: %v", set.Len(), count, err)
		}
		for i := range count {
			for j := i % 7; j < count; j += 7 {
				if got, want := set.products.row(int32(i))[j], floats.Dot(column(i), column(j)); math.Abs(got-want) > 1e-12 {
					t.Fatalf("with %d columns, slots %d and %d have the product %g, not %g", count, i, j, got, want)
				}
			}
		}
	}
}
