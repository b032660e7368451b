//go:build linux || darwin || windows

package memory

import "testing"

func TestTheSystemTellsWhatMemoryIsAvailable(t *testing.T) {
	if bytes := Available(); bytes < 100<<20 || bytes > 1<<46 {
		t.Errorf("%d bytes are available", bytes)
	}
	if err := Reserve("a petabyte", 1<<50); !IsShortage(err) {
		t.Error(err)
	}
}
