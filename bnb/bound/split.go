package bound

import (
	"math"

	"l0bnb/cd/block"
)

// Split returns the unit to branch on where the goal ranks, or NoColumn if the working set has none free. It
// prefers what the wanted one needs, then that one, and else goes by the relaxation. Any free unit would be valid.
func (k *Kit) Split(t *Trial, wanted int32) int32 {
	node, blocks := &k.units, k.Set.Blocks()
	node.Load(k.Set, t.Subproblem)
	if len(node.Free) == 0 {
		return NoColumn
	}
	best, most := node.Free[0], math.Inf(-1)
	consider := func(col int32, merit float64) {
		if b := k.Set.BlockOf(col); b >= 0 && node.States[b] == block.Free && merit > most {
			best, most = b, merit
		}
	}
	if wanted != NoColumn {
		consider(wanted, math.Inf(1))
	}
	if t.Point != nil && most < 0 {
		for i, col := range t.Point.Cols {
			consider(col, math.Abs(t.Point.Coef[i])*k.Set.Design.Norm(int(col)))
		}
	}
	if t.Point != nil && most < 0 {
		for lead, excess := range k.Relaxer.Excesses {
			consider(lead, excess)
		}
	}
	// Of its free ancestors, the one that most resembles y.
	child := best
	most = math.Inf(-1)
	for _, b := range blocks[child].Ancestors {
		consider(blocks[b].Lead, math.Abs(k.Set.DotY()[blocks[b].From])/k.Set.At(blocks[b].From).Norm)
	}
	return blocks[best].Lead
}
