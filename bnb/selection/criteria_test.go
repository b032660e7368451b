package selection

import (
	"math"
	"testing"

	"l0bnb/bnb"
)

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-9*max(1, math.Abs(b)) }

// The figures are R's for lm(mpg ~ wt + hp, mtcars): summary, extractAIC and lchoose(10, 2).
func TestCriteriaAgreeWithR(t *testing.T) {
	fit := &bnb.Result{Support: []int{2, 4}, RSS: 195.0477547415, TSS: 1126.0471875, Observations: 32, Columns: 10, HasIntercept: true}
	for name, pair := range map[string][2]float64{
		"R2":   {R2(fit), 0.8267854518828},
		"AIC":  {AIC(fit), 63.84027270054},
		"BIC":  {BIC(fit), 68.23748040894},
		"EBIC": {EBIC(fit), 75.85080538848},
	} {
		if !near(pair[0], pair[1]) {
			t.Errorf("%s is %v, not %v", name, pair[0], pair[1])
		}
	}
}

func TestOnlyAFittedInterceptIsCounted(t *testing.T) {
	if aic := AIC(&bnb.Result{Support: []int{0}, RSS: 10, TSS: 20, Observations: 10, Columns: 1}); !near(aic, 2) {
		t.Errorf("AIC is %v, not 2", aic)
	}
}

func TestTheSmallestExactFitWins(t *testing.T) {
	for _, tss := range []float64{0, 1e-200, 1, 1e200} {
		small := &bnb.Result{Support: []int{0}, RSS: 1e-28 * tss, TSS: tss, Observations: 50, Columns: 9}
		large := &bnb.Result{Support: []int{0, 1}, RSS: 0, TSS: tss, Observations: 50, Columns: 9}
		for _, criterion := range []func(*bnb.Result) float64{AIC, BIC, EBIC} {
			if a, b := criterion(small), criterion(large); !isFinite(a) || !isFinite(b) || a >= b {
				t.Errorf("with TSS %v the small model scores %v and the large %v", tss, a, b)
			}
		}
		if R2(large) != 1 {
			t.Errorf("with TSS %v an exact fit has R² %v", tss, R2(large))
		}
	}
}

// The figures are those of leaps for the best pair in mtcars, with an intercept and without.
func TestCpAndAdjustedR2AgreeWithLeaps(t *testing.T) {
	for _, want := range []struct {
		intercept                      bool
		rss, tss, full, cp, adjustedR2 float64
	}{
		{true, 191.17196625596, 1126.0471875, 147.49443001665, 1.21873152038348, 0.81851893769695},
		{false, 290.73806677765, 14042.31, 150.52895882775, 14.49174058546248, 0.97791527145015},
	} {
		fit := &bnb.Result{
			Support: []int{0, 4}, RSS: 2 * want.rss, UnshrunkenRSS: want.rss, TSS: want.tss, FullRSS: want.full, FullRank: 10,
			Observations: 32, Rows: 32, WholeWeights: true, Columns: 10, HasIntercept: want.intercept,
		}
		if !near(Cp(fit), want.cp) || !near(AdjustedR2(fit), want.adjustedR2) {
			t.Errorf("Cp is %v and adjusted R² %v, not %+v", Cp(fit), AdjustedR2(fit), want)
		}
	}
}

func TestCriteriaWithoutDegreesOfFreedomAreNaN(t *testing.T) {
	saturated := &bnb.Result{Support: []int{0, 1}, TSS: 1, FullRank: 2, Rows: 3, Columns: 2, HasIntercept: true}
	wide := &bnb.Result{Support: []int{0}, UnshrunkenRSS: 1, TSS: 2, FullRSS: math.NaN(), Rows: 9, Columns: 99}
	bare := &bnb.Result{Support: []int{0}, RSS: 1, TSS: 2, Observations: 9, Columns: 3}
	for i, value := range []float64{Cp(saturated), AdjustedR2(saturated), Cp(wide), Cp(bare)} {
		if !math.IsNaN(value) {
			t.Errorf("case %d is %v", i, value)
		}
	}
}
