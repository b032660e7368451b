package bnb

import (
	"context"
	"testing"
	"time"

	"l0bnb/bnb/bound"
	"l0bnb/bnb/lever"
)

// endlessChoices turn noise of 600 columns into searches that would take years.
var endlessChoices = map[string]func(*Options){
	"criterion": func(o *Options) { o.Criterion, o.Lambda2 = AIC, []float64{0} },
	"list":      func(o *Options) { o.NBest = 1000 },
	"groups": func(o *Options) {
		for col := range 600 {
			o.ColumnGroups = append(o.ColumnGroups, col/4)
		}
	},
	"hierarchy": func(o *Options) {
		for col := 1; col < 600; col++ {
			o.Hierarchy, o.Parents = true, append(o.Parents, [2]int{col, col / 30})
		}
	},
	"prices": func(o *Options) {
		for col := range 600 {
			o.Lambda0, o.PenaltyFactor = []float64{0.001}, append(o.PenaltyFactor, float64(col%3))
		}
	},
}

func TestAChoiceAnswersAnInterruptInLittleMemory(t *testing.T) {
	if testing.Short() {
		t.Skip("the slow builds keep no time")
	}
	for name, set := range endlessChoices {
		pr := planted(seeded(1), 200, 600, 0, 0.5, 1)
		pr.opts.K, pr.opts.NodeLimit, pr.opts.MemoryLimit = []int{20}, 1<<40, 16<<20
		set(&pr.opts)
		ctx, cancel := context.WithCancel(context.Background())
		cancelled := make(chan time.Time, 1)
		time.AfterFunc(200*time.Millisecond, func() { cancelled <- time.Now(); cancel() })
		results, err := GridSolve(ctx, pr.matrix(), pr.y, pr.opts)
		if late := time.Since(<-cancelled); err != nil || late > time.Second/2 {
			t.Fatalf("%s: %v, %v after the interrupt", name, err, late)
		}
		if r := results[0]; r.Status != Interrupted || !(r.LowerBound < r.Objective) {
			t.Errorf("%s: %v at %v with the bound %v", name, r.Status, r.Objective, r.LowerBound)
		}
	}
}

// The work of an enumeration is priced by the mean width, so it may take far longer than planned.
func TestAnEnumerationOfUnevenGroupsAnswersAnInterrupt(t *testing.T) {
	if testing.Short() {
		t.Skip("the slow builds keep no time")
	}
	const wide, singles = 300, 16
	pr := planted(seeded(1), 3000, wide+singles, 0, 0, 1)
	o := &pr.opts
	for col := range wide + singles {
		factor := 0.0
		if col < wide {
			factor = 1
		}
		o.ColumnGroups, o.PenaltyFactor = append(o.ColumnGroups, max(col, wide-1)), append(o.PenaltyFactor, factor)
	}
	o.K, o.Lambda0, o.Lambda2, o.TimeLimit = []int{5}, []float64{0.2}, []float64{0}, 30
	o.tuning = lever.Tuning{Eager: true, Off: []lever.Lever{lever.Fixing, lever.Diagonal}}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	// The root's relaxation is the first bound, and its enumeration soon follows.
	cancelled, first := make(chan time.Time, 1), true
	o.Threads, o.audit = 1, func(bound.Claim) {
		if first {
			first = false
			time.AfterFunc(200*time.Millisecond, func() { cancelled <- time.Now(); cancel() })
		}
	}
	if _, err := Solve(ctx, pr.matrix(), pr.y, *o); err != nil || first {
		t.Fatalf("no bound, or the error %v", err)
	}
	if late := time.Since(<-cancelled); late > time.Second/2 {
		t.Errorf("the solve ended %v after the interrupt", late)
	}
}

func TestAnInterruptCutsALongListShortAndKeepsItsBounds(t *testing.T) {
	if testing.Short() {
		t.Skip("the slow builds keep no time")
	}
	pr := planted(seeded(1), 100_000, 14, 3, 0, 1)
	pr.opts.Criterion, pr.opts.NBest = BIC, 10_000
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	pr.opts.Progress = func(now Progress) {
		if now.Nodes > 0 {
			cancel()
		}
	}
	list, err := GridSolve(ctx, pr.matrix(), pr.y, pr.opts)
	if err != nil || len(list) == 0 || len(list) == pr.opts.NBest {
		t.Fatalf("%d sets, and the error %v", len(list), err)
	}
	pr.opts.NBest, pr.opts.Progress = Unset, nil
	if best := pr.solve(t); list[0].Status != Interrupted || list[0].LowerBound > best.Objective {
		t.Errorf("%v with the bound %v, and the best is %v", list[0].Status, list[0].LowerBound, best.Objective)
	}
}

func TestALongListHoldsFewHistories(t *testing.T) {
	pr := planted(seeded(1), 40, 10, 3, 0, 1)
	pr.opts.Criterion, pr.opts.NBest = BIC, 300
	list, err := GridSolve(context.Background(), pr.matrix(), pr.y, pr.opts)
	if err != nil {
		t.Fatal(err)
	}
	if first, middle, last := len(list[0].History), len(list[200].History), len(list[299].History); first < 2 || middle != 1 || last != first {
		t.Errorf("the histories have %d, %d and %d moments", first, middle, last)
	}
}

func TestAListHasOneStatusWheneverTheInterruptComes(t *testing.T) {
	pr := planted(seeded(1), 20, 30, 0, 0, 1)
	pr.opts.K, pr.opts.NBest, pr.opts.NodeLimit, pr.opts.Threads = []int{6}, 8, 0, 1
	run := func(moments int64) ([]*Result, int64) {
		ctx := &countdown{Context: context.Background()}
		ctx.left.Store(moments)
		list, _ := GridSolve(ctx, pr.matrix(), pr.y, pr.opts)
		return list, moments - ctx.left.Load()
	}
	_, all := run(1 << 40)
	for moment := all - 8; moment < all; moment++ {
		if list, _ := run(moment); len(list) != 8 || list[0].Status != list[7].Status {
			t.Fatalf("at moment %d of %d, the %d sets are not all %v", moment, all, len(list), list[0].Status)
		}
	}
}
