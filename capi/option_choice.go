package main

import (
	"strconv"

	"l0bnb/bnb"
	"l0bnb/core/fault"
)

var criteria = map[string]bnb.Criterion{"aic": bnb.AIC, "bic": bnb.BIC, "ebic": bnb.EBIC}

// criterion takes a name, or the price of a coefficient.
func criterion(name string, given values) (setting, error) {
	if len(given.strings) > 0 {
		set, err := scalar(oneOf(criteria), func(r *request) *bnb.Criterion { return &r.Criterion })(name, given)
		if err != nil {
			return nil, fault.Invalid("%v. It may also be a number, the price of a coefficient", err)
		}
		return set, nil
	}
	return scalar(numbers, func(r *request) *float64 {
		r.Criterion = bnb.ByPrice
		return &r.CriterionPrice
	})(name, given)
}

func criterionText(r *bnb.Result) string {
	if r.Criterion == bnb.ByPrice {
		return strconv.FormatFloat(r.CriterionPrice, 'g', -1, 64)
	}
	return r.Criterion.String()
}

// columnGroups takes whole numbers, or texts, which it numbers as they first appear.
func columnGroups(name string, given values) (setting, error) {
	if len(given.strings) == 0 {
		return list(wholeNumbers, func(r *request) *[]int { return &r.ColumnGroups })(name, given)
	}
	var names []string
	labels, labelOf := make([]int, len(given.strings)), map[string]int{}
	for col, text := range given.strings {
		if _, seen := labelOf[text]; !seen {
			labelOf[text], names = len(names), append(names, text)
		}
		labels[col] = labelOf[text]
	}
	return func(r *request) error { r.ColumnGroups, r.groupNames = labels, names; return nil }, nil
}

func (r *request) groupName(label int) string {
	if r.groupNames != nil {
		return r.groupNames[label]
	}
	return strconv.Itoa(label)
}

// parents takes columns in pairs.
func parents(name string, given values) (setting, error) {
	if count := len(given.strings) + len(given.ints) + len(given.doubles); count%2 != 0 {
		return nil, fault.Invalid("%s takes pairs of a column and its parent, but was given %d values", name, count)
	}
	set, err := columns(func(r *request) *[]int { return &r.pairs })(name, given)
	return func(r *request) error {
		err := set(r)
		for i := 0; i < len(r.pairs); i += 2 {
			r.Parents = append(r.Parents, [2]int(r.pairs[i:]))
		}
		return err
	}, err
}
