"""Matches the options that speak of columns to X's: by label where they have labels."""

import operator
from collections import Counter
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from .._library import INT64_VALUES
from .arrays import Floats, is_instance
from .frames import column_names, native
from .matrix import Matrix
from .vectors import read_vector

_FEW_LABELS = 100


class Labelled(NamedTuple):
    """Values, each with the label of its column."""

    labels: list[Any]
    values: Any
    may_go_by_position: bool
    """Whether the labels can be mere row numbers, as a Series has them and a dict does not."""


def column_positions(value: Any, option: str, matrix: Matrix) -> list[int]:
    """Return the positions of a column, of a list of indices and names, or of a boolean mask."""
    if isinstance(value, (tuple, list)) and not value:
        return []
    value = native(value)
    labelled = as_labelled(value)
    items = as_items(labelled.values if labelled else value)
    if items and all(isinstance(item, (bool, np.bool_)) for item in items):
        places = label_places(labelled, option, matrix) if labelled else None
        if places is None and len(items) != (p := matrix.shape()[1]):
            raise ValueError(f"{option} is a mask of length {len(items)}, but X has {p} columns")
        return [places[at] if places else at for at, chosen in enumerate(items) if chosen]
    if labelled and _is_mask_of_numbers(labelled.labels, items):
        raise ValueError(f"{option} takes True or False for each label, and not 1 or 0")
    if isinstance(value, Mapping):
        items = list(value)
    return [_position(item, option, matrix) for item in items]


def column_values(value: Any, option: str, matrix: Matrix, otherwise: float) -> Floats:
    """Return a value for each column, or one for all. A column with no label gets `otherwise`."""
    value = native(value)
    labelled = as_labelled(value)
    if labelled is None:
        return read_vector(value, option)
    values = read_vector(labelled.values, option)
    places = label_places(labelled, option, matrix)
    if places is None:
        return values
    each = np.full(matrix.shape()[1], otherwise)
    each[places] = values
    return each


def as_labelled(value: Any) -> Labelled | None:
    """Recognise a dict, a pandas Series or single column, and a table of one row."""
    if isinstance(value, Mapping):
        return Labelled(list(value), list(value.values()), may_go_by_position=False)
    if is_instance(value, "pandas", "DataFrame"):
        is_row = len(value) == 1 and (value.shape[1] > 1 or not isinstance(value.index[0], str))
        value = value.iloc[0] if is_row else value.squeeze(axis="columns")
    if is_instance(value, "pandas", "Series"):
        return Labelled(value.index.tolist(), value, may_go_by_position=True)
    if (names := column_names(value)) and not isinstance(value, np.ndarray) and len(value) == 1:
        cells = value.row(0) if hasattr(value, "row") else [each[0].as_py() for each in value]
        return Labelled(names, list(cells), may_go_by_position=False)
    return None


def as_items(value: Any) -> list[Any]:
    if isinstance(value, np.ndarray):
        value = value.tolist()
    elif hasattr(value, "to_pylist"):
        value = value.to_pylist()
    return list(value) if isinstance(value, Iterable) and not isinstance(value, str) else [value]


def _is_mask_of_numbers(labels: list[Any], items: list[Any]) -> bool:
    """Read as indices or as keys, such a mask would quietly choose the wrong columns."""
    are_bits = all(isinstance(item, Real) and item in (0, 1) for item in items)
    return are_bits and 0 in items and all(isinstance(label, str) for label in labels)


def label_places(labelled: Labelled, option: str, matrix: Matrix) -> list[int] | None:
    """Return the column of each label, or None for values that are in the order of X."""
    labels, p = labelled.labels, matrix.shape()[1]
    names = [str(label) for label in labels]
    if names == matrix.names:
        return None
    find = _finder(matrix, len(names))
    numbered = all(map(_is_index, labels))
    # A Series may be a column of some other table, with that table's labels.
    fits_in_order = labelled.may_go_by_position and len(labels) == p
    if numbered and not (matrix.named and any(_is_found(find, name) for name in names)):
        if fits_in_order and (matrix.named or sorted(labels) != list(range(p))):
            return None
        if labelled.may_go_by_position and matrix.named and labels:
            raise ValueError(
                f"{option} has the label {labels[0]}, which names no column of X. "
                "Label its values with the columns' names"
            )
        if outside := [label for label in labels if not 0 <= label < p]:
            raise ValueError(f"{option} has the label {outside[0]}, but X has {p} columns")
        places = labels
    elif fits_in_order and not matrix.named and not _is_found(find, names[0]):
        return None
    else:
        places = [_find(find, name, option) for name in names]
    if len(set(places)) < len(places):
        raise ValueError(f"{option} has the label {Counter(labels).most_common(1)[0][0]!r} twice")
    return places


def _finder(matrix: Matrix, lookups: int) -> Callable[[str], int]:
    """The library goes through all names for each one that it is asked for."""
    if lookups <= _FEW_LABELS or not matrix.names:
        return matrix.find
    counts = Counter(matrix.names)
    known = {name: column for column, name in enumerate(matrix.names) if counts[name] == 1}
    return lambda name: known[name] if name in known else matrix.find(name)


def _is_found(find: Callable[[str], int], name: str) -> bool:
    with suppress(ValueError):
        return find(name) >= 0
    return False


def _find(find: Callable[[str], int], name: str, option: str) -> int:
    try:
        return find(name)
    except ValueError as error:
        raise ValueError(f"{option}: {error}") from None


def _is_index(item: Any) -> bool:
    return isinstance(item, (int, np.integer)) and not isinstance(item, bool)


def _position(item: Any, option: str, matrix: Matrix) -> int:
    if isinstance(item, str):
        return _find(matrix.find, item, option)
    is_number = hasattr(item, "__index__") and not isinstance(item, bool)
    if is_number and operator.index(item) in INT64_VALUES:
        return operator.index(item)
    with suppress(ValueError):  # pandas also labels columns with tuples, dates and fractions.
        return matrix.find(str(item))
    raise ValueError(f"{option} takes the indices or names of columns, and {item!r} is neither")
