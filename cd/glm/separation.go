package glm

import (
	"slices"

	"l0bnb/cd/block"
	"l0bnb/core/kernel"
	"l0bnb/core/memory"
)

// Separates reports that the last fit, which has no ridge, has no best coefficients: it meets some rows all but exactly,
// and its columns can move those without moving the others. This only decides a note.
func (f *Fitter) Separates() (bool, error) {
	d := &f.fit
	kept, err := memory.Scratch(d.w.Design.Arena, &d.kept, d.w.Design.N)
	if err != nil {
		return false, err
	}
	// A fit ends once the separated rows cost about faintGain.
	least := 30 * faintGain * d.w.Design.YY
	_, dropped := d.loss.EvaluateWithout(least, d.at.fit, d.at.shift, d.trial.residual, d.trial.curvature, kept)
	slots := slices.DeleteFunc(block.Slots(d.w, d.blocks), func(slot int32) bool {
		box := d.w.ShiftedPenalty(slot)
		return d.beta[slot] == box.Lower || d.beta[slot] == box.Upper
	})
	if !dropped || len(slots) == 0 {
		return false, nil
	}
	if kernel.Dot(kept, d.loss.Unit) == 0 {
		return true, nil
	}
	onKept, ok, err := d.w.BasisOnRows(slots, kept)
	if !ok {
		return false, err
	}
	onAll, ok, err := d.spanner.Basis(slots)
	return ok && len(onKept) < len(onAll), err
}
