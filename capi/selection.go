package main

// #include "report.h"
import "C"

import (
	"cmp"

	"l0bnb/bnb/selection"
	"l0bnb/core/fault"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

//export goPredict
func goPredict(id C.uintptr_t, firstColumn *C.int64_t, firstCoef *C.double, count C.int64_t, intercept C.double,
	firstOut *C.double, n C.int64_t, failure *C.l0bnb_error,
) C.int {
	return guard(failure, func() error {
		borrowed, err := borrow(id)
		if err != nil {
			return err
		}
		defer borrowed.drop()
		support, supportErr := view("support", ints(firstColumn), count)
		coef, coefErr := view("coef", doubles(firstCoef), count)
		out, outErr := view("out", doubles(firstOut), n)
		if err := cmp.Or(supportErr, coefErr, outErr); err != nil {
			return err
		}
		return selection.Predict(out, borrowed.x, support, coef, float64(intercept))
	})
}

//export goCVDefault
func goCVDefault(characters *C.char, first *C.double, capacity C.int64_t, count *C.int64_t, failure *C.l0bnb_error) C.int {
	return guard(failure, func() error {
		name, err := text("name", characters)
		if err != nil {
			return err
		}
		defaults, err := selection.Default(name)
		if err != nil {
			return err
		}
		return deliver(defaults, doubles(first), capacity, count)
	})
}

//export goCVChoose
func goCVChoose(firstLoss, firstWeight *C.double, folds C.int64_t, firstComplexity *C.double, candidates C.int64_t,
	firstMean, firstError *C.double, best, oneSE *C.int64_t, failure *C.l0bnb_error,
) C.int {
	return guard(failure, func() error {
		if min(folds, candidates) < 1 || max(folds, candidates) > matrix.MaxDim {
			return fault.Invalid("there are %d folds and %d candidates, and each must be from 1 to the limit of %d",
				folds, candidates, matrix.MaxDim)
		}
		losses, lossErr := view("losses", doubles(firstLoss), folds*candidates)
		weights, weightErr := view("fold_weights", doubles(firstWeight), folds)
		complexity, complexityErr := view("complexity", doubles(firstComplexity), candidates)
		mean, meanErr := view("mean", doubles(firstMean), candidates)
		spread, spreadErr := view("standard_error", doubles(firstError), candidates)
		if err := cmp.Or(lossErr, weightErr, complexityErr, meanErr, spreadErr, memory.Reserve("the summary", 16*int64(candidates))); err != nil {
			return err
		}
		choice, err := selection.Choose(losses, weights, complexity)
		if err != nil {
			return err
		}
		copy(mean, choice.Mean)
		copy(spread, choice.StandardError)
		put(best, choice.Best)
		put(oneSE, choice.OneSE)
		return nil
	})
}
