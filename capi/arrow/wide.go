package arrow

import (
	"math/bits"
	"unsafe"

	"l0bnb/capi/strided"
	"l0bnb/core/matrix"
)

// A wideInteger has several words of 64 bits, the lowest first. Arrow has such numbers only inside
// decimals, and polars has them as they are.
type wideInteger struct {
	words    int
	isSigned bool
}

func (kind wideInteger) view(values window, at strided.Layout) matrix.Matrix {
	words := unsafe.Slice((*uint64)(values.buffer(1)), (values.offset+values.length)*kind.words)[values.offset*kind.words:]
	return strided.Mapped(8*len(words), at, func(i int) float64 { return kind.toFloat(words[i*kind.words:][:kind.words]) })
}

// toFloat adds up the words of the magnitude, since those of a negative number would cancel.
func (kind wideInteger) toFloat(words []uint64) (value float64) {
	var flip, carry uint64
	unit := 1.0
	if kind.isSigned && int64(words[len(words)-1]) < 0 {
		flip, carry, unit = ^flip, 1, -1
	}
	for _, word := range words {
		word, carry = bits.Add64(word^flip, 0, carry)
		value += unit * float64(word)
		unit *= 0x1p64
	}
	return value
}
