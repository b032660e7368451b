package bnb

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"l0bnb/bnb/bound"
	"l0bnb/bnb/checkpoint"
	"l0bnb/bnb/internal/hostile"
	"l0bnb/bnb/lever"
	"l0bnb/bnb/snapshot"
	"l0bnb/cd"
	"l0bnb/core/matrix"
)

// slowProblem takes some hundreds of nodes, and has a checkpoint that does not exist yet.
func slowProblem(t *testing.T) *problem {
	pr := planted(seeded(3), 40, 14, 4, 0.5, 3)
	pr.opts.K, pr.opts.Threads, pr.opts.tuning = []int{5}, 1, tunings["bare tree"]
	pr.opts.Checkpoint = filepath.Join(t.TempDir(), "search.l0bnb")
	return pr
}

func (pr *problem) limited(nodes int) *problem {
	brief := *pr
	brief.opts.NodeLimit = nodes
	return &brief
}

func contentOf(t *testing.T, name string) []byte {
	t.Helper()
	content, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return content
}

func TestACheckpointOfAnotherProblemIsRefusedAndLeftAsItIs(t *testing.T) {
	first := slowProblem(t)
	first.limited(5).solve(t)
	before := contentOf(t, first.opts.Checkpoint)
	for i, other := range []struct {
		words  string
		change func(*problem, *Options)
	}{
		{"14 columns|13", func(pr *problem, _ *Options) { pr.cols = pr.cols[1:] }},
		{"values in X", func(pr *problem, _ *Options) { pr.cols[3][7] = math.Nextafter(pr.cols[3][7], 9) }},
		{"values in X", func(pr *problem, _ *Options) { pr.cols[3], pr.cols[4] = pr.cols[4], pr.cols[3] }},
		{"y differs", func(pr *problem, _ *Options) { pr.y[0]++ }},
		{"sample_weight", func(_ *problem, o *Options) { o.SampleWeight = slices.Repeat([]float64{2}, 40) }},
		{"offset", func(pr *problem, o *Options) { o.Offset = pr.cols[0] }},
		{"k,", func(_ *problem, o *Options) { o.K = []int{4} }},
		{"lambda_0", func(_ *problem, o *Options) { o.Lambda0 = []float64{0.01} }},
		{"lambda_2", func(_ *problem, o *Options) { o.Lambda2 = []float64{0.02} }},
		{"n_best", func(_ *problem, o *Options) { o.NBest = 1 }},
		{"criterion", func(_ *problem, o *Options) { o.Criterion = BIC }},
		{"big_m", func(_ *problem, o *Options) { o.BigM = 1 }},
		{"intercept", func(_ *problem, o *Options) { o.Intercept = false }},
		{"normalize", func(_ *problem, o *Options) { o.Normalize = false }},
		{"include", func(_ *problem, o *Options) { o.Include = []int{0} }},
		{"exclude", func(_ *problem, o *Options) { o.Exclude = []int{0} }},
		{"lower", func(_ *problem, o *Options) { o.Lower = []float64{0} }},
		{"upper", func(_ *problem, o *Options) { o.Upper = []float64{0} }},
		{"column_groups", func(_ *problem, o *Options) { o.ColumnGroups = slices.Repeat([]int{0, 1, 2, 3, 4, 5, 6}, 2) }},
		{"hierarchy", func(_ *problem, o *Options) { o.Hierarchy, o.Parents = true, [][2]int{{1, 0}} }},
		{"gap_tol = 0.0001|gap_tol = 1e-05", func(_ *problem, o *Options) { o.GapTol = 1e-5 }},
	} {
		pr := slowProblem(t)
		pr.opts.Checkpoint = first.opts.Checkpoint
		other.change(pr, &pr.opts)
		_, err := Solve(context.Background(), pr.matrix(), pr.y, pr.opts)
		if wantWords(t, err, "search.l0bnb|left as it is|"+other.words); !bytes.Equal(before, contentOf(t, first.opts.Checkpoint)) {
			t.Fatalf("change %d has changed the file", i)
		}
	}
}

