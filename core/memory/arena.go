// Package memory gives a solve its large buffers. Running out of Go's heap kills the host process,
// so they are mapped directly, where failure is an error, and returned as soon as the solve ends.
package memory

import (
	"errors"
	"fmt"
	"sync"
	"unsafe"

	"l0bnb/core/fault"
)

const smallest = 1 << 17 // bytes; less than this comes from Go's heap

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

// Make returns count zeros, or a fault.OutOfMemory error.
func Make[T Number](a *Arena, count int) ([]T, error) {
	size := int64(count) * int64(unsafe.Sizeof(T(0)))
	if size < smallest {
		return make([]T, count), nil
	}
	start, err := a.claim(size)
	if err != nil {
		return nil, err
	}
	return unsafe.Slice((*T)(start), count), nil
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
func Scratch[T Number](a *Arena, buffer *[]T, count int) (values []T, err error) {
	if len(*buffer) < count {
		size := max(count, len(*buffer)*3/2)
		Free(a, *buffer)
		if *buffer, err = Make[T](a, size); err != nil {
			return nil, err
		}
	}
	return (*buffer)[:count], nil
}

// Small is Scratch on Go's heap, for the few megabytes that the budget sets aside for each thread.
func Small[T any](buffer *[]T, count int) []T {
	if cap(*buffer) < count {
		*buffer = make([]T, max(count, cap(*buffer)*5/4))
	}
	*buffer = (*buffer)[:count]
	return *buffer
}

// Room returns the bytes that the limit still allows.
func (a *Arena) Room() int64 {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	return a.Limit - a.used
}

func (a *Arena) claim(size int64) (unsafe.Pointer, error) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	if a.used+size > a.Limit {
		return nil, Shortage(a.used+size, a.Limit)
	}
	pages, start, err := mapPages(int(size))
	if err != nil {
		return nil, fault.New(fault.OutOfMemory, "out of memory: the system refused a further %s (%v)", Text(size), err)
	}
	if a.mapped == nil {
		a.mapped = map[unsafe.Pointer]mapping{}
	}
	a.mapped[start] = mapping{pages, size}
	a.used += size
	return start, nil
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

// IsShortage reports that err is a lack of memory.
func IsShortage(err error) bool {
	var failure *fault.Error
	return errors.As(err, &failure) && failure.Kind == fault.OutOfMemory
}

// Text writes a size in bytes for people.
func Text(bytes int64) string {
	if bytes >= 1e9 {
		return fmt.Sprintf("%.1f GB", float64(bytes)/1e9)
	}
	return fmt.Sprintf("%.1f MB", float64(bytes)/1e6)
}
