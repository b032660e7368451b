"""Hands X to the library, in place wherever the library can read it."""

import ctypes
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._library import FLOAT32, FLOAT64, INT32, INT64, Handle, call, encode, library, string_array
from .arrays import NUMERIC_KINDS, Floats, as_floats, as_numbers, is_instance, is_sparse
from .arrow import import_arrow, is_arrow
from .copying import interruptibly, make_copy
from .frames import column_names, is_pandas, is_records, native, without_index
from .pandas_frames import pandas_values
from .products import count_with_products
from .sparse import SparseColumns, as_csc, sparse_columns, with_duplicates_merged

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
        return n, count_with_products(m)

    def __repr__(self) -> str:
        return f"Interactions({type(self.base).__name__})"


class Matrix(Handle):
    """The library's view of X."""

    named = False
    has_products = False
    names: Sequence[str] | None = None
    """The name of each column, where they are at hand without asking the library."""
    row_labels: Any = None
    """The index of a pandas frame."""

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

    def describe(self, column: int) -> str:
        """Return the column's number, and its name if it has one."""
        if not self.named:
            return f"column {column}"
        length = ctypes.c_int64()
        call(library.l0bnb_matrix_name, self, column, None, 0, ctypes.byref(length))
        name = ctypes.create_string_buffer(length.value + 1)
        call(library.l0bnb_matrix_name, self, column, name, len(name), None)
        return f'column {column} ("{name.value.decode(errors="replace")}")'

    def combine(self, columns: NDArray[np.int64], coef: Floats, start: float, out: Floats) -> None:
        """Write start + X[:, columns] @ coef to `out`. A missing value gives NaN."""
        terms = (columns.ctypes.data, coef.ctypes.data, len(columns), start)
        call(library.l0bnb_predict, self, *terms, out.ctypes.data, len(out))

    def with_products(self) -> "Matrix":
        products = Matrix(self).create(library.l0bnb_matrix_interactions, self)
        products.named, products.has_products = self.named, True
        products.row_labels = self.row_labels
        return products

    def with_names(self, names: Sequence[str] | None) -> "Matrix":
        if names:
            call(library.l0bnb_matrix_set_names, self, string_array(names), len(names))
            self.named, self.names = True, names
        return self


def unwrap(X: Any) -> Any:
    """Return the user's own container."""
    return unwrap(X.base) if isinstance(X, Interactions) else X


def rewrap(X: Any, base: Any) -> Any:
    """Return X with `base` in place of the user's own container."""
    return Interactions(rewrap(X.base, base)) if isinstance(X, Interactions) else base


def shape_of(X: Any) -> tuple[int, int]:
    """Return the rows and columns that the solver would see, without using up a stream."""
    if is_records(X):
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
    if isinstance(X, Matrix):
        return X
    if isinstance(X, Interactions):
        return open_matrix(X.base).with_products()
    if isinstance(X, SparseColumns):
        return _from_sparse_columns(X).with_names(names)
    if is_sparse(X):
        return _from_scipy(X)
    X = native(X)
    if is_pandas(X):
        return _from_pandas(X)
    return _from_arrow(X) if is_arrow(X) else _from_array(X, names)


def _from_pandas(X: Any) -> Matrix:
    if is_instance(X, "pandas", "Series"):
        X = X.to_frame("x0" if X.name is None else X.name)
    names = column_names(X)
    matrix = open_matrix(pandas_values(X, names), names)
    matrix.row_labels = X.index
    return matrix


def _from_arrow(X: Any) -> Matrix:
    matrix = Matrix()
    matrix.named = import_arrow(X, matrix)
    names = column_names(without_index(X))
    if names and len(names) == matrix.shape()[1]:  # A list column counts as many.
        matrix.names = names
    return matrix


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
    if is_instance(records, "numpy.ma", "MaskedArray"):
        numeric = numeric and not any(np.ma.is_masked(records[name]) for name in names)
    if numeric:
        size = 8 * records.size * len(names)
        return _from_array(make_copy("X", size, lambda: structured_to_unstructured(records)), names)
    return _from_array(records.tolist(), names)


def _from_scipy(X: Any) -> Matrix:
    csc = as_csc(X)
    matrix = _from_sparse_columns(sparse_columns(csc))
    merged = with_duplicates_merged(csc)
    return matrix if merged is csc else _from_sparse_columns(sparse_columns(merged))


def _from_sparse_columns(X: SparseColumns) -> Matrix:
    starts, rows, values, shape = X
    layout = (
        *(starts.ctypes.data, rows.ctypes.data, _VALUE_TYPES[rows.dtype]),
        *(values.ctypes.data, _VALUE_TYPES[values.dtype]),
        *(*shape, min(len(rows), len(values))),
    )
    matrix = Matrix(X)
    # The library checks every index.
    return interruptibly(rows.nbytes, lambda: matrix.create(library.l0bnb_matrix_csc, *layout))
