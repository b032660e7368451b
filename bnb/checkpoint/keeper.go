package checkpoint

import (
	"fmt"
	"slices"
	"time"

	"l0bnb/bnb/snapshot"
)

// Interval is the usual time between writes.
const Interval = time.Minute

const (
	// A slow write makes the next one wait this many times as long.
	patience = 100
	// startBytes is the room for the nodes' starts in a journal. They only save time.
	startBytes = 64 << 20
)

// Keeper holds the journal of a call, and writes it when that is due.
type Keeper struct {
	snapshot.Journal
	file     file
	found    bool
	interval time.Duration
	due      time.Time
	gapTol   float64 // of this run
	// unwritten reports that the file lacks something.
	unwritten bool

	failure error // the last
}

// Open reads the file if it exists, and makes sure that it can be written. It leaves nothing behind.
func Open(name string, interval time.Duration) (*Keeper, error) {
	f, err := locate(name)
	if err != nil {
		return nil, err
	}
	journal, err := f.read()
	if err != nil {
		return nil, err
	}
	k := &Keeper{file: f, found: journal != nil, interval: interval, due: time.Now().Add(interval)}
	if k.found {
		k.Journal = *journal
	}
	return k, f.checkFolder()
}

// Claim makes the journal that of a problem, or refuses one that is another's.
func (k *Keeper) Claim(problem snapshot.Problem, gapTol float64) error {
	if cause := difference(k.Problem, problem); k.found && cause != "" {
		return k.file.refusal(fmt.Errorf("is from another problem: %s", cause))
	}
	if gapTol < k.GapTol {
		return k.file.refusal(fmt.Errorf("has set models aside under gap_tol = %g, so it cannot prove gap_tol = %g", k.GapTol, gapTol))
	}
	k.Problem, k.gapTol = problem, gapTol
	return nil
}

func difference(then, now snapshot.Problem) string {
	switch {
	case then.Rows != now.Rows || then.Columns != now.Columns:
		return fmt.Sprintf("its X had %d rows and %d columns, and this one has %d and %d", then.Rows, then.Columns, now.Rows, now.Columns)
	case then.X != now.X:
		return "the values in X, or their order, differ"
	case then.Y != now.Y:
		return "y differs"
	case then.Weights != now.Weights:
		return "sample_weight differs"
	case then.Offset != now.Offset:
		return "offset differs"
	case then.Points != now.Points:
		return "lambda_0, lambda_2, k, criterion, n_best or max_nonzeros differs"
	case then.Rules != now.Rules:
		return "family, intercept, normalize, include, exclude, lower, upper, big_m, column_groups, hierarchy or penalty_factor differs"
	}
	return ""
}

// Refusal is for a record that does not fit the data.
func (k *Keeper) Refusal(cause error) error {
	return k.file.refusal(fmt.Errorf("has been altered: %w", cause))
}

func (k *Keeper) find(at snapshot.Point) int {
	return slices.IndexFunc(k.Pages, func(page snapshot.Page) bool { return page.At == at })
}

// Recall returns the record of a point and the seconds that it has had, or nil.
func (k *Keeper) Recall(at snapshot.Point) (*snapshot.Record, float64, error) {
	i := k.find(at)
	if i < 0 {
		return nil, 0, nil
	}
	record, err := snapshot.ReadRecord(k.Pages[i].Record, k.Problem.Columns)
	return record, k.Pages[i].Seconds, err
}

// Note replaces a point's page, and writes the file if that is due or asked for.
func (k *Keeper) Note(page snapshot.Page, record *snapshot.Record, write bool) {
	started, i, room := time.Now(), k.find(page.At), startBytes
	if i < 0 {
		i, k.Pages = len(k.Pages), append(k.Pages, snapshot.Page{})
	}
	if !k.Pages[i].Closed {
		k.GapTol = k.gapTol
	}
	k.Pages[i], k.unwritten = page, true
	for _, other := range k.Pages {
		room -= len(other.Record)
	}
	if k.Pages[i].Record = record.Bytes(max(room, startBytes/64)); write || k.Due() {
		k.Write()
		k.due = time.Now().Add(max(k.interval, min(patience*time.Since(started), patience*k.interval)))
	}
}

// End notes that the path of a ridge has no more points to pick, unless one that it has is still open.
func (k *Keeper) End(lambda2 float64) {
	open := func(page snapshot.Page) bool { return page.At.Lambda2 == lambda2 && !page.Closed }
	if !slices.Contains(k.Ended, lambda2) && !slices.ContainsFunc(k.Pages, open) {
		k.Ended, k.unwritten = append(k.Ended, lambda2), true
	}
}

// Due reports that it is time to write.
func (k *Keeper) Due() bool { return !time.Now().Before(k.due) }

// Write brings the file up to date. A failure shows in Warning.
func (k *Keeper) Write() {
	if !k.unwritten {
		return
	}
	err := k.file.write(encode(&k.Journal))
	if k.unwritten = err != nil; k.unwritten {
		k.failure = causeOf(err)
	}
}

// Warning tells of the writes that have failed, if any.
func (k *Keeper) Warning() string {
	switch {
	case k.failure == nil:
		return ""
	case k.unwritten:
		return fmt.Sprintf(`The checkpoint "%s" could not be written (%v), so it lacks the latest work. The result is not affected.`, k.file.name, k.failure)
	}
	return fmt.Sprintf(`The checkpoint "%s" could not be written for a time (%v). It is up to date now.`, k.file.name, k.failure)
}
