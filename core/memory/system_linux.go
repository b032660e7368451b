package memory

import (
	"math"
	"strconv"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 1 << 21

// mapPages maps size bytes, in huge pages where they are worth it: faulting in small ones costs
// more than the work done on them.
func mapPages(size int) (pages []byte, start unsafe.Pointer, err error) {
	huge := size >= hugePage/4
	if huge {
		size = (size+hugePage-1)&^(hugePage-1) + hugePage
	}
	if int64(size) > roomUnderLimits() { // other solves, or the host, have taken what the budget counted on
		return nil, nil, unix.ENOMEM
	}
	pages, err = unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANONYMOUS)
	if err != nil {
		return nil, nil, err
	}
	skip := 0
	if huge {
		_ = unix.Madvise(pages, unix.MADV_HUGEPAGE) // only advice
		skip = int(-uintptr(unsafe.Pointer(&pages[0])) % hugePage)
	}
	return pages, unsafe.Pointer(&pages[skip]), nil
}

func unmap(pages []byte) { _ = unix.Munmap(pages) } // cannot fail on a whole mapping

// Available returns the bytes that this process can still take: the least that the machine, its
// control groups and its resource limits leave.
func Available() int64 {
	room := int64(math.MaxInt64)
	if kilobytes, ok := number("/proc/meminfo", "MemAvailable:"); ok {
		room = kilobytes << 10
	}
	return max(min(room, roomInGroups(ownGroups()), roomUnderLimits()), 0)
}

// roomUnderLimits is what `ulimit -v` and `ulimit -d` leave once Go's runtime, which dies of a
// refusal, has room to grow.
func roomUnderLimits() int64 {
	const (
		spareAddresses = 128 << 20 // an arena of Go's heap, and one of malloc's for a new thread
		spareData      = 16 << 20
	)
	room := int64(math.MaxInt64)
	if left, isLimited := AddressRoom(); isLimited {
		room = left - spareAddresses
	}
	if left, isLimited := roomUnder(unix.RLIMIT_DATA, "VmData:"); isLimited {
		room = min(room, left-spareData)
	}
	return room
}

// AddressRoom returns the address space that `ulimit -v` leaves, if it is set.
func AddressRoom() (bytes int64, isLimited bool) { return roomUnder(unix.RLIMIT_AS, "VmSize:") }

func roomUnder(resource int, usageLabel string) (bytes int64, isLimited bool) {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil || limit.Cur >= math.MaxInt64 {
		return 0, false
	}
	kilobytes, _ := number("/proc/self/status", usageLabel)
	return int64(limit.Cur) - kilobytes<<10, true
}

// number returns the whole number that follows label in a file.
func number(file, label string) (int64, bool) {
	_, rest, _ := strings.Cut(readText(file), label)
	for field := range strings.FieldsSeq(rest) {
		value, err := strconv.ParseInt(field, 10, 64)
		return value, err == nil
	}
	return 0, false
}
