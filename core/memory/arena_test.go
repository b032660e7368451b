package memory

import (
	"math"
	"strings"
	"testing"
)

func refusal(a *Arena, count int) error {
	_, err := Make[float64](a, count)
	return err
}

func TestArenaStaysWithinItsLimit(t *testing.T) {
	a := &Arena{Limit: 10e6}
	defer a.Release()
	first, _ := Make[float64](a, 1e6)
	first[len(first)-1] = 1
	if err := refusal(a, 1e6); !IsShortage(err) || !strings.Contains(err.Error(), "16.0 MB") {
		t.Errorf("beyond the limit: %v", err)
	}
	Free(a, first)
	if err := refusal(a, 1e6); err != nil {
		t.Errorf("after freeing: %v", err)
	}
}

func TestMemoryThatTheSystemRefusesIsAnError(t *testing.T) {
	if err := refusal(&Arena{Limit: math.MaxInt64}, 1<<55); !IsShortage(err) {
		t.Error(err)
	}
}
