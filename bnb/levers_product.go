//go:build !levers

package bnb

func leversOff() []lever { return nil }
