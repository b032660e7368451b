package arrow

// #include <stdlib.h>
// #include "gather.h"
import "C"

import (
	"encoding/json"
	"fmt"
	"regexp"
	"unsafe"

	"github.com/apache/arrow/go/v15/arrow"
	"github.com/apache/arrow/go/v15/arrow/cdata"
)

// importField gives cdata a copy with nothing to release. cdata panics on some malformed formats.
func importField(format string, metadata *C.char) (imported arrow.Field, err error) {
	defer func() {
		if recovered := recover(); recovered != nil {
			err = fmt.Errorf("%v", recovered)
		}
	}()
	borrowed := C.struct_ArrowSchema{format: C.CString(format), metadata: metadata}
	defer C.free(unsafe.Pointer(borrowed.format))
	return cdata.ImportCArrowField((*cdata.CArrowSchema)(unsafe.Pointer(&borrowed)))
}

// metadataValue returns what a schema's metadata holds for a key, or nothing.
func metadataValue(schema *C.struct_ArrowSchema, key string) string {
	if schema.metadata == nil {
		return ""
	}
	imported, _ := importField("n", schema.metadata)
	value, _ := imported.Metadata.GetValue(key)
	return value
}

// indexNames returns the fields in which pandas has stored a frame's row labels. Metadata that cannot
// be read names none, and a range of labels is a JSON object with no field of its own.
func indexNames(root *C.struct_ArrowSchema) map[string]bool {
	var frame struct {
		Index []any `json:"index_columns"`
	}
	if text := metadataValue(root, "pandas"); json.Unmarshal([]byte(text), &frame) != nil {
		_ = json.Unmarshal([]byte(strictJSON(text)), &frame)
	}
	names := map[string]bool{}
	for _, level := range frame.Index {
		if name, ok := level.(string); ok {
			names[name] = true
		}
	}
	return names
}

var stringOrNotFinite = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

// strictJSON takes out the NaN and Infinity that Python writes, as for a column that is labelled NaN.
func strictJSON(text string) string {
	return stringOrNotFinite.ReplaceAllStringFunc(text, func(token string) string {
		if token[0] == '"' {
			return token
		}
		return "null"
	})
}
