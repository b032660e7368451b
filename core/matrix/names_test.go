package matrix

import (
	"strings"
	"testing"

	"l0bnb/core/fault"
)

func called(names ...string) Matrix { return must(WithNames(cells(0, 0, 2, len(names)), names)) }

func TestEveryColumnIsFoundByItsName(t *testing.T) {
	plain := cells(0, 0, 2, 2)
	for _, c := range []struct {
		m      Matrix
		origin int
		names  string
	}{
		{plain, 0, "x0 x1"},
		{plain, 1, "x1 x2"},
		{called("âge", "x0"), 1, "âge x0"},
		{must(NewInteractions(plain)), 1, "x1 x2 x1*x1 x1*x2 x2*x2"},
		{must(NewInteractions(called("a", "b", "c"))), 0, "a b c a*a a*b a*c b*b b*c c*c"},
		{must(NewInteractions(called("a*b", "c"))), 0, "a*b c a*b*a*b a*b*c c*c"},
	} {
		for col, name := range strings.Fields(c.names) {
			if got := Name(c.m, col, c.origin); got != name {
				t.Errorf("column %d is called %q, want %q", col, got, name)
			}
			if got, err := Find(c.m, name, c.origin); got != col || err != nil {
				t.Errorf("Find(%q) = %d, %v, want %d", name, got, err, col)
			}
		}
	}
}

func TestAProductIsFoundWithItsFactorsSwapped(t *testing.T) {
	if got, err := Find(must(NewInteractions(called("a", "b"))), "b*a", 0); got != 3 || err != nil {
		t.Errorf("got %d, %v", got, err)
	}
}

func TestUnknownNamesAreRefused(t *testing.T) {
	for _, name := range []string{"", "x", "1", "x0", "x3", "x01", "x+1", "x-1", "x1*", "x1*x3", "x1*x1*x1"} {
		_, err := Find(must(NewInteractions(cells(0, 0, 2, 2))), name, 1)
		checkError(t, err, "no column named")
	}
	_, err := Find(called("a"), "x0", 0)
	checkError(t, err, `no column named "x0"`)
}

func TestAnUnknownNameIsAnsweredWithOneThatIsSpelledLikeIt(t *testing.T) {
	_, err := Find(called("area", "Floor area"), "floor_area", 0)
	checkError(t, err, `but one named "Floor area"`)
	if _, err = Find(called("area", "%"), "#", 0); err == nil || strings.Contains(err.Error(), "but") {
		t.Errorf("got %v", err)
	}
}

func TestAnAmbiguousNameIsRefusedWithTwoColumnsThatItFits(t *testing.T) {
	_, err := Find(called("a", "b", "a"), "a", 0)
	checkError(t, err, "columns 0 and 2")
	_, err = Find(must(NewInteractions(called("a", "b", "a*b"))), "a*b", 0)
	checkError(t, err, "columns 2 and 4")
}

func TestANameThatDividesTwoWaysIntoOneProductIsNotAmbiguous(t *testing.T) {
	if got, err := Find(must(NewInteractions(called("a*b", "a*b*a*b"))), "a*b*a*b*a*b", 0); got != 3 || err != nil {
		t.Errorf("got %d, %v", got, err)
	}
}

func TestNamesLeaveTheValuesAloneAndCanBeReplaced(t *testing.T) {
	plain := cells(0, 0, 5, 2)
	renamed := must(WithNames(must(WithNames(plain, []string{"a", "b"})), []string{"c", "d"}))
	checkReads(t, renamed, 5, 2, cell)
	if Name(renamed, 1, 0) != "d" || Unnamed(renamed) != plain {
		t.Error("the first names were not replaced")
	}
	_, err := WithNames(plain, []string{"a"})
	checkError(t, err, "2 columns but 1 column names")
}

func TestErrorsShowOnlyTheNamesThatTheCallerGave(t *testing.T) {
	plain, labelled := cells(0, 0, 2, 2), called("a", "b")
	for m, name := range map[Matrix]string{plain: "", labelled: "b"} {
		if got := Describe(m, 1); got != (fault.Column{Index: 1, Name: name}) {
			t.Errorf("got %+v, want the name %q", got, name)
		}
	}
	for m, name := range map[Matrix]string{plain: "", labelled: "a*b"} {
		if got := Describe(must(NewInteractions(m)), 3); got != (fault.Column{Index: 3, Name: name}) {
			t.Errorf("got %+v, want the name %q", got, name)
		}
	}
}
