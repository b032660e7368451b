package tree

import (
	"container/heap"
	"math"
)

// queue holds the open nodes. When they outgrow its budget it hands out the deepest first, which
// stops it from growing.
type queue struct {
	nodes            nodeHeap
	breadthFirst     bool
	depthFirstLevels int
	bytes, budget    int64
	full             bool
	serial           int64
	// The nodes whose bound is below urgent go by that bound.
	urgent float64
}

func (q *queue) len() int { return len(q.nodes) }

func (q *queue) keyOf(n *node) float64 {
	switch {
	case q.full || int(n.depth) < q.depthFirstLevels:
		return -float64(n.depth) - 1
	case q.breadthFirst:
		return float64(n.depth)
	case n.bound < q.urgent:
		return n.bound
	}
	return n.estimate
}

func (q *queue) push(nodes ...*node) {
	for _, n := range nodes {
		q.serial++
		n.key, n.serial = q.keyOf(n), q.serial
		q.bytes += n.bytes()
		heap.Push(&q.nodes, n)
	}
	if full := q.bytes > q.budget || (q.full && q.bytes > q.budget/4*3); full != q.full {
		q.full = full
		q.recount()
	}
}

// recount is due after a change to the nodes or to their order.
func (q *queue) recount() {
	q.bytes = 0
	for _, n := range q.nodes {
		n.key = q.keyOf(n)
		q.bytes += n.bytes()
	}
	heap.Init(&q.nodes)
}

func (q *queue) clear() { q.nodes, q.bytes = nil, 0 }

func (q *queue) pop() *node {
	n, _ := heap.Pop(&q.nodes).(*node)
	q.bytes -= n.bytes()
	return n
}

// least returns the least bound and the least estimate among nodes.
func least(nodes []*node) (bound, estimate float64) {
	bound, estimate = math.Inf(1), math.Inf(1)
	for _, n := range nodes {
		bound, estimate = min(bound, n.bound), min(estimate, n.estimate)
	}
	return bound, estimate
}

type nodeHeap []*node

func (h nodeHeap) Len() int      { return len(h) }
func (h nodeHeap) Swap(i, j int) { h[i], h[j] = h[j], h[i] }

func (h nodeHeap) Less(i, j int) bool {
	return h[i].key < h[j].key || (h[i].key == h[j].key && h[i].serial > h[j].serial)
}

func (h *nodeHeap) Push(x any) {
	n, _ := x.(*node)
	*h = append(*h, n)
}

func (h *nodeHeap) Pop() any {
	last := len(*h) - 1
	n := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return n
}
