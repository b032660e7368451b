"""Hands X to the library, in place wherever the library can read it."""

import ctypes
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arrays import NUMERIC_KINDS, as_floats, as_numbers, is_instance, is_sparse
from ._arrow import import_arrow, is_arrow
from ._copying import interruptibly, make_copy
from ._frames import column_names, is_pandas, pandas_values
from ._library import FLOAT32, FLOAT64, INT32, INT64, Handle, call, encode, library, string_array

_VALUE_TYPES: dict[np.dtype[Any], int] = {
    np.dtype(np.float64): FLOAT64,
    np.dtype(np.float32): FLOAT32,
    np.dtype(np.int32): INT32,
    np.dtype(np.int64): INT64,
}


class Interactions:
    """X with all its squares and pairwise products, which are never stored.

    It is accepted wherever X is. The columns come in the order of scikit-learn's
    ``PolynomialFeatures(2, include_bias=False)``, and are named a, b, a*a, a*b, b*b.
    """

    def __init__(self, X: Any) -> None:
        self.base = X

    @property
    def shape(self) -> tuple[int, int]:
        """The number of rows, and of columns with the products."""
        n, m = shape_of(self.base)
        return n, m + m * (m + 1) // 2

    def __repr__(self) -> str:
        return f"Interactions({type(self.base).__name__})"


class Matrix(Handle):
    """The library's view of X."""

    named = False
    has_products = False

    def __init__(self, reads: object = None) -> None:
        super().__init__(library.l0bnb_matrix_free, reads)

    def shape(self) -> tuple[int, int]:
        n, p = ctypes.c_int64(), ctypes.c_int64()
        call(library.l0bnb_matrix_shape, self, ctypes.byref(n), ctypes.byref(p))
        return n.value, p.value

    def find(self, name: str) -> int:
        column = ctypes.c_int64()
        call(library.l0bnb_matrix_find, self, encode(name), ctypes.byref(column))
        return column.value

    def with_products(self) -> "Matrix":
        products = Matrix(self).create(library.l0bnb_matrix_interactions, self)
        products.named, products.has_products = self.named, True
        return products

    def with_names(self, names: Sequence[str] | None) -> "Matrix":
        if names:
            call(library.l0bnb_matrix_set_names, self, string_array(names), len(names))
            self.named = True
        return self


def unwrap(X: Any) -> Any:
    """Return the user's own container."""
    return unwrap(X.base) if isinstance(X, Interactions) else X


def shape_of(X: Any) -> tuple[int, int]:
    """Return the rows and columns that the solver would see, without using up a stream."""
    if isinstance(X, np.ndarray) and X.dtype.names:
        return len(X), len(X.dtype.names)
    if is_arrow(X) and not is_pandas(X) and hasattr(X, "__len__"):
        with open_matrix(X) as matrix:  # A list column counts as many.
            return matrix.shape()
    if hasattr(X, "shape") or hasattr(X, "__len__"):
        shape: tuple[int, ...] = np.shape(X)
        n, p, *_ = *shape, 1, 1
        return n, p
    raise TypeError(f"the shape of a {type(X).__name__} is not known before it is read")


def open_matrix(X: Any, names: Sequence[str] | None = None) -> Matrix:
    if isinstance(X, np.ndarray):
        return _from_records(X) if X.dtype.names else _from_array(X, names)
    if isinstance(X, Interactions):
        return open_matrix(X.base).with_products()
    if is_pandas(X):
        if is_instance(X, "pandas", "Series"):
            X = X.to_frame("x0" if X.name is None else X.name)
        names = column_names(X)
        return open_matrix(pandas_values(X, "X", names), names)
    if is_sparse(X):
        return _from_sparse(X).with_names(names)
    if is_arrow(X):
        matrix = Matrix()
        matrix.named = import_arrow(X, matrix)
        return matrix
    return _from_array(X, names)


def _from_array(X: Any, names: Sequence[str] | None) -> Matrix:
    array = as_numbers(X, "X", names)
    if array.ndim == 1:
        array = array[:, np.newaxis]
    if array.ndim != 2:
        raise ValueError(f"X must have rows and columns, but its shape is {array.shape}")
    if array.dtype not in _VALUE_TYPES or not array.flags.aligned:
        array = as_floats(array, "X")
    strides = array.strides[0] // array.itemsize, array.strides[1] // array.itemsize
    layout = (array.ctypes.data, _VALUE_TYPES[array.dtype], *array.shape, *strides)
    return Matrix(array).create(library.l0bnb_matrix_dense, *layout).with_names(names)


def _from_records(records: NDArray[Any]) -> Matrix:
    from numpy.lib.recfunctions import structured_to_unstructured

    names = list(records.dtype.names or ())
    numeric = all(records.dtype[name].kind in NUMERIC_KINDS for name in names)
    if numeric:
        size = 8 * records.size * len(names)
        return _from_array(make_copy("X", size, lambda: structured_to_unstructured(records)), names)
    return _from_array(records.tolist(), names)


def _from_sparse(X: Any) -> Matrix:
    if X.ndim == 1:
        X = X.reshape((-1, 1))
    if X.ndim != 2:
        raise ValueError(f"X must have rows and columns, but its shape is {X.shape}")
    n, p = X.shape
    if X.format != "csc":
        X = make_copy("X", (X.dtype.itemsize + 8) * X.nnz + 8 * p, X.tocsc)
    values = np.ascontiguousarray(as_floats(as_numbers(X.data, "X"), "X"))
    index = np.int32 if X.indices.dtype == X.indptr.dtype == np.int32 else np.int64
    starts, rows = np.ascontiguousarray(X.indptr, index), np.ascontiguousarray(X.indices, index)
    if len(starts) != p + 1:
        raise ValueError(f"sparse X is malformed: indptr has {len(starts)} entries, not {p + 1}")
    layout = (
        *(starts.ctypes.data, rows.ctypes.data, _VALUE_TYPES[rows.dtype]),
        *(values.ctypes.data, _VALUE_TYPES[values.dtype]),
        *(n, p, min(len(rows), len(values))),
    )
    matrix = Matrix((starts, rows, values))
    # The library checks every index.
    return interruptibly(rows.nbytes, lambda: matrix.create(library.l0bnb_matrix_csc, *layout))
