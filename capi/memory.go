package main

// #include "bridge.h"
import "C"

import (
	"l0bnb/core/fault"
	"l0bnb/core/memory"
)

// reserve refuses an allocation that cannot fit, since Go ends the process where one fails.
func reserve(what string, bytes int64) error {
	const notWorthAsking = 4 << 20
	if bytes < notWorthAsking {
		return nil
	}
	if available := memory.Available(); bytes > available {
		return fault.New(fault.OutOfMemory, "%s needs %s of memory, and the limit is %s",
			what, memory.Text(bytes), memory.Text(available))
	}
	return nil
}

//export goMemoryAvailable
func goMemoryAvailable(bytes *C.int64_t, failure *C.l0bnb_error) C.int {
	return guard(failure, func() error {
		put(bytes, int(memory.Available()))
		return nil
	})
}
