package main

// #include "report.h"
import "C"

import (
	"maps"
	"slices"
	"sync"

	"l0bnb/bnb"
	"l0bnb/core/fault"
)

type optionsHandle struct {
	mutex    sync.Mutex
	settings map[string]setting
}

func (*optionsHandle) kind() string { return "options" }

func (*optionsHandle) close() {}

// apply starts with the origin, which the others may read, and goes on in a fixed order, so that
// the same options always give the same error.
func (o *optionsHandle) apply(r *request) error {
	o.mutex.Lock()
	defer o.mutex.Unlock()
	for _, name := range append([]string{originOption}, slices.Sorted(maps.Keys(o.settings))...) {
		if set, ok := o.settings[name]; ok {
			if err := set(r); err != nil {
				return err
			}
		}
	}
	if o.settings["max_nonzeros"] == nil {
		r.MaxNonzeros = r.grid.DefaultMaxNonzeros(r.x, r.SampleWeight, r.WeightsAreCounts)
	} else if r.Criterion != bnb.NoCriterion {
		return fault.Invalid("max_nonzeros does not apply to a criterion: use k to cap its size")
	}
	return nil
}

// setOption is the body of every setter. read copies the caller's values.
func setOption(failure *C.l0bnb_error, id C.uintptr_t, characters *C.char, read func(name string, into *values) error) C.int {
	return with(failure, id, func(o *optionsHandle) error {
		parse, name, err := namedEntry(optionTable, "option", characters)
		if err != nil {
			if advice := C.l0bnb_option_advice(characters); advice != nil {
				return fault.Invalid("unknown option %q: %s", name, C.GoString(advice))
			}
			return err
		}
		var given values
		if err := read(name, &given); err != nil {
			return err
		}
		set, err := parse(name, given)
		if err != nil {
			return err
		}
		o.mutex.Lock()
		defer o.mutex.Unlock()
		o.settings[name] = set
		return nil
	})
}

//export goOptionsNew
func goOptionsNew(out *C.uintptr_t, failure *C.l0bnb_error) C.int {
	return create(failure, out, func() (object, error) { return &optionsHandle{settings: map[string]setting{}}, nil })
}

//export goOptionsSetDoubles
func goOptionsSetDoubles(id C.uintptr_t, name *C.char, first *C.double, count C.int64_t, failure *C.l0bnb_error) C.int {
	return setOption(failure, id, name, func(name string, into *values) (err error) {
		into.doubles, err = clone(name, doubles(first), count)
		return err
	})
}

//export goOptionsSetInts
func goOptionsSetInts(id C.uintptr_t, name *C.char, first *C.int64_t, count C.int64_t, failure *C.l0bnb_error) C.int {
	return setOption(failure, id, name, func(name string, into *values) (err error) {
		into.ints, err = clone(name, ints(first), count)
		return err
	})
}

//export goOptionsSetStrings
func goOptionsSetStrings(id C.uintptr_t, name *C.char, first **C.char, count C.int64_t, failure *C.l0bnb_error) C.int {
	return setOption(failure, id, name, func(name string, into *values) (err error) {
		into.strings, err = texts(name, first, count)
		return err
	})
}

//export goOptionsFree
func goOptionsFree(id C.uintptr_t, failure *C.l0bnb_error) C.int {
	return free[*optionsHandle](failure, id)
}
