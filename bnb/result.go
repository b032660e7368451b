package bnb

// Status says why a search ended. Each comes with a model and a valid bound.
type Status int

// The statuses.
const (
	Optimal Status = iota // the gap is within GapTol
	TimeLimit
	NodeLimit
	Interrupted
	MemoryLimit    // one node needs more columns at once than the memory limit holds
	PrecisionLimit // the search ended, but rounding leaves a gap above GapTol
)

func (s Status) String() string {
	return [...]string{"optimal", "time_limit", "node_limit", "interrupted", "memory_limit", "precision_limit"}[s]
}

// Progress is the state of a search at one moment. Its bound is proved.
type Progress struct {
	Point, Points              int // the zero-based point of a grid, and their number or Unset
	Seconds                    float64
	Nodes                      int
	Objective, LowerBound, Gap float64
	// SecondsLeft is a rough estimate of what the proof still needs, or NaN while there is none.
	SecondsLeft float64
}

// Result is a model and the proof of its quality.
type Result struct {
	// Support lists the columns with nonzero coefficients in rising order. Coef holds those
	// coefficients and, like Intercept, is in the user's units. With Criterion, NBest, ColumnGroups, Hierarchy
	// or PenaltyFactor, Support lists all usable columns of the chosen set, and a coefficient may be zero.
	Support   []int
	Coef      []float64
	Intercept float64
	// SelectedGroups lists labels of ColumnGroups, as they first appear in Support.
	SelectedGroups []int
	// Size is the model's as K counts, and Coefficients as criteria do, without the intercept.
	Size, Coefficients int

	// Rank is the place in a list of the NBest, from 1, and Distance the excess of Objective over the first's.
	// AkaikeWeight is the model's share of the list's, or NaN without a criterion.
	Rank                   int
	Distance, AkaikeWeight float64

	// Objective and LowerBound belong to the standardised problem. With a criterion they are in its units,
	// and Gap is their plain difference. In a list, LowerBound bounds the Rank-th best objective.
	Objective, LowerBound, Gap float64
	Status                     Status
	// Separated reports that the columns separate some rows from the others, so that no coefficients are best.
	Separated bool
	// AtBound reports that a coefficient sits on BigM.
	AtBound bool
	// Note is advice for the user where the proof is out of reach, else empty.
	Note string
	// CheckpointWarning tells of writes to Options.Checkpoint that failed, else is empty.
	CheckpointWarning string

	Family                 Family
	Lambda0, Lambda2, BigM float64
	K                      int // or Unset
	Criterion              Criterion
	CriterionPrice         float64 // of a coefficient

	// RSS and TSS are the weighted residual and total sums of squares in the user's units. TSS is
	// taken about the mean where there is an intercept. Observations is the sum of the weights.
	// In another family than Gaussian, they and UnshrunkenRSS are deviances, TSS that of the empty model.
	RSS, TSS, Observations float64
	Columns                int
	HasIntercept           bool
	// Rows counts the rows of positive weight. WholeWeights reports that the weights could be counts.
	Rows         int
	WholeWeights bool
	// UnshrunkenRSS belongs to the fit on Support with no ridge and no BigM.
	UnshrunkenRSS float64
	// FullRSS belongs to the plain least-squares fit on all columns that are not excluded, of which
	// FullRank are independent. It is NaN where they leave no residual, and may be beyond 160 columns
	// unless Lambda2 is zero.
	FullRSS  float64
	FullRank int

	Nodes   int
	Depth   int // of the deepest node
	Seconds float64
	// History holds a bounded number of moments, the last of them the end.
	History []Progress
}