func TestTheSameProblemInOtherWordsGoesOn(t *testing.T) {
	pr := slowProblem(t)
	pr.opts.Include, pr.opts.Lower, pr.opts.ColumnGroups = []int{0, 1}, []float64{-50}, slices.Repeat([]int{0, 1, 2, 3, 4, 5, 6}, 2)
	pr.limited(3).solve(t)
	o := &pr.opts
	o.Include, o.Lower, o.ColumnGroups = []int{1, 0, 1}, slices.Repeat([]float64{-50}, 14), slices.Repeat([]int{9, 8, 7, 6, 5, 4, 3}, 2)
	o.SampleWeight, o.Upper, o.WeightsAreCounts = slices.Repeat([]float64{1}, 40), []float64{math.Inf(1)}, false
	o.Threads, o.Branching, o.MemoryLimit, o.GapTol, o.NodeLimit = 2, MostFractional, 1<<25, 1e-3, 0
	if r := pr.solveOn(t, pr.sparse(t)); r.Nodes != 3 {
		t.Errorf("it has %d nodes, and the first run had 3", r.Nodes)
	}
}

func TestALooserToleranceMarksOnlyAFileThatItSearches(t *testing.T) {
	finished, open := slowProblem(t), slowProblem(t)
	finished.solve(t)
	open.limited(5).solve(t)
	for _, pr := range []*problem{finished, open} {
		pr.opts.GapTol = 0.2
		pr.solve(t)
		pr.opts.GapTol = 1e-4
	}
	if r := finished.solve(t); r.Status != Optimal {
		t.Errorf("the finished one is %v", r.Status)
	}
	_, err := Solve(context.Background(), open.matrix(), open.y, open.opts)
	wantWords(t, err, "gap_tol = 0.2")
}

func TestAFileThatIsNotAGoodCheckpointIsRefusedAndLeftAsItIs(t *testing.T) {
	pr := slowProblem(t)
	pr.limited(5).solve(t)
	good := contentOf(t, pr.opts.Checkpoint)
	with := func(at int, value byte) []byte { return slices.Concat(good[:at], []byte{value}, good[at+1:]) }
	for words, content := range map[string][]byte{
		"is empty":         {},
		"not a checkpoint": []byte("dose,age\n1,2\n"),
		"cut short, at 5":  good[:5],
		"cut short, at 99": good[:99],
		"altered|checksum": with(200, good[200]+1),
		"altered|written":  append(slices.Clone(good), '\n'),
		"text mode":        bytes.ReplaceAll(good, []byte("\r\n"), []byte("\n")),
		"format 2":         with(8, 2),
	} {
		if err := os.WriteFile(pr.opts.Checkpoint, content, 0o600); err != nil {
			t.Fatal(err)
		}
		_, err := Solve(context.Background(), pr.matrix(), pr.y, pr.opts)
		if wantWords(t, err, words); !bytes.Equal(content, contentOf(t, pr.opts.Checkpoint)) {
			t.Errorf("%s: the file has changed", words)
		}
	}
}

// rewrite changes the record in a checkpoint, and leaves its checksum right.
func rewrite(t *testing.T, pr *problem, change func(*snapshot.Record)) {
	rewriteWithLevers(t, pr, func(record *snapshot.Record, _ *snapshot.Levers) { change(record) })
}

func rewriteWithLevers(t *testing.T, pr *problem, change func(*snapshot.Record, *snapshot.Levers)) {
	journal, err := checkpoint.Open(pr.opts.Checkpoint, 0)
	if err != nil {
		t.Fatal(err)
	}
	record, _, _ := journal.Recall(journal.Pages[0].At)
	change(record, &journal.Levers)
	journal.Note(journal.Pages[0], record, true)
}

