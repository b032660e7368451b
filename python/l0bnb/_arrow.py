"""Takes Arrow data from its producer through the Arrow PyCapsule interface."""

import ctypes
import sys
from ctypes import c_char_p, c_int64, c_void_p
from typing import Any

from ._arrays import is_instance
from ._library import Handle, library

# A prototype of our own, since ctypes.pythonapi's is shared with every other package.
_capsule_pointer = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)


class _Schema(ctypes.Structure):
    _fields_ = (
        ("format", c_char_p),
        ("name", c_char_p),
        ("metadata", c_void_p),
        ("flags", c_int64),
        ("n_children", c_int64),
        ("children", c_void_p),
        ("dictionary", c_void_p),
        ("release", ctypes.CFUNCTYPE(None, c_void_p)),
        ("private_data", c_void_p),
    )


class _StreamHead(ctypes.Structure):
    _fields_ = (("get_schema", ctypes.CFUNCTYPE(ctypes.c_int, c_void_p, c_void_p)),)


def is_arrow(X: object) -> bool:
    return hasattr(type(X), "__arrow_c_array__") or hasattr(type(X), "__arrow_c_stream__")


def import_arrow(X: Any, matrix: Handle) -> bool:
    """Fill in `matrix`, which takes over the data, and return whether its columns have names."""
    if is_instance(X, "pyarrow", "RecordBatchReader"):
        # Reading may be slow, and here Ctrl-C is seen between batches.
        X = sys.modules["pyarrow"].Table.from_batches((batch for batch in X), X.schema)
    if hasattr(X, "__arrow_c_array__"):
        capsules = X.__arrow_c_array__()
        schema = _capsule_pointer(capsules[0], b"arrow_schema")
        named = _is_table(_Schema.from_address(schema))
        array = _capsule_pointer(capsules[1], b"arrow_array")
        matrix.create(library.l0bnb_matrix_arrow, schema, array)
    else:
        capsule = X.__arrow_c_stream__()
        stream = _capsule_pointer(capsule, b"arrow_array_stream")
        named = _streams_tables(stream)
        matrix.create(library.l0bnb_matrix_arrow_stream, stream)
    return named


def _is_table(schema: _Schema) -> bool:
    return bool(schema.format == b"+s")


def _streams_tables(stream: int) -> bool:
    schema = _Schema()
    if _StreamHead.from_address(stream).get_schema(stream, ctypes.byref(schema)):
        return False  # The library will meet the same error, and report it.
    try:
        return _is_table(schema)
    finally:
        schema.release(ctypes.byref(schema))
