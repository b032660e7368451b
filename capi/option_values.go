package main

import (
	"math"
	"slices"

	"l0bnb/core/fault"
)

// values is what one setter was given, so at most one list is not empty.
type values struct {
	doubles []float64
	ints    []int
	strings []string
}

// A parser returns the values given for the named option as its type.
type parser[T any] func(name string, given values) ([]T, error)

func convertEach[From, To any](list []From, convert func(From) (To, error)) (converted []To, err error) {
	if len(list) == 0 {
		return nil, nil
	}
	converted = make([]To, len(list))
	for i, value := range list {
		if converted[i], err = convert(value); err != nil {
			return nil, err
		}
	}
	return converted, nil
}

// refine returns a parser that converts each value of another.
func refine[From, To any](parse parser[From], convert func(name string, value From) (To, error)) parser[To] {
	return func(name string, given values) ([]To, error) {
		parsed, err := parse(name, given)
		if err != nil {
			return nil, err
		}
		return convertEach(parsed, func(value From) (To, error) { return convert(name, value) })
	}
}

func numbers(name string, given values) ([]float64, error) {
	switch {
	case len(given.strings) > 0:
		return nil, fault.Invalid("%s takes numbers, but was given the text %q", name, given.strings[0])
	case len(given.ints) > 0:
		return convertEach(given.ints, func(value int) (float64, error) { return float64(value), nil })
	}
	return given.doubles, nil
}

// wholeNumbers takes doubles too. One that is too large, such as infinity, is the largest int.
func wholeNumbers(name string, given values) ([]int, error) {
	if len(given.ints) > 0 {
		return given.ints, nil
	}
	return refine(numbers, func(name string, value float64) (int, error) {
		switch {
		case value != math.Trunc(value):
			return 0, fault.Invalid("%s must be a whole number, but is %v", name, value)
		case value >= math.MaxInt:
			return math.MaxInt, nil
		}
		return int(max(value, math.MinInt)), nil
	})(name, given)
}

// counts refuses negative numbers, since bnb could not tell -1 from bnb.Unset.
var counts = refine(wholeNumbers, func(name string, value int) (int, error) {
	if value < 0 {
		return 0, fault.Invalid("%s must not be negative, but is %d", name, value)
	}
	return value, nil
})

var byteCounts = refine(counts, func(_ string, value int) (int64, error) { return int64(value), nil })

var bits = refine(numbers, func(name string, value float64) (int, error) {
	if value != 0 && value != 1 {
		return 0, fault.Invalid("%s must be 0 or 1, but is %v", name, value)
	}
	return int(value), nil
})

var booleans = refine(bits, func(_ string, bit int) (bool, error) { return bit == 1, nil })

func fileNames(name string, given values) ([]string, error) {
	switch {
	case len(given.doubles)+len(given.ints) > 0:
		return nil, fault.Invalid("%s takes the name of a file, but was given a number", name)
	case slices.Contains(given.strings, ""):
		return nil, fault.Invalid("%s takes the name of a file, but was given an empty one", name)
	}
	return given.strings, nil
}

func oneOf[T any](choices map[string]T) parser[T] {
	return func(name string, given values) ([]T, error) {
		if len(given.doubles)+len(given.ints) > 0 {
			return nil, fault.Invalid("%s takes text, but was given a number", name)
		}
		return convertEach(given.strings, func(choice string) (T, error) { return entry(choices, name, choice) })
	}
}
