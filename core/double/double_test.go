package double

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"l0bnb/core/rounding"
)

func fresh() *big.Float { return new(big.Float).SetPrec(400) }

func exact(x Float) *big.Float { return fresh().Add(big.NewFloat(x.Hi), big.NewFloat(x.Lo)) }

func TestArithmeticAgreesWithBigFloats(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	draw := func() Float {
		x := math.Ldexp(rng.NormFloat64(), rng.IntN(80)-40)
		return Sum(x, x*0x1p-53*rng.NormFloat64())
	}
	for trial := range 20_000 {
		x, y, z := draw(), draw(), draw()
		if trial%2 == 0 { // the sum cancels
			y = Sum(-x.Hi, x.Hi*0x1p-50*rng.NormFloat64())
		}
		check := func(name string, got Float, want *big.Float, scale float64) {
			size, _ := want.Float64()
			if off, _ := fresh().Sub(exact(got), want).Float64(); !(math.Abs(off) <= rounding.DoubleEpsilon*max(scale, math.Abs(size))) {
				t.Fatalf("%s of %v and %v is off by %g", name, x, y, off)
			}
		}
		product := fresh().Mul(exact(x), exact(y))
		check("sum", x.Add(y), fresh().Add(exact(x), exact(y)), 0)
		check("product", x.Mul(y), product, 0)
		check("quotient", x.Div(y), fresh().Quo(exact(x), exact(y)), 0)
		check("root", x.Mul(x).Sqrt(), fresh().Abs(exact(x)), 0)
		fused, terms, dst := fresh().Add(product, exact(z)), math.Abs(x.Hi*y.Hi)+math.Abs(z.Hi), []Float{z}
		check("dot", Dot([]Float{z, x}, []Float{Of(1), y}), fused, terms)
		Axpy(dst, x, []Float{y})
		check("axpy", dst[0], fused, terms)
	}
}

// On arm64 the compiler would fuse the caller's product with each use of it.
func TestASumIsExactWhenItsTermIsAProduct(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 1000 {
		x, y, z := rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64()
		product := fresh().SetPrec(53).Mul(big.NewFloat(x), big.NewFloat(y))
		if got, want := exact(Sum(x*y, z)), fresh().Add(product, big.NewFloat(z)); got.Cmp(want) != 0 {
			t.Fatalf("%v·%v + %v is %v, not %v", x, y, z, got, want)
		}
	}
}
