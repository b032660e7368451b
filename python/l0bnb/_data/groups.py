"""Reads `column_groups`, in any of its forms, as a number for each column."""

from collections.abc import Hashable, Iterable, Iterator, Sequence, Set
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .cells import is_missing
from .columns import as_items, as_labelled, column_positions, label_places
from .frames import native
from .matrix import Matrix

_OPTION = "column_groups"
_ALONE = -1


class Groups(NamedTuple):
    """The library knows a group by its code, and the user by its label."""

    codes: NDArray[np.int64]
    """One for each column. A column that stands alone has a code beyond the labels."""
    labels: Sequence[Any]

    def labels_of(self, codes: Sequence[int], names: Sequence[str]) -> list[Any]:
        """Return each group of these columns once. A column that stands alone goes by its name."""
        by_code = dict(zip(codes, names, strict=True))
        known = len(self.labels)
        return [self.labels[code] if code < known else name for code, name in by_code.items()]

    def whole(self, columns: list[int]) -> list[int]:
        """Return these columns with all others of their groups."""
        return np.flatnonzero(np.isin(self.codes, self.codes[columns])).tolist()


def read_groups(value: Any, matrix: Matrix) -> Groups:
    value = native(value)
    labelled = as_labelled(value)
    is_in_order = isinstance(value, Iterable) and not isinstance(value, (str, bytes, Set))
    if not labelled and not is_in_order and not hasattr(value, "to_pylist"):
        raise ValueError(
            f"{_OPTION} takes a label for each column, or a dict or list of the groups' columns, "
            f"and cannot be a {type(value).__name__}"
        )
    items, p = _plain_items(labelled.values if labelled else value), matrix.shape()[1]
    if _are_lists_of_columns(items, p):
        labels = _plain_items(labelled.labels) if labelled else list(range(len(items)))
        codes = _codes_from_lists(labels, items, matrix)
    else:
        places = label_places(labelled, _OPTION, matrix) if labelled else None
        labels, codes = _codes_from_labels(items, places, p)
    return Groups(np.where(codes == _ALONE, len(labels) + np.arange(p), codes), labels)


def _plain_items(values: Any) -> list[Any]:
    """NumPy's numbers and text become Python's, which print and pickle as the user wrote them."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "mM":
        return list(values)  # tolist would turn nanoseconds into whole numbers.
    return [
        item.item() if isinstance(item, np.generic) and item.dtype.kind not in "mM" else item
        for item in as_items(values)
    ]


def _are_lists_of_columns(items: list[Any], p: int) -> bool:
    kinds = set(map(type, items))
    if any(issubclass(kind, (range, Iterator)) or not issubclass(kind, Hashable) for kind in kinds):
        return True
    if not any(issubclass(kind, (tuple, frozenset)) for kind in kinds):
        return False
    # A tuple may be either. As labels, a few that all differ would group nothing.
    return len(items) != p and len(_distinct(items)) == len(items)


def _distinct(labels: list[Any]) -> list[Any]:
    try:
        return list(dict.fromkeys(labels))
    except TypeError as error:
        raise ValueError(f"{_OPTION} has a label that is not hashable ({error})") from None


def _codes_from_labels(
    items: list[Any], places: list[int] | None, p: int
) -> tuple[list[Any], NDArray[np.int64]]:
    if places is None and len(items) != p:
        raise ValueError(
            f"{_OPTION} has {len(items)} labels, but X has {p} columns. Give a label for each "
            "column, or a dict with a list of columns for each group"
        )
    labels = [label for label in _distinct(items) if not is_missing(label)]
    code_of = {label: code for code, label in enumerate(labels)}
    codes = np.full(p, _ALONE, np.int64)
    codes[slice(None) if places is None else places] = [code_of.get(item, _ALONE) for item in items]
    return labels, codes


def _codes_from_lists(labels: list[Any], lists: list[Any], matrix: Matrix) -> NDArray[np.int64]:
    p = matrix.shape()[1]
    codes = np.full(p, _ALONE, np.int64)
    for code, (label, members) in enumerate(zip(labels, lists, strict=True)):
        group = f"the group {label!r} of {_OPTION}"
        columns = column_positions(members, group, matrix)
        if not columns:
            raise ValueError(f"{group} has no columns")
        for column in columns:
            if not 0 <= column < p:
                raise ValueError(f"{group} has column {column}, but X has columns 0 to {p - 1}")
            if codes[column] not in (_ALONE, code):
                raise ValueError(
                    f"{_OPTION} puts {matrix.describe(column)} in both {labels[codes[column]]!r} "
                    f"and {label!r}. Groups must not overlap"
                )
            codes[column] = code
    return codes
