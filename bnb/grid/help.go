package grid

import (
	"math"

	"l0bnb/bnb/snapshot"
	"l0bnb/bnb/tree"
)

// Help turns a parcel of another process's tree into its answer.
func (p *Path) Help(parcel *snapshot.Parcel) (err error) {
	w, at := p.Space, Point(parcel.At)
	if w.Clock.Unhurried(func() { err = w.Prepare() }); err != nil {
		return err
	}
	task := tree.Task{Problem: parcel.Problem, MostSize: math.MaxInt, Patience: tree.Endless}
	if w.Constraints.Units != nil {
		task.Ranking = &tree.Ranking{List: p.emptyList(at), Span: parcel.Span}
	}
	return w.Help(task, parcel)
}
