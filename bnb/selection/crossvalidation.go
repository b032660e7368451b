package selection

import (
	"cmp"
	"math"

	"l0bnb/bnb/internal/sample"
	"l0bnb/core/fault"
)

// Default returns a default of cross-validation. The folds get a budget of nodes and not of
// seconds, so that the answer repeats, and the effort of proof goes to the final model.
func Default(name string) ([]float64, error) {
	switch name {
	case "lambda_2":
		return []float64{0.003, 0.03, 0.3}, nil
	case "max_nonzeros":
		return []float64{sample.LargestSize}, nil
	case "node_limit":
		return []float64{25}, nil
	case "gap_tol":
		return []float64{0.01}, nil
	case "final_node_limit":
		return []float64{5000}, nil
	}
	return nil, fault.Invalid("cross-validation has no default named %q", name)
}

// Choice is the outcome of cross-validation.
type Choice struct {
	Mean, StandardError []float64
	// Best is the candidate of least mean loss. OneSE is the least complex of those whose mean is
	// within Best's standard error of it.
	Best, OneSE int
}

// Choose compares candidates by their held-out losses, of which each fold has one row. Folds count
// by their weights. A candidate whose loss is not finite in a fold that counts is never chosen.
func Choose(losses, foldWeights, complexity []float64) (Choice, error) {
	if err := checkFolds(losses, foldWeights, complexity); err != nil {
		return Choice{}, err
	}
	count := len(complexity)
	mean, spread := make([]float64, count), make([]float64, count)
	for c := range count {
		mean[c], spread[c] = summarise(losses[c:], count, foldWeights)
	}
	best := least(mean, complexity, func(c int) bool { return isFinite(mean[c]) })
	if best < 0 {
		return Choice{}, fault.Invalid("no candidate has a finite held-out loss in every fold")
	}
	oneSE := least(complexity, mean, func(c int) bool { return isFinite(mean[c]) && mean[c] <= mean[best]+spread[best] })
	return Choice{mean, spread, best, oneSE}, nil
}

func checkFolds(losses, foldWeights, complexity []float64) error {
	if len(complexity) == 0 || len(losses) != len(foldWeights)*len(complexity) {
		return fault.Invalid("cross-validation needs candidates, and a loss for each in each fold: "+
			"there are %d candidates, %d folds and %d losses", len(complexity), len(foldWeights), len(losses))
	}
	total := 0.0
	for _, weight := range foldWeights {
		if weight < 0 || !isFinite(weight) {
			return fault.Invalid("a fold's weight must be finite and not negative, but one is %v", weight)
		}
		total += weight
	}
	if total == 0 {
		return fault.Invalid("cross-validation needs a fold with held-out rows of positive weight")
	}
	return nil
}

// summarise returns the weighted mean of every stride-th loss, and its standard error
// √(weighted variance / (folds − 1)), which is taken as 0 for one fold.
func summarise(losses []float64, stride int, weights []float64) (mean, standardError float64) {
	total, folds := 0.0, 0.0
	for fold, weight := range weights {
		if weight > 0 {
			mean += weight * losses[fold*stride]
			total += weight
			folds++
		}
	}
	mean /= total
	if folds == 1 {
		return mean, 0
	}
	for fold, weight := range weights {
		if weight > 0 {
			// Hypot, because losses are squares already and their squares can overflow.
			standardError = math.Hypot(standardError, math.Sqrt(weight/total)*(losses[fold*stride]-mean))
		}
	}
	return mean, standardError / math.Sqrt(folds-1)
}

// least returns the first eligible candidate of least key and then least tieBreak, or -1.
func least(key, tieBreak []float64, eligible func(int) bool) int {
	found := -1
	for c := range key {
		if eligible(c) && (found < 0 || cmp.Or(cmp.Compare(key[c], key[found]), cmp.Compare(tieBreak[c], tieBreak[found])) < 0) {
			found = c
		}
	}
	return found
}

func isFinite(value float64) bool { return !math.IsNaN(value) && !math.IsInf(value, 0) }
