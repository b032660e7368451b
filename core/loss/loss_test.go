package loss

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"l0bnb/core/memory"
	"l0bnb/core/rounding"
)

// sample is a loss at a random fit, with each row's linear predictor.
type sample struct {
	Data
	*Loss
	fit, links, residual, curvature []float64
	value                           float64
}

const sampleShift = 0.3

func newLoss(t *testing.T, data Data) *Loss {
	t.Helper()
	arena := &memory.Arena{}
	t.Cleanup(arena.Release)
	l, err := New(data, arena)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func newSample(t *testing.T, seed int) *sample {
	rng := rand.New(rand.NewPCG(uint64(seed), 1))
	s := &sample{Data: Data{Family: Binomial + Family(seed%2), Intercept: seed&2 > 0, Normalize: seed&4 > 0}}
	n := []int{5, 37, 700}[seed%3]
	for row := range n {
		y := float64(row % 2)
		if s.Data.Family == Poisson {
			y *= []float64{0.5, 1, 7, 300}[rng.IntN(4)]
		}
		s.Y, s.Weights, s.Offset = append(s.Y, y), append(s.Weights, math.Exp(rng.NormFloat64())), append(s.Offset, rng.NormFloat64())
	}
	s.Loss, s.residual, s.curvature = newLoss(t, s.Data), make([]float64, n), make([]float64, n)
	for row := range n {
		move := 2 * rng.NormFloat64()
		s.fit, s.links = append(s.fit, move*s.perLink(row)), append(s.links, s.Offset[row]+s.Loss.Intercept+sampleShift+move)
	}
	s.value = s.Evaluate(s.fit, sampleShift, s.residual, s.curvature)
	return s
}

func eachSample(t *testing.T, check func(s *sample)) {
	for seed := range 24 {
		check(newSample(t, seed))
	}
}

// perLink returns the fit that adds 1 to a row's linear predictor.
func (s *sample) perLink(row int) float64 { return s.Scale * math.Sqrt(s.Weights[row]) }

// mean returns the one that a row's residual stands for.
func (s *sample) mean(row int) float64 {
	return s.Y[row] - s.residual[row]*s.perLink(row)/s.Factor/s.Weights[row]
}

func xLogX(x float64) float64 {
	if x == 0 {
		return 0
	}
	return x * math.Log(x)
}

// entropy is the conjugate of the family's cumulant. That of half a row's deviance, at q − y, is entropy(q) − entropy(y).
func entropy(f Family, q float64) float64 {
	if f == Binomial {
		return xLogX(q) + xLogX(1-q)
	}
	return xLogX(q) - q
}

func variance(f Family, mean float64) float64 {
	if f == Binomial {
		return mean * (1 - mean)
	}
	return mean
}

// plane is Fenchel's lower bound on half a row's deviance, for any possible mean q.
func plane(f Family, y, link, q float64) float64 { return (q-y)*link - entropy(f, q) + entropy(f, y) }

func near(got, want, share float64) bool { return math.Abs(got-want) <= share*math.Abs(want) }

func TestTheLossMeetsItsConjugateAtItsResidual(t *testing.T) {
	eachSample(t, func(s *sample) {
		var dual, deviance float64
		for row, link := range s.links {
			dual += s.Factor * s.Weights[row] * plane(s.Data.Family, s.Y[row], link, s.mean(row))
			deviance += s.Weights[row] * s.Data.Family.Deviance(s.Y[row], link)
		}
		if !near(s.value, dual, 1e-12) || !near(s.value, s.Factor*deviance/2, 1e-12) {
			t.Errorf("the loss is %v, its conjugate gives %v and the rows' deviances %v", s.value, dual, s.Factor*deviance/2)
		}
	})
}

// cd/glm/certificate.go moves each mean by up to its variance, and charges (q − μ)²/V for that.
func TestAPlaneLiesBelowTheLossByNoMoreThanTheCertificateCharges(t *testing.T) {
	eachSample(t, func(s *sample) {
		f := s.Data.Family
		for row, link := range s.links {
			mean, half := f.Mean(link), f.Deviance(s.Y[row], link)/2
			spread := s.curvature[row] * math.Pow(s.perLink(row), 2) / s.Factor / s.Weights[row]
			for _, theta := range []float64{-0.999999, -0.5, -0.01, 0.01, 0.5, 0.999999} {
				q, noise := mean+spread*theta, 1e-13*(1+s.Y[row]+mean)*(1+math.Abs(link))
				if gap := half - plane(f, s.Y[row], link, q); !(gap >= -noise && gap <= spread*theta*theta+noise) {
					t.Fatalf("family %d at %v with θ = %v: the gap is %v, and the charge %v", f, link, theta, gap, spread*theta*theta)
				}
			}
		}
	})
}

func TestTheResidualAndTheCurvatureAreDerivatives(t *testing.T) {
	const step = 1e-5
	eachSample(t, func(s *sample) {
		n := len(s.fit)
		direction, spare := make([]float64, n), make([]float64, n)
		for row := range direction {
			direction[row] = s.perLink(row) * math.Copysign(1, s.residual[row])
		}
		along := func(length float64) (value float64, residual []float64) {
			residual = floats.AddScaledTo(make([]float64, n), s.fit, length, direction)
			return s.Evaluate(residual, sampleShift, residual, spare), residual
		}
		ahead, residualAhead := along(step)
		behind, residualBehind := along(-step)
		if slope := (ahead - behind) / (2 * step); !near(-floats.Dot(s.residual, direction), slope, 1e-8) {
			t.Errorf("the residual gives the slope %v, not %v", -floats.Dot(s.residual, direction), slope)
		}
		for row, curvature := range s.curvature {
			want := (residualBehind[row] - residualAhead[row]) / (2 * step * direction[row])
			if math.Abs(curvature-want) > 1e-8*want+1e-9*math.Abs(s.residual[row]/direction[row]) {
				t.Fatalf("row %d has the curvature %v, not %v", row, curvature, want)
			}
		}
	})
}

func TestTheEmptyModelIsBestAndSetsTheScale(t *testing.T) {
	eachSample(t, func(s *sample) {
		var deviance, pull, spread float64
		f, total := s.Data.Family, floats.Sum(s.Weights)
		for row, weight := range s.Weights {
			link := s.Offset[row] + s.Loss.Intercept
			deviance, pull = deviance+weight*f.Deviance(s.Y[row], link), pull+weight*(s.Y[row]-f.Mean(link))
			spread += weight * variance(f, f.Mean(link))
		}
		factor, scale := 1.0, 1.0
		if s.Normalize {
			factor, scale = 1/deviance, math.Sqrt(spread/total/deviance)
		}
		if !near(s.Deviance, deviance, 1e-12) || !near(s.Factor, factor, 1e-12) || !near(s.Scale, scale, 1e-12) {
			t.Errorf("deviance %v, factor %v and scale %v, not %v, %v and %v", s.Deviance, s.Factor, s.Scale, deviance, factor, scale)
		}
		if (s.Data.Intercept && math.Abs(pull) > 1e-12*spread) || (!s.Data.Intercept && s.Loss.Intercept != 0) {
			t.Errorf("the intercept is %v, with the slope %v", s.Loss.Intercept, -pull)
		}
	})
}

func TestTheEmptyModelFindsAFarIntercept(t *testing.T) {
	for _, c := range []struct {
		data Data
		want float64
	}{
		{Data{Family: Binomial, Y: []float64{-1, 1}, Weights: []float64{1, 1e-30}}, math.Log(1e-30)},
		{Data{Family: Binomial, Y: []float64{1, 2, 2}, Offset: []float64{5000, 5000, 5000}}, math.Ln2 - 5000},
		{Data{Family: Poisson, Y: []float64{0, 4e40}, Offset: []float64{-900, -900}}, math.Log(2e40) + 900},
		{Data{Family: Poisson, Y: []float64{0, 6, 1e200}, Weights: []float64{2, 1, 0}, Offset: []float64{0, 0, 1e6}}, math.Ln2},
	} {
		c.data.Intercept = true
		if got := newLoss(t, c.data).Intercept; !near(got, c.want, 1e-14) {
			t.Errorf("%+v: %v, not %v", c.data, got, c.want)
		}
	}
}

func TestCountsThatTheOffsetExplainsHaveNoDeviance(t *testing.T) {
	data := Data{Family: Poisson, Y: []float64{3, 30, 3e6}, Offset: []float64{0, math.Log(10), math.Log(1e6)}, Intercept: true, Normalize: true}
	if l := newLoss(t, data); l.Deviance != 0 || !near(l.Intercept, math.Log(3), 1e-14) {
		t.Errorf("the deviance %v at the intercept %v", l.Deviance, l.Intercept)
	}
}

// The terms of eᵈ − 1 − d cancel, but those of its series do not.
func TestACountsLossKeepsItsDigitsNearItsLeast(t *testing.T) {
	l := newLoss(t, Data{Family: Poisson, Y: []float64{1, 0}, Weights: []float64{1, 1e-70}})
	for _, d := range []float64{1e-9, -1e-4, 0.124, -0.124, 0.126, -0.126, 0.5, -0.999} {
		want := 0.0
		for order := 30.0; order >= 2; order-- {
			want = (1 + want) * d / order
		}
		residual := []float64{d, 0}
		got := l.Evaluate(residual, 0, residual, make([]float64, 2))
		if !near(got, want*d, rounding.Deviance(2)) || !near(residual[0], -math.Expm1(d), rounding.Miss) {
			t.Errorf("at %v the loss is %v and the residual %v, not %v and %v", d, got, residual[0], want*d, -math.Expm1(d))
		}
	}
}

func TestOnlyRowsThatCanBeSeparatedAreLeftOut(t *testing.T) {
	l := newLoss(t, Data{Family: Poisson, Y: []float64{0, 0, 1, 2}})
	residual, curvature, kept := make([]float64, 4), make([]float64, 4), make([]float64, 4)
	sum, dropped := l.EvaluateWithout(1e-9, []float64{-40, 0, 0, math.Ln2}, 0, residual, curvature, kept)
	if !dropped || !near(sum, 1, 1e-15) || !slices.Equal(kept, []float64{0, 1, 1, 1}) || residual[0] != 0 || curvature[0] != 0 {
		t.Errorf("%v on the rows %v, with %v and %v", sum, kept, residual, curvature)
	}
	if sum := l.Evaluate([]float64{800, 0, 0, 0}, 0, residual, curvature); !math.IsInf(sum, 1) {
		t.Errorf("a mean that overflows costs %v", sum)
	}
}

func TestBadResponsesAreNamed(t *testing.T) {
	for words, data := range map[string]Data{
		"only one class, 1":           {Family: Binomial, Y: []float64{1, 1, 1}},
		"among them 0, 1 and 2":       {Family: Binomial, Y: []float64{2, 1, 0}},
		"0.5 at row 1":                {Family: Binomial, Y: []float64{0, 0.5, 1}},
		"stratify the folds":          {Family: Binomial, Y: []float64{0, 0, 1}, Weights: []float64{1, 1, 0}},
		"negative count -2 at row 2":  {Family: Poisson, Y: []float64{0, 1, -2}},
		"zero in every row":           {Family: Poisson, Y: []float64{0, 0}},
		"positive count is held out":  {Family: Poisson, Y: []float64{0, 3}, Weights: []float64{1, 0}},
		"greatest count in y is 1e+6": {Family: Poisson, Y: []float64{0, 1e60}},
		"at row 0: drop such rows":    {Family: Poisson, Y: []float64{math.NaN(), 1}},
	} {
		if err := data.Family.Check(data.Y, data.Weights); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("wanted %q, and got %v", words, err)
		}
	}
}
