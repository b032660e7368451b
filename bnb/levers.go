package bnb

import (
	"slices"

	"l0bnb/cd"
)

// A lever is a part of the method that only adds speed. Tests and benchmarks turn each one off.
type lever string

const (
	screening   lever = "screening"   // skipping columns far from the threshold, unread
	sketch      lever = "sketch"      // scanning X in int16, and with it screening
	batching    lever = "batching"    // verifying many leaves in one pass over X
	newton      lever = "newton"      // Newton steps on the active set
	fixing      lever = "fixing"      // settling columns for a subtree from one dual bound
	enumeration lever = "enumeration" // trying every subset where few columns can be added
	diagonal    lever = "diagonal"    // moving curvature from XᵀX into the ridge
	localSearch lever = "localsearch" // ℓ0 descent and swaps
)

// tuning is what tests and benchmarks can change. Its zero value is the product.
type tuning struct {
	off []lever
	// tiny makes the working set grow by one column for each failed claim, and never fills it.
	tiny bool
	// capacity, if positive, is the most columns that the working set holds.
	capacity int
	// eager uses at once what is otherwise kept for large trees.
	eager bool
	// audit hears of every part of the tree that is closed, perhaps on several goroutines at once.
	audit func(*cd.WorkingSet, closure)
}

func (t *tuning) on(l lever) bool { return !slices.Contains(t.off, l) }
