//go:build !levers

package lever

// Disabled returns the levers that this build leaves off.
func Disabled() []Lever { return nil }
