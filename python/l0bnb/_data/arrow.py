"""Takes Arrow data from its producer through the Arrow PyCapsule interface."""

import ctypes
import sys
from ctypes import c_char_p, c_int64, c_void_p
from importlib import import_module
from itertools import accumulate, pairwise
from typing import Any

from .._library import Handle, library
from .arrays import is_instance
from .copying import make_copy

# A prototype of our own, since ctypes.pythonapi's is shared with every other package.
_capsule_pointer = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)

# Keeping track of shorter chunks would take more memory and time than a copy.
_SHORTEST_MEAN_CHUNK = 64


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
    if is_instance(X, "polars", "DataFrame") and X.width and max(X.n_chunks("all")) > 1:
        X = _polars_chunks(X)
    # A producer that offers both may refuse to put its chunks into one array.
    if hasattr(X, "__arrow_c_stream__"):
        stream = _Stream(X)
        matrix.create(library.l0bnb_matrix_arrow_stream, stream.address)
        return stream.of_tables
    capsules = X.__arrow_c_array__()
    schema = _capsule_pointer(capsules[0], b"arrow_schema")
    named = _is_table(_Schema.from_address(schema))
    matrix.create(library.l0bnb_matrix_arrow, schema, _capsule_pointer(capsules[1], b"arrow_array"))
    return named


def as_pyarrow(X: Any) -> Any:
    """Return data that only Arrow can read as pyarrow's view of it, where that is installed.

    Its columns can then be picked, and it can be read more than once.
    """
    if not is_arrow(X) or hasattr(X, "__array__"):
        return X
    try:
        pyarrow = import_module("pyarrow")
    except ImportError:
        return X
    if hasattr(X, "__arrow_c_stream__"):
        stream = _Stream(X)
        return pyarrow.table(stream) if stream.of_tables else pyarrow.chunked_array(stream)
    array = pyarrow.array(X)
    return pyarrow.record_batch(X) if pyarrow.types.is_struct(array.type) else array


class _Stream:
    """A stream that has been exported, which some producers can do only once."""

    def __init__(self, producer: Any) -> None:
        self._capsule = producer.__arrow_c_stream__()
        self.address = _capsule_pointer(self._capsule, b"arrow_array_stream")
        self.of_tables = _streams_tables(self.address)

    def __arrow_c_stream__(self, requested_schema: object = None) -> Any:
        return self._capsule


def _polars_chunks(frame: Any) -> Any:
    """A frame's own export would first join its chunks, and in the user's frame at that.

    A Series of structs is exported chunk by chunk, and shares the chunks of columns that are all
    cut at the same rows.
    """
    layouts = {tuple(column.chunk_lengths()) for column in frame.get_columns()}
    cuts = sorted({0}.union(*map(accumulate, layouts)))
    if not frame.height or frame.height < _SHORTEST_MEAN_CHUNK * (len(cuts) - 1):
        return make_copy("X", frame.estimated_size(), frame.clone().rechunk)
    if len(layouts) > 1:
        pieces = [frame[start:end].rechunk() for start, end in pairwise(cuts)]
        frame = sys.modules["polars"].concat(pieces, rechunk=False)
    return frame.to_struct()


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
