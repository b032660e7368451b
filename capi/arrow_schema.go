package main

// #include "bridge.h"
import "C"

import (
	"fmt"
	"strconv"
	"strings"
	"unsafe"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/cdata"

	"l0bnb/core/fault"
	"l0bnb/core/matrix"
)

// A field is one Arrow column: one column of X, or width of them if it is a fixed-size list.
type field struct {
	fault.Column // the first of them
	width        int
	isList       bool
	element      arrow.DataType
}

type tableSchema struct {
	fields   []field
	columns  int
	isStruct bool
}

func readSchema(root *C.struct_ArrowSchema) (tableSchema, error) {
	schema := tableSchema{isStruct: C.GoString(root.format) == "+s"}
	members := []*C.struct_ArrowSchema{root}
	if schema.isStruct {
		var err error
		if members, err = view("the Arrow schema's list of children", root.children, root.n_children); err != nil {
			return schema, err
		}
	}
	for _, member := range members {
		next, err := readFieldSchema(member, schema.columns)
		if err != nil {
			return schema, err
		}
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
	read.Name = C.GoString(schema.name)
	if size, ok := strings.CutPrefix(C.GoString(schema.format), "+w:"); ok {
		width, err := strconv.ParseInt(size, 10, 32)
		if err != nil || width < 1 || schema.n_children != 1 || schema.children == nil || *schema.children == nil {
			return read, fault.Invalid("%v is an empty or malformed Arrow fixed-size list", read.Column)
		}
		read.isList, read.width, schema = true, int(width), *schema.children
	}
	var complaint string
	if read.element, complaint = numericType(schema); complaint != "" {
		return read, fault.Invalid("%v %s", read.Column, complaint)
	}
	return read, nil
}

// numericType returns a column's type, or else what is wrong with it.
func numericType(schema *C.struct_ArrowSchema) (element arrow.DataType, complaint string) {
	const (
		dummies = ": encode it as 0/1 columns, one for each level but the first (one-hot or dummy coding), or drop it"
		dates   = "holds dates or times: encode it as a number, such as the days since a fixed date, or drop it"
	)
	format := C.GoString(schema.format)
	switch {
	case schema.dictionary != nil:
		return nil, "is categorical" + dummies
	case strings.HasPrefix(format, "+"):
		return nil, "holds nested values: give each number a column of its own, or use a fixed-size list"
	case strings.HasPrefix(format, "t"):
		return nil, dates
	}
	imported, err := importField(schema)
	if err != nil {
		return nil, fmt.Sprintf("has the unsupported Arrow format %q: cast it to float64", format)
	}
	// pandas stores periods as integers.
	if extension, _ := imported.Metadata.GetValue("ARROW:extension:name"); extension == "pandas.period" {
		return nil, dates
	}
	switch id := imported.Type.ID(); {
	case arrow.IsInteger(id), arrow.IsFloating(id), arrow.IsDecimal(id), id == arrow.BOOL, id == arrow.NULL:
		return imported.Type, ""
	default:
		return nil, "holds text" + dummies
	}
}

// importField gives cdata a copy with nothing to release. cdata panics on some malformed formats.
func importField(schema *C.struct_ArrowSchema) (imported arrow.Field, err error) {
	borrowed := C.struct_ArrowSchema{format: schema.format, metadata: schema.metadata}
	err = recovering(func() (err error) {
		imported, err = cdata.ImportCArrowField((*cdata.CArrowSchema)(unsafe.Pointer(&borrowed)))
		return err
	})
	return imported, err
}

// name gives x the schema's names, unless there are none. A list "a" in a struct has "a[0]" and so on.
func (s tableSchema) name(x matrix.Matrix) (matrix.Matrix, error) {
	if first := s.fields[0]; !s.isStruct && (first.isList || first.Name == "") {
		return x, nil
	}
	if err := reserve("the list of column names", int64(s.columns)*2*sizeOf[string]()); err != nil {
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
