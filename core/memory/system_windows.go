package memory

import (
	"math"
	"unsafe"

	"golang.org/x/sys/windows"
)

// Windows commits memory as it is asked for, and Go's runtime, which dies of a refusal, needs room to grow.
const spareCommit = 32 << 20

func mapPages(size int) (pages []byte, start unsafe.Pointer, err error) {
	address, err := windows.VirtualAlloc(0, uintptr(size), windows.MEM_RESERVE|windows.MEM_COMMIT, windows.PAGE_READWRITE)
	if err != nil {
		return nil, nil, err
	}
	start = unsafe.Add(nil, address)
	pages = unsafe.Slice((*byte)(start), size)
	if !canCommit(spareCommit) { // other solves, or the host, have taken what the budget counted on
		unmap(pages)
		return nil, nil, windows.ERROR_COMMITMENT_LIMIT
	}
	return pages, start, nil
}

func unmap(pages []byte) {
	_ = windows.VirtualFree(uintptr(unsafe.Pointer(&pages[0])), 0, windows.MEM_RELEASE) // cannot fail on a whole mapping
}

func canCommit(size uintptr) bool {
	address, err := windows.VirtualAlloc(0, size, windows.MEM_RESERVE|windows.MEM_COMMIT, windows.PAGE_READWRITE)
	return err == nil && windows.VirtualFree(address, 0, windows.MEM_RELEASE) == nil
}

// Available returns the bytes that this process can still take: the least that the machine's memory, its
// limit on commitments and the process's job leave.
func Available() int64 { return max(min(roomInMachine(), roomInJob(ownJob(), ownCommitment())), 0) }

// AddressRoom reports no limit.
func AddressRoom() (bytes int64, isLimited bool) { return 0, false }

var (
	kernel32             = windows.NewLazySystemDLL("kernel32.dll")
	globalMemoryStatusEx = kernel32.NewProc("GlobalMemoryStatusEx")
	getProcessMemoryInfo = kernel32.NewProc("K32GetProcessMemoryInfo")
	queryJob             = kernel32.NewProc("QueryInformationJobObject")
)

func roomInMachine() int64 {
	var status struct { // MEMORYSTATUSEX
		length, _                        uint32
		_, freePhysical, _, freeToCommit int64
		_                                [3]int64
	}
	status.length = uint32(unsafe.Sizeof(status))
	if ok, _, _ := globalMemoryStatusEx.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return math.MaxInt64
	}
	return min(status.freePhysical, status.freeToCommit-spareCommit)
}

func ownCommitment() int64 {
	var counters struct { // PROCESS_MEMORY_COUNTERS
		length, _    uint32
		_            [6]uintptr
		committed, _ uintptr
	}
	_, _, _ = getProcessMemoryInfo.Call(uintptr(windows.CurrentProcess()), uintptr(unsafe.Pointer(&counters)), unsafe.Sizeof(counters))
	return int64(counters.committed)
}

// Containers and schedulers set their limits on a job. Outside of one, none is set.
func ownJob() *windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION {
	job := new(windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION)
	_, _, _ = queryJob.Call(0, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(job)), unsafe.Sizeof(*job), 0)
	return job
}

// roomInJob cannot see what the job's other processes hold. Should they hold too much, mapPages fails.
func roomInJob(job *windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION, committed int64) int64 {
	room := int64(math.MaxInt64)
	if job.BasicLimitInformation.LimitFlags&windows.JOB_OBJECT_LIMIT_PROCESS_MEMORY != 0 {
		room = int64(job.ProcessMemoryLimit) - committed - spareCommit
	}
	if job.BasicLimitInformation.LimitFlags&windows.JOB_OBJECT_LIMIT_JOB_MEMORY != 0 {
		room = min(room, int64(job.JobMemoryLimit)-committed-spareCommit)
	}
	return room
}