func TestAStoredLossIsNotBelieved(t *testing.T) {
	pr := slowProblem(t)
	pr.limited(5).solve(t)
	rewrite(t, pr, func(r *snapshot.Record) { r.Best.Cols, r.Best.Coef, r.Best.Loss = []int32{13}, []float64{0.1}, 0 })
	r := pr.solve(t)
	if checkPoint(t, pr, r); r.Status != Optimal {
		t.Errorf("%v with the gap %v", r.Status, r.Gap)
	}
}

func TestAStoredModelMustKeepToTheRules(t *testing.T) {
	for words, cols := range map[string][]int32{"not allowed": {13}, "too many columns": {0, 1, 2, 3, 4, 5}, "too many": {1, 1}} {
		pr := slowProblem(t)
		pr.opts.Exclude = []int{13}
		pr.limited(5).solve(t)
		rewrite(t, pr, func(r *snapshot.Record) { r.Best.Cols, r.Best.Coef = cols, slices.Repeat([]float64{0.1}, len(cols)) })
		_, err := Solve(context.Background(), pr.matrix(), pr.y, pr.opts)
		wantWords(t, err, "altered|"+words)
	}
}

// unread is a matrix that no solve may read.
type unread struct {
	matrix.Matrix
	t *testing.T
}

func (x unread) Read([][]float64, []float64, int, int, int) { x.t.Fatal("X was read") }

func TestAPathThatCannotBeWrittenIsAnErrorBeforeAnyWork(t *testing.T) {
	pr, folder := slowProblem(t), t.TempDir()
	paths := map[string]string{
		"folder does not exist": filepath.Join(folder, "missing", "search"), "is a folder": folder,
		"cannot be written": filepath.Join(folder, strings.Repeat("long", 100)),
	}
	if locked := filepath.Join(folder, "locked"); os.Geteuid() > 0 && os.Mkdir(locked, 0o500) == nil {
		paths["permission denied"] = filepath.Join(locked, "search")
	}
	for words, path := range paths {
		pr.opts.Checkpoint = path
		_, err := Solve(context.Background(), unread{pr.matrix(), t}, pr.y, pr.opts)
		wantWords(t, err, words)
	}
}

func TestBadDataLeavesNoFile(t *testing.T) {
	pr := slowProblem(t)
	pr.cols[2][3] = math.NaN()
	_, err := Solve(context.Background(), pr.matrix(), pr.y, pr.opts)
	wantWords(t, err, "NaN|row 3")
	if left, _ := os.ReadDir(filepath.Dir(pr.opts.Checkpoint)); len(left) > 0 {
		t.Errorf("it has left %v", left)
	}
}

func TestAWriteThatFailsLaterIsAWarning(t *testing.T) {
	for words, comesBack := range map[string]bool{"lacks the latest work": false, "up to date now": true} {
		pr := slowProblem(t)
		folder := filepath.Dir(pr.opts.Checkpoint)
		pr.opts.checkpointEvery, pr.opts.Progress = 0, func(now Progress) {
			if now.Nodes == 0 {
				_ = os.RemoveAll(folder)
			} else if comesBack && now.Nodes > 12 {
				_ = os.Mkdir(folder, 0o700)
			}
		}
		r := pr.solve(t)
		if checkPoint(t, pr, r); r.Status != Optimal || !strings.Contains(r.CheckpointWarning, words) {
			t.Errorf("%v with the warning %q", r.Status, r.CheckpointWarning)
		}
	}
}

