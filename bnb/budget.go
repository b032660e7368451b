package bnb

import (
	"l0bnb/cd/glm"
	"l0bnb/core/design"
	"l0bnb/core/loss"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

// budget shares out the memory limit, in bytes.
type budget struct {
	// buffers limits all that is mapped: the sketch, the working set and the solvers' matrices.
	buffers, sketch, workingSet int64
	// queue limits the open nodes. Go's collector lets garbage take as much again.
	queue int64
	// threads is the most that have room for their solvers.
	threads int
}

const (
	defaultSearchBytes = 4 << 30
	ampleSearchBytes   = 512 << 20
	threadBytes        = 24 << 20
	mostThreads        = 256
	leastSearchBytes   = 8 << 20
)

func newBudget(x matrix.Matrix, limit int64, family Family) (budget, error) {
	n, p := x.Dims()
	fixed := design.FixedBytes(n, p) + 4*int64(p)
	perThread := int64(threadBytes)
	if family != Gaussian {
		fixed, perThread = fixed+loss.RowBytes*int64(n), perThread+2*glm.RowBytes*int64(n)
	}
	// A sketch of float64 data is a quarter of its size. That of a small X is kept whole, whatever its type.
	sketch := int64(min(2*float64(n+1)*float64(p), float64(max(x.Bytes()/4+2*int64(p), 16<<20))))
	if limit == Unset {
		limit = fixed + sketch + defaultSearchBytes
	}
	if limit = min(limit, memory.Available()/4*3); limit < fixed+leastSearchBytes {
		return budget{}, memory.Shortage(fixed+leastSearchBytes, limit)
	}
	// The sketch only saves time, so it gives way to the search where memory is short.
	sketch = min(sketch, max((limit-fixed)/8, limit-fixed-ampleSearchBytes))
	search := limit - fixed - sketch
	return budget{
		buffers: limit - search/4, sketch: sketch, workingSet: search / 10 * 4, queue: search / 10,
		threads: int(max(1, min(mostThreads, search/perThread))),
	}, nil
}
