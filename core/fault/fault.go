// Package fault holds the errors that users read.
package fault

import (
	"fmt"
	"math"
	"slices"
)

// Kind says what went wrong, so that each language can raise its own error class.
type Kind int

// The kinds of error.
const (
	BadInput Kind = iota
	OutOfMemory
	Bug
)

// Position marks a message argument as a zero-based row or column, which R shows one-based.
type Position int

// Column marks a message argument as a column, shown with its name where it has one.
type Column struct {
	Index int
	Name  string
}

// Error is a message whose positions can be counted from 0 or from 1.
type Error struct {
	Kind   Kind
	format string
	args   []any
}

// New returns an error of the given kind. Format Position and Column arguments with %v.
func New(kind Kind, format string, args ...any) *Error {
	return &Error{Kind: kind, format: format, args: args}
}

// Invalid returns an error about the caller's input.
func Invalid(format string, args ...any) error { return New(BadInput, format, args...) }

// FromPanic turns a recovered value into an error. An *Error has come from another goroutine.
func FromPanic(recovered any) *Error {
	if err, ok := recovered.(*Error); ok {
		return err
	}
	return New(Bug, "internal error in l0bnb, please report it: %v", recovered)
}

func (e *Error) Error() string { return e.Text(0) }

// Text returns the message with rows and columns counted from origin.
func (e *Error) Text(origin int) string {
	args := slices.Clone(e.args)
	for i, arg := range args {
		switch at := arg.(type) {
		case Position:
			args[i] = int(at) + origin
		case Column:
			args[i] = fmt.Sprintf("column %d", at.Index+origin)
			if at.Name != "" {
				args[i] = fmt.Sprintf("%s (%q)", args[i], at.Name)
			}
		}
	}
	return fmt.Sprintf(e.format, args...)
}

// NotFinite names a value that is a NaN or an infinity.
func NotFinite(value float64) string {
	if math.IsNaN(value) {
		return "a NaN (missing value)"
	}
	return "an infinity"
}
