package memory

import (
	"math"
	"unsafe"

	"golang.org/x/sys/unix"
)

func mapPages(size int) (pages []byte, start unsafe.Pointer, err error) {
	pages, err = unix.Mmap(-1, 0, size, unix.PROT_READ|unix.PROT_WRITE, unix.MAP_PRIVATE|unix.MAP_ANON)
	return pages, unsafe.Pointer(unsafe.SliceData(pages)), err
}

func unmap(pages []byte) { _ = unix.Munmap(pages) } // cannot fail on a whole mapping

// Available returns the bytes that this process can still take. macOS keeps few pages free and compresses
// the rest at need, so this is the share that the kernel calls available, which memory_pressure prints.
func Available() int64 {
	total, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return math.MaxInt64
	}
	if percent, err := unix.SysctlUint32("kern.memorystatus_level"); err == nil && percent > 0 && percent <= 100 {
		return int64(total / 100 * uint64(percent))
	}
	return int64(total)
}

// AddressRoom reports no limit.
func AddressRoom() (bytes int64, isLimited bool) { return 0, false }
