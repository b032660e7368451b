package bnb

import (
	"context"
	"math"
	"strings"
	"testing"
)

func TestBadInputIsNamed(t *testing.T) {
	nan := math.NaN()
	for message, spoil := range map[string]func(*problem){
		"needs lambda_0, k or both":              func(p *problem) { p.opts.K = nil },
		"one value each":                         func(p *problem) { p.opts.K = []int{1, 2} },
		"NaN (missing value) at row 3, column 2": func(p *problem) { p.cols[2][3] = nan },
		"an infinity at row 0, column 4":         func(p *problem) { p.cols[4][0] = math.Inf(-1) },
		"y has a NaN":                            func(p *problem) { p.y[5] = nan },
		"column 1 has a norm":                    func(p *problem) { p.cols[1][0], p.opts.Normalize = 1e100, false },
		"lambda_0 must be":                       func(p *problem) { p.opts.Lambda0 = []float64{-1} },
		"lambda_2 must be":                       func(p *problem) { p.opts.Lambda2 = []float64{nan} },
		"k must be":                              func(p *problem) { p.opts.K = []int{-1} },
		"big_m must be":                          func(p *problem) { p.opts.BigM = nan },
		"gap_tol must be":                        func(p *problem) { p.opts.GapTol = nan },
		"time_limit must be":                     func(p *problem) { p.opts.TimeLimit = -1 },
		"threads must be":                        func(p *problem) { p.opts.Threads = 0 },
		"and the limit is 0.1 MB":                func(p *problem) { p.opts.MemoryLimit = 1e5 },
		"column 1 is in both":                    func(p *problem) { p.opts.Include, p.opts.Exclude = []int{1}, []int{0, 1} },
		"more than k = 2":                        func(p *problem) { p.opts.Include = []int{0, 1, 2} },
		"exclude has column 5":                   func(p *problem) { p.opts.Exclude = []int{5} },
		"lower is 1, but the bounds must":        func(p *problem) { p.opts.Lower = []float64{1} },
		"upper is NaN for column 1":              func(p *problem) { p.opts.Upper = []float64{1, nan, 1, 1, 1} },
		"upper has 2 values":                     func(p *problem) { p.opts.Upper = []float64{1, 1} },
		"but is -1 at row 1":                     func(p *problem) { p.opts.SampleWeight = []float64{1, -1, 1, 1, 1, 1} },
		"zero in every row":                      func(p *problem) { p.opts.SampleWeight = make([]float64, 6) },
		"sample_weight has 2 values":             func(p *problem) { p.opts.SampleWeight = []float64{1, 1} },
		"warm_start has 1 values":                func(p *problem) { p.opts.WarmStart = []float64{1} },
	} {
		pr := planted(seeded(1), 6, 5, 2, 0, 1)
		pr.opts.K = []int{2}
		spoil(pr)
		if _, err := Solve(context.Background(), pr.matrix(), pr.y, pr.opts); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("wanted an error with %q, and got %v", message, err)
		}
	}
}
