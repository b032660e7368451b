package cd

import "l0bnb/cd/workset"

type state int8

const (
	free state = iota
	fixedIn
	fixedOut
)

// Layout sorts the slots of a working set by what one node has decided.
type Layout struct {
	// In lists the slots that are fixed in or included.
	In []int32
	// Paid counts the columns fixed in that pay λ0, and Room how many more a model may take.
	Paid, Room int

	states   []state // by slot
	narrowed bool    // every free slot is in alive
	alive    []int32
}

// Load sets the layout to a node's. The columns that it fixes in must be in the set.
func (l *Layout) Load(w *workset.Set, sub Subproblem) {
	l.Paid = sub.Paid()
	l.Room = w.Problem.Room - l.Paid
	l.states, l.In, l.alive = resize(l.states, w.Len()), l.In[:0], l.alive[:0]
	clear(l.states)
	if l.narrowed = sub.Alive != nil || l.Room == 0; l.narrowed {
		for slot := range l.states {
			l.states[slot] = fixedOut
		}
		for i := 0; i < len(sub.Alive) && l.Room > 0; i++ {
			slot := w.Slot(sub.Alive[i])
			l.states[slot], l.alive = free, append(l.alive, slot)
		}
	}
	for d := sub.Decisions; d != nil; d = d.Earlier {
		if slot := w.Slot(d.Col); d.In {
			l.states[slot], l.In = fixedIn, append(l.In, slot)
		} else if slot >= 0 {
			l.states[slot] = fixedOut
		}
	}
	l.include(w)
}

// fix sets the layout to that of one fit, in which nothing is free and nothing is paid for.
func (l *Layout) fix(w *workset.Set, slots []int32) {
	l.Paid, l.Room, l.narrowed = 0, 0, true
	l.states, l.In, l.alive = resize(l.states, w.Len()), append(l.In[:0], slots...), l.alive[:0]
	for slot := range l.states {
		l.states[slot] = fixedOut
	}
	for _, slot := range slots {
		l.states[slot] = fixedIn
	}
	l.include(w)
}

func (l *Layout) include(w *workset.Set) {
	for _, col := range w.Constraints.Include {
		if slot := w.Slot(col); slot >= 0 { // a constant column has no slot
			l.states[slot], l.In = fixedIn, append(l.In, slot)
		}
	}
}

// AppendFree appends the free slots in rising order.
func (l *Layout) AppendFree(slots []int32) []int32 {
	for slot, state := range l.states {
		if state == free {
			slots = append(slots, int32(slot))
		}
	}
	return slots
}