// Each file that a running search writes is what a kill would leave.
func TestEveryFileOnTheWayLeadsToTheBestModel(t *testing.T) {
	for _, tuning := range []string{"bare tree", "tiny set", "sweeps"} {
		pr, plain := slowProblem(t), slowProblem(t)
		var files [][]byte
		pr.opts.tuning, plain.opts.tuning, plain.opts.Checkpoint = tunings[tuning], tunings[tuning], ""
		pr.opts.checkpointEvery, pr.opts.Progress = 0, func(Progress) {
			if content, err := os.ReadFile(pr.opts.Checkpoint); err == nil {
				files = append(files, content)
			}
		}
		if with, without := pr.solve(t), plain.solve(t); with.Nodes != without.Nodes || with.LowerBound != without.LowerBound || len(files) == 0 {
			t.Errorf("%s: %d nodes with %d writes, and %d without", tuning, with.Nodes, len(files), without.Nodes)
		}
		pr.opts.Progress = nil
		for _, content := range files[:min(len(files), 6)] {
			if err := os.WriteFile(pr.opts.Checkpoint, content, 0o600); err != nil {
				t.Fatal(err)
			}
			checkPoint(t, pr, pr.solve(t))
		}
	}
}

func TestALinkAndAModeOutlastAWrite(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it has neither as a rule")
	}
	pr := slowProblem(t)
	link, target := pr.opts.Checkpoint, filepath.Join(filepath.Dir(pr.opts.Checkpoint), "target")
	if err := os.Symlink("target", link); err != nil {
		t.Fatal(err)
	}
	pr.limited(2).solve(t)
	if err := os.Chmod(target, 0o640); err != nil {
		t.Fatal(err)
	}
	pr.solve(t)
	info, _ := os.Stat(target)
	if left, _ := os.ReadDir(filepath.Dir(link)); len(left) != 2 || left[0].Type() != os.ModeSymlink || info.Mode().Perm() != 0o640 {
		t.Errorf("it has left %v with the mode %v", left, info.Mode())
	}
}

type pathSolver func(context.Context, matrix.Matrix, []float64, Options) ([]*Result, error)

func TestAnInterruptedPathGoesOnWithoutItsFinishedPoints(t *testing.T) {
	for name, solve := range map[string]pathSolver{"sizes": GridSolve, "automatic": GridSolve, "prices": GridSolve, "toolkit": ToolkitPath} {
		pr := slowProblem(t)
		o := &pr.opts
		switch o.K, o.MaxNonzeros, o.tuning = nil, 6, (lever.Tuning{Off: []lever.Lever{lever.Enumeration}}); name {
		case "sizes":
			o.K = []int{2, 3, 4, 5}
		case "prices":
			o.PenaltyFactor = slices.Repeat([]float64{1, 2}, 7)
		}
		run := func(ctx context.Context, o Options) []*Result {
			path, err := solve(ctx, pr.matrix(), pr.y, o)
			if err != nil {
				t.Fatal(err)
			}
			return path
		}
		plain := *o
		plain.Checkpoint = ""
		whole := run(context.Background(), plain)
		ctx, cancel := context.WithCancel(context.Background())
		stopping := *o
		stopping.Progress = func(now Progress) {
			if now.Point == 2 {
				cancel()
			}
		}
		first := run(ctx, stopping)
		o.audit = func(c bound.Claim) {
			if c.Problem.Lambda0 >= first[1].Lambda0 && (name != "sizes" || c.Problem.Room <= 3) {
				t.Errorf("%s: it searches %+v again", name, c.Problem)
			}
		}
		second := run(context.Background(), *o)
		o.audit, o.NodeLimit = func(bound.Claim) { t.Errorf("%s: it searches a finished path", name) }, 0
		for _, path := range [][]*Result{second, run(context.Background(), *o)} {
			if len(first) > 3 || !slices.EqualFunc(whole, path, func(a, b *Result) bool { return b.Status == Optimal && slices.Equal(a.Support, b.Support) }) {
				t.Errorf("%s: %d points after %d, and %d in one run", name, len(path), len(first), len(whole))
			}
		}
	}
}

