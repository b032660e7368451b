package bound

import (
	"math"
	"slices"

	"l0bnb/cd/block"
)

// hierarchy fixes in what the units that are in need, and fixes out the units whose needs cannot be met. It
// closes a node that this leaves empty. The other bounds ignore the hierarchy, so they cover more sets than they must.
type hierarchy struct{}

func (hierarchy) bound(k *Kit, t *Trial) (float64, error) {
	if t.Leads > 0 { // a part of a sweep must keep its columns
		return declined, nil
	}
	node, blocks := &k.units, k.Set.Blocks()
	node.Load(k.Set, t.Subproblem)
	needed := block.Needed(k.Set, slices.Sorted(slices.Values(node.Paid)))
	if len(needed) > node.Room || slices.ContainsFunc(needed, func(b int32) bool { return node.States[b] == block.Out }) {
		return math.Inf(1), nil
	}
	for _, b := range needed {
		t.Subproblem, node.States[b] = t.With(blocks[b].Lead, true), block.In
	}
	t.Reach = k.Reach(t.Paid())

	var alive, shut []int32
	for _, b := range node.Free {
		switch room := node.Room - len(needed); {
		case node.States[b] == block.In || room == 0:
		case canEnter(node, blocks[b].Ancestors, room):
			alive = append(alive, blocks[b].Lead)
		default:
			shut = append(shut, blocks[b].Lead)
		}
	}
	if len(shut) > 0 && k.Set.Complete() {
		t.Alive = append([]int32{}, alive...)
		return declined, nil
	}
	for _, lead := range shut {
		t.Subproblem = t.With(lead, false)
	}
	return declined, nil
}

// canEnter reports that none of a unit's ancestors is out, and that it fits in the room together with the free ones.
func canEnter(node *block.Layout, ancestors []int32, room int) bool {
	for _, b := range ancestors {
		if node.States[b] == block.Out {
			return false
		}
		if node.States[b] == block.Free {
			room--
		}
	}
	return room > 0
}
