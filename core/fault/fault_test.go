package fault

import (
	"errors"
	"strings"
	"testing"
)

func TestOnlyPositionsAndColumnsCountFromTheOrigin(t *testing.T) {
	err := New(BadInput, "row %v of %d, %v and %v", Position(4), 10, Column{Index: 0}, Column{Index: 2, Name: `5% "fat"`})
	fromOne := `row 5 of 10, column 1 and column 3 ("5% \"fat\"")`
	fromZero := `row 4 of 10, column 0 and column 2 ("5% \"fat\"")`
	if got := err.Text(1); got != fromOne {
		t.Errorf("from 1: %s", got)
	}
	if got := err.Error(); got != fromZero {
		t.Errorf("from 0, after counting from 1: %s", got)
	}
}

func TestInvalidBlamesTheInput(t *testing.T) {
	var err *Error
	if !errors.As(Invalid("k is %d", -1), &err) || err.Kind != BadInput || err.Error() != "k is -1" {
		t.Errorf("got %#v", err)
	}
}

func TestAPanicWithAnErrorOfOursKeepsIt(t *testing.T) {
	want := New(OutOfMemory, "no room")
	if got := FromPanic(want); got != want {
		t.Errorf("got %#v", got)
	}
}

func TestAnyOtherPanicIsABugThatKeepsItsText(t *testing.T) {
	for _, recovered := range []any{"100%d wrong", errors.New("100%d wrong")} {
		if err := FromPanic(recovered); err.Kind != Bug || !strings.HasSuffix(err.Error(), ": 100%d wrong") {
			t.Errorf("kind %v: %v", err.Kind, err)
		}
	}
}