func TestTheSecondsAndTheHistoryCoverAllRuns(t *testing.T) {
	pr := slowProblem(t)
	first := pr.limited(20).solve(t)
	journal, _ := checkpoint.Open(pr.opts.Checkpoint, 0)
	page := journal.Pages[0]
	record, _, _ := journal.Recall(page.At)
	page.Seconds = 1000
	journal.Note(page, record, true)
	pr.opts.TimeLimit = 100
	r := pr.solve(t)
	rises := slices.IsSortedFunc(r.History, func(a, b Progress) int { return cmp.Compare(a.LowerBound, b.LowerBound) })
	if r.Status != Optimal || r.Seconds < 1000 || r.Seconds > 1100 || r.History[0].Seconds != first.History[0].Seconds || !rises {
		t.Errorf("%v after %v seconds, with the history %v", r.Status, r.Seconds, r.History)
	}
}

func TestAResumeWithLessMemoryStillFindsTheBestModel(t *testing.T) {
	for _, tuning := range []string{"eager", "sweeps"} {
		pr := slowProblem(t)
		pr.opts.K, pr.opts.tuning = []int{3}, tunings[tuning]
		pr.opts.tuning.Off = append(slices.Clone(pr.opts.tuning.Off), lever.Enumeration)
		if r := pr.limited(2).solve(t); r.Status != NodeLimit {
			t.Fatalf("%s: the first run is %v", tuning, r.Status)
		}
		pr.opts.tuning = lever.Tuning{Capacity: 13}
		checkPoint(t, pr, pr.solve(t))
	}
}

// The expected deviance is that of a fit on each subset.
func TestEachFamilyResumesAndShares(t *testing.T) {
	for seed := range 4 {
		pr := slowProblem(t)
		pr.cols, pr.opts.K, pr.opts.Family = pr.cols[:9], []int{3}, []Family{Binomial, Poisson}[seed%2]
		pr.opts.tuning, pr.opts.Offset = tunings[[]string{"bare tree", "tiny set"}[seed/2]], pr.cols[8]
		for i, value := range pr.y {
			pr.y[i] = float64(max(0, min(1+4*(seed%2), int(value+1))))
		}
		best := math.Inf(1)
		for subset := range 9 * 9 * 9 {
			if a, b, c := subset%9, subset/9%9, subset/81; a < b && b < c {
				fit := problem{cols: [][]float64{pr.cols[a], pr.cols[b], pr.cols[c]}, y: pr.y, opts: pr.opts}
				fit.opts.Checkpoint, fit.opts.Include, fit.opts.tuning = "", []int{0, 1, 2}, lever.Tuning{}
				best = min(best, fit.solve(t).Objective)
			}
		}
		c, r, runs := startCluster(uint64(seed), pr.matrix(), pr.y, pr.opts, pr.opts), &Result{Status: NodeLimit}, 0
		for ; r.Status == NodeLimit; runs++ {
			brief, before := pr.limited(2), r.LowerBound
			if runs%2 == 1 {
				brief.opts.Cluster, brief.opts.tuning.Sharing = &c.link, true
			}
			if r = brief.solve(t); r.LowerBound > best*(1+1e-9) || r.LowerBound < before*(1-1e-9) {
				t.Errorf("%v: the bound went from %v to %v, and the best is %v", r.Family, before, r.LowerBound, best)
			}
		}
		if c.stop(); r.Status != Optimal || r.Objective > best*(1+1e-4) || runs < 3 || c.answered.Load() == 0 {
			t.Errorf("%v: %v at %v after %d runs, and the best is %v", r.Family, r.Status, r.Objective, runs, best)
		}
	}
}

