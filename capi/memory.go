package main

// #include "report.h"
import "C"

import "l0bnb/core/memory"

//export goMemoryAvailable
func goMemoryAvailable(bytes *C.int64_t, failure *C.l0bnb_error) C.int {
	return guard(failure, func() error {
		put(bytes, int(memory.Available()))
		return nil
	})
}
