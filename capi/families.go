package main

// #include "report.h"
import "C"

import (
	"cmp"

	"l0bnb/bnb"
	"l0bnb/bnb/selection"
	"l0bnb/core/memory"
)

var (
	families = map[string]bnb.Family{"gaussian": bnb.Gaussian, "binomial": bnb.Binomial, "poisson": bnb.Poisson}
	measures = map[string]selection.Measure{
		"deviance": selection.Deviance, "mse": selection.SquaredError, "mae": selection.AbsoluteError,
		"class": selection.ErrorRate, "auc": selection.AreaAboveCurve,
	}
)

func named[T any](table map[string]T, what string, characters *C.char) (found T, err error) {
	name, err := text(what, characters)
	if err != nil {
		return found, err
	}
	return entry(table, what, name)
}

//export goMeans
func goMeans(familyName *C.char, first *C.double, n C.int64_t, failure *C.l0bnb_error) C.int {
	return guard(failure, func() error {
		family, familyErr := named(families, "family", familyName)
		links, linksErr := view("values", doubles(first), n)
		if err := cmp.Or(familyErr, linksErr); err != nil {
			return err
		}
		selection.Means(family, links)
		return nil
	})
}

//export goCVLoss
func goCVLoss(familyName, measureName *C.char, firstY, firstLink, firstWeight *C.double, n C.int64_t, out *C.double,
	failure *C.l0bnb_error,
) C.int {
	return guard(failure, func() (err error) {
		family, familyErr := named(families, "family", familyName)
		measure, measureErr := named(measures, "measure", measureName)
		y, yErr := view("y", doubles(firstY), n)
		links, linksErr := view("link", doubles(firstLink), n)
		var weights []float64
		if firstWeight != nil {
			weights, err = view("weights", doubles(firstWeight), n)
		}
		if err := cmp.Or(familyErr, measureErr, yErr, linksErr, err, memory.Reserve("scoring", 128*int64(len(y)))); err != nil {
			return err
		}
		score, err := measure.Score(family, y, links, weights)
		if err == nil && out != nil {
			*out = C.double(score)
		}
		return err
	})
}
