package memory

import (
	"math"
	"testing"

	"golang.org/x/sys/windows"
)

func TestTheTighterLimitOfAJobSetsTheRoom(t *testing.T) {
	const process, whole = windows.JOB_OBJECT_LIMIT_PROCESS_MEMORY, windows.JOB_OBJECT_LIMIT_JOB_MEMORY
	for flags, want := range map[uint32]int64{0: math.MaxInt64, process: 368 << 20, whole: 768 << 20, process | whole: 368 << 20} {
		job := windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION{ProcessMemoryLimit: 500 << 20, JobMemoryLimit: 900 << 20}
		job.BasicLimitInformation.LimitFlags = flags
		if room := roomInJob(&job, 100<<20); room != want {
			t.Errorf("with the flags %#x the room is %d, not %d", flags, room, want)
		}
	}
}

func TestABufferCountsAsCommitted(t *testing.T) {
	const size = 200 << 20
	before, a := ownCommitment(), &Arena{Limit: size}
	defer a.Release()
	buffer, err := Make[float64](a, size/8)
	for i := 0; i < len(buffer); i += 512 { // Wine counts only what was touched
		buffer[i] = 1
	}
	if grown := ownCommitment() - before; err != nil || grown < size*9/10 || grown > 2*size {
		t.Errorf("the commitment grew by %d: %v", grown, err)
	}
}
