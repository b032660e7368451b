// Package lever names the parts of the method that only add speed, so that tests and benchmarks can
// turn each one off or force it on. It touches nothing.
package lever

import "slices"

// Lever is one such part.
type Lever string

// The levers.
const (
	Screening   Lever = "screening"   // skipping columns far from the threshold, unread
	Sketch      Lever = "sketch"      // scanning X in int16, and with it screening
	Batching    Lever = "batching"    // verifying many leaves in one pass over X
	Newton      Lever = "newton"      // Newton steps on the active set
	Fixing      Lever = "fixing"      // settling columns for a subtree from one dual bound
	Enumeration Lever = "enumeration" // trying every subset where few columns can be added
	Sweep       Lever = "sweep"       // screening the subsets of thousands of columns
	Coherence   Lever = "coherence"   // the curvature that nearly orthogonal columns give to sparse models
	Diagonal    Lever = "diagonal"    // moving curvature from XᵀX into the ridge
	LocalSearch Lever = "localsearch" // ℓ0 descent and swaps
)

// Tuning is what tests and benchmarks can change. Its zero value is the product.
type Tuning struct {
	Off []Lever
	// Tiny makes the working set grow by one column for each failed claim, and never fills it.
	Tiny bool
	// Capacity, if positive, is the most columns that the working set holds.
	Capacity int
	// Eager uses at once what is otherwise kept for large trees.
	Eager bool
	// Sharing lends the nodes of even the smallest tree to a cluster, a few at a time.
	Sharing bool
}

// On reports that a lever may be used.
func (t *Tuning) On(l Lever) bool { return !slices.Contains(t.Off, l) }
