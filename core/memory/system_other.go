//go:build !linux && !darwin && !windows

package memory

import (
	"math"
	"unsafe"
)

func mapPages(size int) (pages []byte, start unsafe.Pointer, err error) {
	pages = make([]byte, size)
	return pages, unsafe.Pointer(&pages[0]), nil
}

func unmap([]byte) {}

// Available returns the bytes that this process can still take, which this system does not tell us.
func Available() int64 { return math.MaxInt64 }

// AddressRoom reports no limit.
func AddressRoom() (bytes int64, isLimited bool) { return 0, false }
