package arrow

// #include "gather.h"
import "C"

import (
	"fmt"
	"strconv"
	"strings"
	"unsafe"

	"l0bnb/core/fault"
	"l0bnb/core/matrix"
	"l0bnb/core/memory"
)

// A field is one Arrow column: one column of X, or width of them if it is a fixed-size list.
type field struct {
	fault.Column // the first of them
	width        int
	isList       bool
	child        int // its place in the struct
	format       string
	element
	complaint string // why it is not numbers, or nothing
}

type tableSchema struct {
	fields   []field
	columns  int
	isStruct bool
	children int // of the struct, of which those that label rows are not fields
}

func readSchema(root *C.struct_ArrowSchema) (tableSchema, error) {
	schema := tableSchema{isStruct: C.GoString(root.format) == "+s"}
	members := []*C.struct_ArrowSchema{root}
	var labels map[string]bool
	if schema.isStruct {
		if root.n_children < 0 || root.n_children > matrix.MaxDim || root.n_children > 0 && root.children == nil {
			return schema, fault.Invalid("the Arrow schema lacks its list of %d children", root.n_children)
		}
		members, labels = unsafe.Slice(root.children, root.n_children), indexNames(root)
		schema.children = len(members)
	}
	for child, member := range members {
		if member != nil && labels[C.GoString(member.name)] {
			continue
		}
		next, err := readFieldSchema(member, schema.columns)
		if err != nil {
			return schema, err
		}
		next.child = child
		schema.fields = append(schema.fields, next)
		schema.columns += next.width
	}
	return schema, nil
}

func readFieldSchema(schema *C.struct_ArrowSchema, column int) (read field, err error) {
	read = field{Column: fault.Column{Index: column}, width: 1}
	if schema == nil {
		return read, fault.Invalid("the Arrow schema of %v is NULL", read.Column)
	}
	read.Name, read.format = C.GoString(schema.name), C.GoString(schema.format)
	if size, ok := strings.CutPrefix(read.format, "+w:"); ok {
		width, err := strconv.ParseInt(size, 10, 32)
		if err != nil || width < 1 || schema.n_children != 1 || schema.children == nil || *schema.children == nil {
			return read, fault.Invalid("%v is an empty or malformed Arrow fixed-size list", read.Column)
		}
		read.isList, read.width, schema = true, int(width), *schema.children
	}
	read.element, read.complaint = readElement(schema)
	return read, nil
}

// name gives x the schema's names, unless there are none. A list "a" in a struct has "a[0]" and so on.
func (s tableSchema) name(x matrix.Matrix) (matrix.Matrix, error) {
	if first := s.fields[0]; !s.isStruct && (first.isList || first.Name == "") {
		return x, nil
	}
	if err := memory.Reserve("the list of column names", int64(s.columns)*2*int64(unsafe.Sizeof(""))); err != nil {
		return nil, err
	}
	names, named := make([]string, 0, s.columns), false
	for _, field := range s.fields {
		named = named || field.Name != ""
		if !field.isList {
			names = append(names, field.Name)
			continue
		}
		for i := range field.width {
			names = append(names, fmt.Sprintf("%s[%d]", field.Name, i))
		}
	}
	if !named {
		return x, nil
	}
	return matrix.WithNames(x, names)
}
