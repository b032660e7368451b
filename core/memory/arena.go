// Package memory gives a solve its large buffers. Running out of Go's heap kills the host process,
// so they are mapped directly, where failure is an error, and returned as soon as the solve ends.
package memory

import (
	"fmt"
	"sync"
	"unsafe"

	"l0bnb/core/fault"
)

const (
	smallest = 1 << 17 // bytes; less than this comes from Go's heap
	hugePage = 1 << 21
)

// Number is an element type that holds no pointer.
type Number interface {
	int16 | int32 | float32 | float64
}

// Arena owns buffers of at most Limit bytes in all. It may be used from several goroutines.
type Arena struct {
	Limit int64

	mutex  sync.Mutex
	used   int64
	mapped map[unsafe.Pointer]mapping
}

type mapping struct {
	pages []byte
	size  int64
}

// Make returns count zeros. It panics with a fault.OutOfMemory error if they cannot be had.
func Make[T Number](a *Arena, count int) []T {
	size := int64(count) * int64(unsafe.Sizeof(T(0)))
	if size < smallest {
		return make([]T, count)
	}
	return unsafe.Slice((*T)(a.claim(size)), count)
}

// Free returns a buffer from Make before the arena's end.
func Free[T Number](a *Arena, buffer []T) {
	start := unsafe.Pointer(unsafe.SliceData(buffer))
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if m, ok := a.mapped[start]; ok {
		delete(a.mapped, start)
		a.used -= m.size
		unmap(m.pages)
	}
}

// Scratch returns count values of any content, reusing *buffer where it has the room.
func Scratch[T Number](a *Arena, buffer *[]T, count int) []T {
	if len(*buffer) < count {
		size := max(count, len(*buffer)*3/2)
		Free(a, *buffer)
		*buffer = nil // Make may panic
		*buffer = Make[T](a, size)
	}
	return (*buffer)[:count]
}

func (a *Arena) claim(size int64) unsafe.Pointer {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if a.used+size > a.Limit {
		panic(Shortage(a.used+size, a.Limit))
	}
	pages, start, err := mapPages(int(size))
	if err != nil {
		panic(fault.New(fault.OutOfMemory, "out of memory: the system refused a further %s (%v)", Text(size), err))
	}
	if a.mapped == nil {
		a.mapped = map[unsafe.Pointer]mapping{}
	}
	a.mapped[start] = mapping{pages, size}
	a.used += size
	return start
}

// Release frees every buffer. None may be used afterwards.
func (a *Arena) Release() {
	for _, m := range a.mapped {
		unmap(m.pages)
	}
	a.mapped, a.used = nil, 0
}

// Shortage returns the error for a need beyond the limit.
func Shortage(need, limit int64) *fault.Error {
	return fault.New(fault.OutOfMemory, "this problem needs %s of memory beside its data, and the limit is %s",
		Text(need), Text(limit))
}

// Text writes a size in bytes for people.
func Text(bytes int64) string {
	if bytes >= 1e9 {
		return fmt.Sprintf("%.1f GB", float64(bytes)/1e9)
	}
	return fmt.Sprintf("%.1f MB", float64(bytes)/1e6)
}