// A part of a sweep holds the models with one of its last columns, which another working set has in other slots.
func TestThePartsOfASweepKeepTheirModelsInAnyOrderOfSlots(t *testing.T) {
	parts := 0
	for seed := range uint64(4) {
		pr := planted(seeded(seed), 12, 11, 0, 0.5, 1)
		pr.opts.K, pr.opts.Threads, pr.opts.tuning, pr.opts.Checkpoint = []int{6}, 1, tunings["sweeps"], filepath.Join(t.TempDir(), "f")
		pr.opts.NBest, pr.opts.GapTol = 40, 1e-9
		list := func(o Options) (objectives []float64) {
			results, err := GridSolve(context.Background(), pr.matrix(), pr.y, o)
			for _, r := range results {
				objectives = append(objectives, r.Objective)
			}
			if err != nil {
				t.Fatal(err)
			}
			return objectives
		}
		enumerated := pr.opts
		enumerated.Checkpoint, enumerated.tuning = "", lever.Tuning{}
		for nodes, found := 0, 0; found == 0 && nodes < 40; nodes++ {
			list(pr.limited(1).opts)
			rewriteWithLevers(t, pr, func(r *snapshot.Record, levers *snapshot.Levers) {
				for i, n := range r.Open {
					if r.Open[i].Start = nil; n.Leads > 0 && n.Leads < len(n.Alive) {
						found++
					}
				}
				if parts += found; found > 0 {
					slices.Reverse(levers.Columns)
				}
			})
		}
		// A tiny set is not filled before it inherits its order.
		if pr.opts.tuning.Tiny = true; !floats.EqualApprox(list(pr.opts), list(enumerated), 1e-9) {
			t.Errorf("seed %d: the list is %v, not %v", seed, list(pr.opts), list(enumerated))
		}
	}
	if parts < 4 {
		t.Errorf("only %d parts were stored", parts)
	}
}

func TestARecordThatNoSearchCanHaveLeftIsRefused(t *testing.T) {
	for words, change := range map[string]func(*snapshot.Record){
		"no model can use": func(r *snapshot.Record) { r.Open[0].Subproblem = r.Open[0].With(13, true) },
		"another point":    func(r *snapshot.Record) { r.Problem.Room++ },
		"too long":         func(r *snapshot.Record) { r.Entries = append(r.Entries, r.Entries[0]) },
		"another size":     func(r *snapshot.Record) { r.Entries[0].Model = &cd.Model{Chosen: []int32{}} },
		"lacks a unit":     func(r *snapshot.Record) { r.Entries[0].Model.Chosen = []int32{} },
		"no finite loss":   func(r *snapshot.Record) { r.Entries[0].Model.Coef[0] = 1e300 },
	} {
		pr := slowProblem(t)
		pr.opts.Exclude, pr.opts.NBest = []int{13}, 1
		pr.limited(5).solve(t)
		rewrite(t, pr, change)
		_, err := Solve(context.Background(), pr.matrix(), pr.y, pr.opts)
		wantWords(t, err, "altered|"+words)
	}
}

// A fit that is cut short has a weak bound, which must not stay in the file.
func TestAnInterruptAtAnyMomentLeavesAProofInReach(t *testing.T) {
	const needsPreciseFits = 1172
	c, folder := hostile.NewChoice(needsPreciseFits), t.TempDir()
	o, whole := choiceOptions(c), &countdown{Context: context.Background()}
	o.tuning = tunings["sweeps"]
	whole.left.Store(math.MaxInt32)
	if list, err := GridSolve(whole, c.Matrix(), c.Y, o); !allProved(list) {
		t.Fatalf("one run has no proof: %v", err)
	}
	moments := math.MaxInt32 - whole.left.Load()
	for moment := int64(0); moment < moments; moment += 1 + moments/int64(howMany(100)) {
		ctx := &countdown{Context: context.Background()}
		ctx.left.Store(moment)
		o.Checkpoint = filepath.Join(folder, fmt.Sprint(moment))
		_, firstErr := GridSolve(ctx, c.Matrix(), c.Y, o)
		if list, err := GridSolve(context.Background(), c.Matrix(), c.Y, o); firstErr != nil || !allProved(list) {
			t.Errorf("no proof after an interrupt at moment %d of %d: %v, %v", moment, moments, firstErr, err)
		}
	}
}
