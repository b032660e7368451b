package main

// #include "bridge.h"
import "C"

import (
	"math"
	"os"
	"strconv"
	"strings"

	"golang.org/x/sys/unix"

	"l0bnb/core/fault"
)

// reserve refuses an allocation that cannot fit, since Go ends the process where one fails.
func reserve(what string, bytes int64) error {
	const notWorthAsking = 4 << 20
	if bytes < notWorthAsking {
		return nil
	}
	if available := availableMemory(); bytes > available {
		return fault.New(fault.OutOfMemory, "%s needs %d bytes of memory, and the limit is the %d that are available", what, bytes, available)
	}
	return nil
}

// availableMemory returns the least that the machine, the container and the address space limit leave.
func availableMemory() int64 {
	available := int64(math.MaxInt64)
	if kilobytes, ok := readNumber("/proc/meminfo", "MemAvailable:"); ok {
		available = kilobytes << 10
	}
	if limit, ok := readNumber("/sys/fs/cgroup/memory.max", ""); ok {
		used, _ := readNumber("/sys/fs/cgroup/memory.stat", "anon ")
		available = min(available, limit-used)
	}
	var space unix.Rlimit
	if unix.Getrlimit(unix.RLIMIT_AS, &space) == nil && space.Cur < math.MaxInt64 {
		kilobytes, _ := readNumber("/proc/self/status", "VmSize:")
		available = min(available, int64(space.Cur)-kilobytes<<10)
	}
	return max(available, 0)
}

func readNumber(path, label string) (int64, bool) {
	content, _ := os.ReadFile(path)
	_, rest, _ := strings.Cut(string(content), label)
	for word := range strings.FieldsSeq(rest) {
		number, err := strconv.ParseInt(word, 10, 64)
		return number, err == nil
	}
	return 0, false
}

//export goMemoryAvailable
func goMemoryAvailable(bytes *C.int64_t, failure *C.l0bnb_error) C.int {
	return guard(failure, func() error {
		put(bytes, int(availableMemory()))
		return nil
	})
}
