package kernel

import (
	"os"
	"runtime/debug"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

// fenced returns slices that end, or else start, at a page that may not be touched.
func fenced[T any](t *testing.T, atEnd bool) func(int) []T {
	const room = 1 << 16
	page := os.Getpagesize()
	return func(n int) []T {
		memory, err := unix.Mmap(-1, 0, room+2*page, unix.PROT_NONE, unix.MAP_ANON|unix.MAP_PRIVATE)
		if err != nil {
			t.Fatal(err)
		}
		t.Cleanup(func() { _ = unix.Munmap(memory) })
		if err := unix.Mprotect(memory[page:page+room], unix.PROT_READ|unix.PROT_WRITE); err != nil {
			t.Fatal(err)
		}
		values := unsafe.Slice((*T)(unsafe.Pointer(&memory[page])), room/unsafe.Sizeof(*new(T)))
		if atEnd {
			return values[len(values)-n:]
		}
		return values[:n]
	}
}

// Guards cannot show a stray read whose value is thrown away. A protected page does.
func TestKernelsTouchNothingOutsideTheirSlices(t *testing.T) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true))
	for _, atEnd := range []bool{true, false} {
		for n := 1; n <= 36; n++ {
			calls := callAll(n, fenced[float64](t, atEnd), fenced[float32](t, atEnd),
				fenced[int32](t, atEnd), fenced[int16](t, atEnd))
			for name, call := range calls {
				if panics(call) {
					t.Errorf("%s faulted at order %d", name, n)
				}
			}
		}
	}
}
