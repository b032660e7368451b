package arrow

// #include "gather.h"
import "C"

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/apache/arrow/go/v15/arrow"
)

// An element says how a column's numbers are stored, and what they stand for.
type element struct {
	storage arrow.DataType // or nil for a wide integer
	wide    wideInteger
	meaning func(stored float64) float64 // or nil for the stored number itself
}

const (
	dummies = "encode it as 0/1 columns, one for each level but the first (one-hot or dummy coding), or drop it"
	dates   = "holds dates or times: encode it as a number, such as the days since a fixed date, or drop it"
)

// readElement returns a column's type, or else what is wrong with it.
func readElement(schema *C.struct_ArrowSchema) (read element, complaint string) {
	format, extension := C.GoString(schema.format), metadataValue(schema, "ARROW:extension:name")
	switch {
	case schema.dictionary != nil:
		return read, "is categorical: " + dummies
	case isText(format):
		return read, "holds text: " + dummies
	case format == "+r":
		return read, "is run-end encoded: decode it"
	case strings.HasPrefix(format, "+"):
		return read, "holds nested values: give each number a column of its own, or use a fixed-size list"
	case strings.HasPrefix(format, "t"), extension == "pandas.period": // which is stored as integers
		return read, dates
	case format == "c" && extension == "arrow.bool8":
		return element{storage: arrow.PrimitiveTypes.Int8, meaning: truth}, ""
	case format == "_pli128", format == "_plu128": // polars' own
		return element{wide: wideInteger{2, format == "_pli128"}}, ""
	}
	if decimal, ok := readDecimal(format); ok {
		return decimal, ""
	}
	imported, err := importField(format, nil)
	if err != nil || arrow.IsDecimal(imported.Type.ID()) {
		return read, fmt.Sprintf("has the unsupported Arrow format %q: cast it to float64", format)
	}
	if id := imported.Type.ID(); arrow.IsInteger(id) || arrow.IsFloating(id) || id == arrow.BOOL || id == arrow.NULL {
		return element{storage: imported.Type}, ""
	}
	return read, "holds bytes and not numbers: convert it, or drop it"
}

func truth(stored float64) float64 { return min(math.Abs(stored), 1) }

var decimalFormat = regexp.MustCompile(`^d:\d+,(-?\d{1,3})(?:,(32|64|128|256))?$`)

// readDecimal takes a decimal as the whole number that it stores, since the Arrow library lacks the
// narrow ones. Dividing by a power of ten, and not multiplying by its inverse, gives the nearest float.
func readDecimal(format string) (element, bool) {
	parts := decimalFormat.FindStringSubmatch(format)
	if parts == nil {
		return element{}, false
	}
	decimal := map[string]element{
		"32": {storage: arrow.PrimitiveTypes.Int32}, "64": {storage: arrow.PrimitiveTypes.Int64},
		"": {wide: wideInteger{2, true}}, "128": {wide: wideInteger{2, true}}, "256": {wide: wideInteger{4, true}},
	}[parts[2]]
	scale, _ := strconv.Atoi(parts[1])
	times, over := math.Pow10(max(-scale, 0)), math.Pow10(max(scale, 0))
	decimal.meaning = func(stored float64) float64 { return stored * times / over }
	return decimal, true
}
