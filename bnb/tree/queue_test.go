package tree

import "testing"

func TestFullQueueTakesTheDeepestNodeFirst(t *testing.T) {
	q := queue{budget: 3 * (&node{}).bytes()}
	for depth := range int32(4) {
		q.push(&node{depth: depth, estimate: float64(depth)})
	}
	if depth := q.pop().depth; depth != 3 {
		t.Errorf("over its budget, the queue gave depth %d", depth)
	}
	q.pop()
	q.push()
	if depth := q.pop().depth; depth != 0 {
		t.Errorf("back within its budget, the queue gave depth %d", depth)
	}
}
