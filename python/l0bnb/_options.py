"""Hands options to the library, which holds their defaults and checks them."""

import ctypes
import os
from collections.abc import Mapping
from contextlib import suppress
from math import inf
from typing import Any

import numpy as np

from ._data.arrays import Floats
from ._data.columns import column_positions, column_values
from ._data.groups import Groups, read_groups
from ._data.matrix import Matrix
from ._data.vectors import read_vector
from ._library import INT64_VALUES, Handle, call, library, string_array
from ._model import Model

_COLUMN_LISTS = ("include", "exclude", "grid_warm_start")
UNLABELLED = {"lower": -inf, "upper": inf, "warm_start": 0.0, "penalty_factor": 1.0}
"""The options with a value for each column, and that of a column which their labels leave out."""


def read_options(given: Mapping[str, Any], matrix: Matrix) -> dict[str, Any]:
    """Return the options that are set, as scalars, lists of columns, vectors or `Groups`."""
    return {name: _read(name, value, matrix) for name, value in given.items() if value is not None}


def open_options(values: Mapping[str, Any]) -> Handle:
    """Set what `read_options` returned."""
    options = Handle(library.l0bnb_options_free).create(library.l0bnb_options_new)
    for name, value in values.items():
        key = name.encode()
        if isinstance(value, Groups):
            codes = value.codes
            call(library.l0bnb_options_set_ints, options, key, codes.ctypes.data, codes.size)
        elif isinstance(value, np.ndarray):
            call(library.l0bnb_options_set_doubles, options, key, value.ctypes.data, value.size)
        elif isinstance(value, str):
            call(library.l0bnb_options_set_strings, options, key, string_array([value]), 1)
        elif isinstance(value, bytes):
            call(library.l0bnb_options_set_strings, options, key, (ctypes.c_char_p * 1)(value), 1)
        elif isinstance(value, (float, bool)):
            call(library.l0bnb_options_set_double, options, key, value)
        elif ints := [value] if isinstance(value, int) else value:
            array = (ctypes.c_int64 * len(ints))(*ints)
            call(library.l0bnb_options_set_ints, options, key, array, len(ints))
    return options


def _read(name: str, value: Any, matrix: Matrix) -> Any:
    if name in _COLUMN_LISTS:
        return column_positions(value, name, matrix)
    if name == "criterion" and (isinstance(value, (bool, np.bool_)) or np.ndim(value)):
        raise ValueError(f"criterion takes one value, a name or a number, not {value!r}")
    if name == "family" and not isinstance(value, str):
        raise ValueError(f'family takes a name, such as "binomial", not {value!r:.60}')
    if name == "checkpoint":
        return _file_name(value)
    if name == "column_groups":
        return value if isinstance(value, Groups) else read_groups(value, matrix)
    if isinstance(value, (float, bool, str)) or (isinstance(value, int) and value in INT64_VALUES):
        return value
    if name == "warm_start" and isinstance(value, Model):
        return _start_from(value, matrix)
    if name in UNLABELLED:
        vector = column_values(value, name, matrix, UNLABELLED[name])
    else:
        vector = read_vector(value, name)
    if not vector.size:  # The library would take it as not given.
        raise ValueError(f"{name} is empty. Give it values, or None")
    return vector


def _file_name(path: Any) -> bytes:
    """Return the very bytes of the name, which need not be UTF-8."""
    if not isinstance(path, (str, bytes, os.PathLike)):
        raise ValueError(f"checkpoint takes the name of a file, not {path!r:.60}")
    name = os.fsencode(os.path.expanduser(path))
    if b"\0" in name:
        raise ValueError(f"checkpoint cannot have a NUL in its name, as {path!r} does")
    return name


def _start_from(model: Model, matrix: Matrix) -> Floats:
    if model._named and matrix.named:
        with suppress(ValueError):  # Columns that were renamed still go by position.
            by_name = dict(zip(model.selected, model.selected_coef, strict=True))
            return column_values(by_name, "warm_start", matrix, 0.0)
    return model.coef
