"""Puts sparse data into compressed columns, the one sparse form that the library reads."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .arrays import as_floats, as_numbers
from .copying import make_copy


class SparseColumns(NamedTuple):
    """Contiguous arrays, with indices of one type. Entries in the same place add up."""

    starts: NDArray[Any]
    rows: NDArray[Any]
    values: NDArray[Any]
    shape: tuple[int, int]


def as_csc(X: Any) -> Any:
    if X.ndim == 1:
        X = X.reshape((-1, 1))
    if X.ndim != 2:
        raise ValueError(f"X must have rows and columns, but its shape is {X.shape}")
    return X if X.format == "csc" else make_copy("X", _size(X), X.tocsc)


def sparse_columns(csc: Any) -> SparseColumns:
    values = np.ascontiguousarray(as_floats(as_numbers(csc.data, "X"), "X"))
    index = np.int32 if csc.indices.dtype == csc.indptr.dtype == np.int32 else np.int64
    starts, rows = np.ascontiguousarray(csc.indptr, index), np.ascontiguousarray(csc.indices, index)
    if len(starts) != (needed := csc.shape[1] + 1):
        raise ValueError(f"sparse X is malformed: indptr has {len(starts)} entries, not {needed}")
    return SparseColumns(starts, rows, values, csc.shape)


def with_duplicates_merged(csc: Any) -> Any:
    """Return `csc`, or a copy if SciPy would not add its duplicates as floats are added.

    It ORs booleans and lets integers wrap around. It also trusts the indices, so check them first.
    """
    if csc.dtype.kind == "f" or csc.has_canonical_format:
        return csc

    def merge() -> Any:
        merged = csc.copy()
        merged.sum_duplicates()
        return merged

    return make_copy("X", _size(csc), merge)


def _size(X: Any) -> int:
    return int((X.dtype.itemsize + 8) * X.nnz + 8 * X.shape[1])
