"""Reads y, the weights and any other list of numbers, from whatever holds it."""

import sys
from collections.abc import Iterator, Set, ValuesView
from typing import Any

import numpy as np

from .arrays import Floats, as_numbers, as_vector, is_instance
from .arrow import is_arrow
from .cells import NOT_FITTED
from .frames import column_names, is_pandas, is_records, native, without_index
from .matrix import open_matrix
from .pandas_frames import pandas_vector


def read_vector(values: Any, what: str) -> Floats:
    """Return a number, a vector or a single column as contiguous float64."""
    return as_vector(_as_array(values, what), what)


def read_response(y: Any) -> Any:
    """Return y as a vector or a single column, or say what it is that cannot be fitted."""
    if isinstance(y, str):
        raise ValueError(f"y must hold numbers, and cannot be a str. Pass the column {y!r} itself")
    if is_records(y) and sorted(y.dtype[name].kind for name in y.dtype.names)[0] == "b":
        raise ValueError(f"y looks like survival data, of events and times. {NOT_FITTED}")
    y = _as_array(y, "y")
    shape = y.shape if hasattr(y, "shape") else as_numbers(y, "y").shape
    if len(shape) == 2 and shape[1] > 1:
        raise ValueError(
            f"y must be a vector or a single column, not of shape {shape}. "
            f"{NOT_FITTED}: fit each column in a call of its own"
        )
    return y


def is_one_number(values: Any) -> bool:
    """Tell a number from a vector of one, without reading a stream."""
    return np.isscalar(values) or getattr(values, "shape", None) == ()


def is_unindexed(values: Any) -> bool:
    """Whether NumPy would take these values for one object."""
    return isinstance(values, (Iterator, Set, ValuesView)) and not is_arrow(values)


def _as_array(values: Any, what: str) -> Any:
    values = without_index(native(values))
    if is_unindexed(values):
        return list(values)
    if is_instance(values, "pandas", "Categorical"):  # NumPy would read numbered classes.
        values = sys.modules["pandas"].Series(values)
    if is_pandas(values):
        return pandas_vector(values, what)
    if is_records(values):
        return as_numbers(values.tolist(), what, column_names(values))
    return _from_arrow(values, what) if is_arrow(values) else values


def _from_arrow(values: Any, what: str) -> Any:
    try:
        matrix = open_matrix(values)
    except ValueError as error:
        if hasattr(values, "__array__"):  # The library's advice would be about a column of X.
            return as_numbers(values, what)
        raise ValueError(f"{what} must hold numbers, but its {error}") from None
    with matrix:
        n, p = matrix.shape()
        columns = np.empty((p, n))
        for column, out in enumerate(columns):
            matrix.combine(np.array([column]), np.ones(1), 0, out)
    return columns[0] if p == 1 and column_names(values) is None else columns.T
