package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

var labels int

func function(name, signature string) {
	TEXT(name, NOSPLIT, "func"+signature)
	Pragma("noescape")
	labels = 0
}

func finish() {
	VZEROUPPER()
	RET()
}

func newLabel(name string) LabelRef {
	labels++
	return LabelRef(fmt.Sprintf("%s%d", name, labels))
}

func place(label LabelRef) { Label(string(label)) }

func integer(name string) reg.Register { return Load(Param(name), GP64()) }
func base(name string) reg.Register    { return Load(Param(name).Base(), GP64()) }
func length(name string) reg.Register  { return Load(Param(name).Len(), GP64()) }

// byteStride loads a stride that counts elements of the given size.
func byteStride(name string, size uint64) reg.Register {
	stride := integer(name)
	IMUL3Q(U32(size), stride, stride)
	return stride
}

func address(name string) Mem {
	argument, err := Param(name).Resolve()
	if err != nil {
		panic(err)
	}
	return argument.Addr
}

func zeroed() reg.GPVirtual {
	r := GP64()
	XORL(r.As32(), r.As32())
	return r
}

func copied(from Op) reg.GPVirtual {
	r := GP64()
	MOVQ(from, r)
	return r
}

// at is element i of a slice of float64.
func at(slice, i reg.Register) Mem { return Mem{Base: slice, Index: i, Scale: 8} }

// rowPointers returns the addresses of count rows from first on.
func rowPointers(first, stride reg.Register, count int) []reg.Register {
	rows := []reg.Register{first}
	for k := 1; k < count; k++ {
		rows = append(rows, GP64())
		LEAQ(Mem{Base: rows[k-1], Index: stride, Scale: 1}, rows[k])
	}
	return rows
}

// loop emits `for ; i+step <= end; i += step { body }`.
func loop(i, end reg.Register, step int, body func()) {
	top, done, last := newLabel("loop"), newLabel("done"), GP64()
	LEAQ(Mem{Base: end, Disp: -step}, last)
	CMPQ(i, last)
	JG(done)
	place(top)
	body()
	ADDQ(U32(step), i)
	CMPQ(i, last)
	JLE(top)
	place(done)
}

// unless emits a body that jump skips, given the flags as they stand.
func unless(jump func(Op), body func()) {
	skip := newLabel("skip")
	jump(skip)
	body()
	place(skip)
}

// leftovers emits a body for each size, a power of two, that runs if end has that bit, and advances i.
func leftovers(i, end reg.Register, sizes []int, body func(size int)) {
	for _, size := range sizes {
		TESTQ(U32(size), end)
		unless(JZ, func() {
			body(size)
			ADDQ(U32(size), i)
		})
	}
}

// withAndWithoutWeights emits a body twice, and gives a nil rootW to the one that runs without.
func withAndWithoutWeights(body func(rootW reg.Register)) {
	rootW := base("rootW")
	TESTQ(rootW, rootW)
	unless(JNZ, func() {
		body(nil)
		finish()
	})
	body(rootW)
	finish()
}
