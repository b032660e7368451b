package arrow

import (
	"fmt"
	"iter"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// One stray cell makes a CSV reader take a column of numbers as text. This file finds that cell.

type cell struct {
	text   string
	isNull bool
}

type cellKind int

const (
	nullCell      cellKind = iota
	numberCell             // "-1.5e3"
	formattedCell          // "$1,200" or "2,5 %"
	blankCell              // a mark for a missing value
	wordCell
	cellKinds
)

var (
	blankMarks      = []string{"", "?", ".", "-", "--", "na", "n/a", "#n/a", "null", "none", "missing"}
	formattedNumber = regexp.MustCompile(`^[-+−(]?[$€£¥]? ?\d[\d.,' ]*[%$€£¥)]?$`)
)

func (c cell) kind() cellKind {
	text := strings.TrimSpace(c.text)
	_, err := strconv.ParseFloat(text, 64)
	switch {
	case c.isNull:
		return nullCell
	case err == nil:
		return numberCell
	case slices.Contains(blankMarks, strings.ToLower(text)):
		return blankCell
	case formattedNumber.MatchString(text):
		return formattedCell
	}
	return wordCell
}

// describeText says what is wrong with a column of text, if it has any cells. It gives a cell's
// place as an ordinal, because callers count rows from 0 or from 1.
func describeText(cells iter.Seq2[int, cell]) string {
	const enoughToJudge = 1000
	var count [cellKinds]int
	var first [cellKinds]string
	for row, c := range cells {
		kind := c.kind()
		if count[kind]++; count[kind] == 1 {
			first[kind] = fmt.Sprintf("%.40q in its %s row", c.text, ordinal(row+1))
		}
		if count[wordCell]+count[formattedCell] >= enoughToJudge {
			break
		}
	}
	const stray = "holds text, because it has %s among numbers: %s and convert it to float64"
	switch numbers := count[numberCell] + count[formattedCell]; {
	case count[wordCell] > numbers:
		return "holds text, such as " + first[wordCell] + ": " + dummies
	case count[wordCell] > 0:
		return fmt.Sprintf(stray, first[wordCell], "mend such cells")
	case count[formattedCell] > 0:
		return "holds text, such as " + first[formattedCell] + ": take out the separators or units, and convert it to float64"
	case numbers > 0 && count[blankCell] > 0:
		return fmt.Sprintf(stray, first[blankCell], "read such cells as missing, drop or fill them,")
	case numbers > 0:
		return "holds text that reads as numbers, such as " + first[numberCell] + ": convert it to float64, or if those are labels, " + dummies
	case count[blankCell] > 0:
		return "has no value in any row, but text such as " + first[blankCell] + ": drop the column"
	case count[nullCell] > 0:
		return "has no value in any row: drop the column"
	}
	return ""
}

func ordinal(number int) string {
	suffix := "th"
	if last := number % 10; last >= 1 && last <= 3 && number/10%10 != 1 {
		suffix = [...]string{"st", "nd", "rd"}[last-1]
	}
	return strconv.Itoa(number) + suffix
}
