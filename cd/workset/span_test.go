package workset

import (
	"math/rand/v2"
	"slices"
	"testing"

	"l0bnb/core/design"
)

// The slots of relatives.
const (
	celsius = iota
	other
	fahrenheit
	sum // of the first two
	dummy
	complement
	sevenDigits // and the next two are celsius with noise
	twelveDigits
	threeDigits
	relativeCount
)

func relatives(t *testing.T) *Set {
	t.Helper()
	const n = 50
	rng, data := rand.New(rand.NewPCG(5, 6)), make([]float64, n*relativeCount)
	for row := range n {
		a, b, noise, coin := rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64(), float64(rng.IntN(2))
		for col, value := range [relativeCount]float64{a, b, 1.8*a + 32, a + b, coin, 1 - coin, a + 1e-7*noise, a + 1e-12*noise, a + 1e-3*noise} {
			data[col*n+row] = value
		}
	}
	set := emptySet(t, data, n, design.Settings{Centre: true, Normalize: true})
	if err := set.Fill(); err != nil {
		t.Fatal(err)
	}
	return set
}

func TestBasisLeavesOutOnlyWhatTheDataShowsDependent(t *testing.T) {
	spanner := NewSpanner(relatives(t), 0)
	for name, c := range map[string]struct{ slots, basis []int32 }{
		"other units":   {[]int32{celsius, fahrenheit, other}, []int32{celsius, other}},
		"a sum":         {[]int32{sum, other, celsius}, []int32{sum, other}},
		"all dummies":   {[]int32{dummy, celsius, complement}, []int32{dummy, celsius}},
		"three digits":  {[]int32{celsius, threeDigits}, []int32{celsius, threeDigits}},
		"seven digits":  {[]int32{celsius, sevenDigits}, nil},
		"twelve digits": {[]int32{other, celsius, twelveDigits}, nil},
	} {
		if basis, ok, err := spanner.Basis(c.slots); err != nil || ok != (c.basis != nil) || !slices.Equal(basis, c.basis) {
			t.Errorf("%s: %v, %v, %v", name, basis, ok, err)
		}
	}
}

// Two columns with the correlation c have the least eigenvalue 1 − c, less any shift that they share.
func TestLeastEigenvalueIsALowerBound(t *testing.T) {
	set := relatives(t)
	spanner := NewSpanner(set, 0)
	least := func(slots ...int32) float64 {
		value, err := spanner.LeastEigenvalue(slots)
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	exact := 1 - set.Row(celsius)[threeDigits]
	if value := least(celsius, threeDigits); !(value > 0 && value <= exact) {
		t.Errorf("%v, and the eigenvalue is %v", value, exact)
	}
	if value := least(celsius, sevenDigits); value != 0 {
		t.Errorf("%v for columns that inner products cannot tell apart", value)
	}
	set.At(celsius).Shift, set.At(threeDigits).Shift = exact, exact
	spanner.Forget()
	if value := least(celsius, threeDigits); value != 0 {
		t.Errorf("%v after a shift by the whole eigenvalue", value)
	}
}
