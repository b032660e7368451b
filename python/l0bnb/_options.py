"""Hands options to the library, which holds their defaults and checks them."""

import ctypes
import operator
from collections.abc import Iterable, Iterator, Mapping, Set
from typing import Any

import numpy as np

from ._arrays import as_vector
from ._frames import pandas_vector
from ._library import Handle, call, library, string_array
from ._matrix import Matrix

_COLUMN_LISTS = ("include", "exclude", "grid_warm_start")
_INT64 = range(-(1 << 63), 1 << 63)


def open_options(values: Mapping[str, Any], matrix: Matrix) -> Handle:
    """Set each option that is not None."""
    options = Handle(library.l0bnb_options_free).create(library.l0bnb_options_new)
    for name, value in values.items():
        if value is None:
            continue
        key = name.encode()
        if name in _COLUMN_LISTS:
            if columns := _columns(value, name, matrix):
                _set_ints(options, key, columns)
        elif isinstance(value, (float, bool)):
            call(library.l0bnb_options_set_double, options, key, value)
        elif isinstance(value, int) and value in _INT64:
            _set_ints(options, key, [value])
        elif isinstance(value, str):
            call(library.l0bnb_options_set_strings, options, key, string_array([value]), 1)
        else:
            listed = list(value) if isinstance(value, (Iterator, Set)) else value
            vector = as_vector(pandas_vector(listed, name), name)
            if not vector.size:  # The library would take it as not given.
                raise ValueError(f"{name} is empty. Give it values, or None")
            call(library.l0bnb_options_set_doubles, options, key, vector.ctypes.data, vector.size)
    return options


def _set_ints(options: Handle, key: bytes, values: list[int]) -> None:
    array = (ctypes.c_int64 * len(values))(*values)
    call(library.l0bnb_options_set_ints, options, key, array, len(values))


def _columns(value: Any, name: str, matrix: Matrix) -> list[int]:
    """Return the positions of a column, a list of indices and names, or a boolean mask."""
    if isinstance(value, (tuple, list)) and not value:
        return []
    if isinstance(value, np.ndarray):
        value = value.tolist()
    items = list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]
    if items and all(isinstance(item, (bool, np.bool_)) for item in items):
        if len(items) != (p := matrix.shape()[1]):
            raise ValueError(f"{name} is a mask of length {len(items)}, but X has {p} columns")
        return [column for column, chosen in enumerate(items) if chosen]
    return [_column(item, name, matrix) for item in items]


def _column(item: Any, name: str, matrix: Matrix) -> int:
    if isinstance(item, str):
        try:
            return matrix.find(item)
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
    if hasattr(item, "__index__") and not isinstance(item, bool) and operator.index(item) in _INT64:
        return operator.index(item)
    raise ValueError(f"{name} takes the indices or names of columns, and {item!r} is neither")
