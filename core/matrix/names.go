package matrix

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"l0bnb/core/fault"
)

type named struct {
	Matrix
	names []string
}

// WithNames gives m a name for each column.
func WithNames(m Matrix, names []string) (Matrix, error) {
	if _, p := m.Dims(); len(names) != p {
		return nil, fault.Invalid("X has %d columns but %d column names", p, len(names))
	}
	return &named{Unnamed(m), names}, nil
}

// Unnamed returns the matrix under any names.
func Unnamed(m Matrix) Matrix {
	if wrapped, ok := m.(*named); ok {
		return wrapped.Matrix
	}
	return m
}

// HasNames reports whether the caller named m's columns, or those that they are products of.
func HasNames(m Matrix) bool {
	if x, ok := m.(*interactions); ok {
		return HasNames(x.base)
	}
	_, ok := m.(*named)
	return ok
}

// Name returns a column's name. Without names it is "x" and the column's number counted from
// origin. A product is "a*b".
func Name(m Matrix, col, origin int) string {
	switch x := m.(type) {
	case *named:
		return x.names[col]
	case *interactions:
		if col < x.m {
			return Name(x.base, col, origin)
		}
		a, b := x.factors(col)
		return Name(x.base, a, origin) + "*" + Name(x.base, b, origin)
	}
	return "x" + strconv.Itoa(col+origin)
}

// Describe returns a column as an argument for an error message.
func Describe(m Matrix, col int) fault.Column {
	if !HasNames(m) {
		return fault.Column{Index: col}
	}
	return fault.Column{Index: col, Name: Name(m, col, 0)}
}

// Find returns the one column that Name calls name. A product's factors may come in either order.
func Find(m Matrix, name string, origin int) (int, error) {
	switch found := findAll(m, name, origin); len(found) {
	case 0:
		if near := spelledLike(m, name); near != "" {
			return 0, fault.Invalid("X has no column named %q, but one named %q", name, near)
		}
		return 0, fault.Invalid("X has no column named %q", name)
	case 1:
		return found[0], nil
	default:
		return 0, fault.Invalid("the name %q is ambiguous: it fits columns %v and %v",
			name, fault.Position(found[0]), fault.Position(found[1]))
	}
}

// spelledLike returns a column's name that differs from name in case, spaces and punctuation alone, or nothing.
func spelledLike(m Matrix, name string) string {
	letters := func(text string) string {
		return strings.Map(func(r rune) rune {
			if unicode.IsLetter(r) || unicode.IsDigit(r) {
				return unicode.ToLower(r)
			}
			return -1
		}, text)
	}
	if x, isNamed := m.(*named); isNamed && letters(name) != "" {
		if at := slices.IndexFunc(x.names, func(other string) bool { return letters(other) == letters(name) }); at >= 0 {
			return x.names[at]
		}
	}
	return ""
}

func findAll(m Matrix, name string, origin int) (found []int) {
	switch x := m.(type) {
	case *named:
		for col, candidate := range x.names {
			if candidate == name {
				found = append(found, col)
			}
		}
	case *interactions:
		found = append(findAll(x.base, name, origin), x.findProducts(name, origin)...)
	default:
		number, err := strconv.Atoi(strings.TrimPrefix(name, "x"))
		col := number - origin
		if _, p := m.Dims(); err == nil && col >= 0 && col < p && Name(m, col, origin) == name {
			found = append(found, col)
		}
	}
	return found
}

// findProducts tries every "*" as the divider, since a factor's own name may hold one.
func (x *interactions) findProducts(name string, origin int) (found []int) {
	for at := range len(name) {
		if name[at] != '*' {
			continue
		}
		for _, a := range findAll(x.base, name[:at], origin) {
			for _, b := range findAll(x.base, name[at+1:], origin) {
				found = append(found, x.firstProduct(min(a, b))+max(a, b)-min(a, b))
			}
		}
	}
	slices.Sort(found)
	return slices.Compact(found)
}
