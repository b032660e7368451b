package memory

import (
	"math"
	"os"
	"path"
	"strconv"
	"strings"
	"unsafe"

	"golang.org/x/sys/unix"
)

// mapPages maps size bytes, in huge pages where they are worth it: faulting in small ones costs
// more than the work done on them.
func mapPages(size int) (pages []byte, start unsafe.Pointer, err error) {
	huge := size >= hugePage/4
	if huge {
		size = (size+hugePage-1)&^(hugePage-1) + hugePage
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
// control group and its resource limits leave.
func Available() int64 {
	room := int64(math.MaxInt64)
	if kilobytes, ok := number("/proc/meminfo", "MemAvailable:"); ok {
		room = kilobytes << 10
	}
	room = min(room, roomInGroup("/sys/fs/cgroup", "memory.max", "memory.current", "inactive_file"),
		roomInGroup("/sys/fs/cgroup/memory", "memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"))
	for resource, label := range map[int]string{unix.RLIMIT_AS: "VmSize:", unix.RLIMIT_DATA: "VmData:"} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) == nil && limit.Cur < math.MaxInt64 {
			kilobytes, _ := number("/proc/self/status", label)
			room = min(room, int64(limit.Cur)-kilobytes<<10)
		}
	}
	return max(room, 0)
}

// roomInGroup reads the limit of a container's control group. File cache can be reclaimed.
func roomInGroup(folder, limitFile, usageFile, cacheLabel string) int64 {
	limit, ok := number(path.Join(folder, limitFile), "")
	if !ok || limit > 1<<60 {
		return math.MaxInt64
	}
	usage, _ := number(path.Join(folder, usageFile), "")
	cache, _ := number(path.Join(folder, "memory.stat"), "\n"+cacheLabel)
	return limit - usage + cache
}

// number returns the whole number that follows label in a file.
func number(file, label string) (int64, bool) {
	content, err := os.ReadFile(file)
	if err != nil {
		return 0, false
	}
	_, rest, _ := strings.Cut(string(content), label)
	for field := range strings.FieldsSeq(rest) {
		value, err := strconv.ParseInt(field, 10, 64)
		return value, err == nil
	}
	return 0, false
}
