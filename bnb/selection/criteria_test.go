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
