"""Reads a response of two classes, whatever its labels, and says which of them is the event."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .arrays import NUMERIC_KINDS, Floats, as_numbers, as_vector, is_instance, is_sparse
from .arrow import as_pyarrow
from .cells import is_missing, is_real
from .frames import is_pyarrow_table, native, without_index
from .vectors import is_unindexed, read_response

Classes = tuple[Any, ...]
"""The labels of y. The second is the event."""

_MOST_SHOWN = 4


def read_classes(y: Any, fitted: Classes | None = None) -> tuple[Floats, Classes]:
    """Return y as numbers of which the greater is the event, and its labels.

    The event is that of `fitted`, or else the later category, or else the label that sorts last.
    """
    y = _own_container(y)
    categories = _categories(y)
    labels = as_labels(y, categorical=categories is not None).reshape(-1)
    are_numbers = categories is None and labels.dtype.kind in NUMERIC_KINDS
    classes = _distinct(labels, categories)
    if fitted is not None and len(classes) == 2:
        if set(classes) != set(fitted):
            raise ValueError(
                f"y has the classes {listed(classes)}, but the model was fitted to {listed(fitted)}"
            )
        classes = fitted
    elif are_numbers:  # The library checks these.
        return as_vector(labels, "y"), classes
    if len(classes) != 2:
        raise ValueError(f'y has {counted(classes)}, but family "binomial" needs exactly two')
    return np.array([label == classes[1] for label in labels.tolist()], np.float64), classes


def as_labels(y: Any, *, categorical: bool = False) -> NDArray[Any]:
    """Return a vector or a single column of numbers, or of labels of which none is missing."""
    y = _own_container(y)
    cells = _cells(y)
    if cells is None or cells.shape[1:] not in ((), (1,)):
        return as_numbers(read_response(y), "y")
    if cells.dtype.kind in "US" or (cells.dtype.kind in NUMERIC_KINDS and not categorical):
        return cells
    if (
        row := next((i for i, cell in enumerate(cells.flat) if is_missing(cell)), None)
    ) is not None:
        raise ValueError(f"y has a missing value in row {row}. Drop such rows")
    kinds = set(map(type, cells.flat))
    if cells.dtype == object and all(map(is_real, kinds)):
        numbers = np.array(cells.tolist())
        return numbers if numbers.dtype.kind in NUMERIC_KINDS else as_numbers(cells, "y")
    if categorical or any(all(issubclass(kind, text) for kind in kinds) for text in (str, bytes)):
        return cells
    names = ", ".join(sorted(kind.__name__ for kind in kinds))
    raise ValueError(f"y's labels must be all numbers or all text, but their types are {names}")


def counted(classes: Sequence[Any]) -> str:
    if len(classes) == 1:
        return f"only one class, {listed(classes)}"
    return f"{len(classes):,} classes ({listed(classes)})"


def listed(classes: Sequence[Any]) -> str:
    shown = ", ".join(f"{label!r:.40}" for label in classes[:_MOST_SHOWN])
    return shown + ", ..." * (len(classes) > _MOST_SHOWN)


def _own_container(y: Any) -> Any:
    y = without_index(as_pyarrow(native(y)))
    if is_sparse(y) and y.shape[1:] in ((), (1,)):
        return y.toarray()
    return list(y) if is_unindexed(y) else y


def _cells(y: Any) -> NDArray[Any] | None:
    """Return y's cells, or None if it can hold no labels."""
    column = _only_column(y)
    if is_instance(y, "numpy.ma", "MaskedArray") and np.ma.is_masked(y):
        return None
    # Arrow's own conversion can turn a null into a category.
    if hasattr(column, "to_pylist") and getattr(column, "null_count", None):
        y = column.to_pylist()
    with suppress(ValueError):
        cells = np.asarray(y)
        if cells.ndim and cells.dtype.kind in NUMERIC_KINDS + "OUST":
            # One string in a list makes NumPy turn all else into text, even a NaN.
            is_text = cells.dtype.kind in "UST" and not isinstance(y, np.ndarray)
            return np.asarray(y, dtype=object) if is_text or cells.dtype.kind == "T" else cells
    return None


def _only_column(y: Any) -> Any:
    if getattr(y, "shape", ())[1:] != (1,):
        return y
    if is_instance(y, "pandas", "DataFrame"):
        return y.iloc[:, 0]
    if is_instance(y, "polars", "DataFrame"):
        return y.to_series()
    return y.column(0) if is_pyarrow_table(y) else y


def _categories(y: Any) -> list[Any] | None:
    """Return the labels in the order that y's type declares, if it does."""
    y = _only_column(y)
    dtype = getattr(y, "dtype", None)
    if is_instance(dtype, "pandas", "CategoricalDtype"):
        return list(y.dtype.categories.tolist())
    if is_instance(dtype, "polars", "Enum"):
        return list(y.dtype.categories)
    if is_instance(getattr(y, "type", None), "pyarrow", "DictionaryType") and y.type.ordered:
        whole = y.combine_chunks() if hasattr(y, "combine_chunks") else y
        return list(whole.dictionary.to_pylist())
    return None


def _distinct(labels: NDArray[Any], categories: list[Any] | None) -> Classes:
    if categories is None and labels.dtype != object:
        ordered = np.sort(labels)  # np.unique imports numpy.ma, which takes longer than a small fit
        return (*ordered[:1].tolist(), *ordered[1:][ordered[1:] != ordered[:-1]].tolist())
    present = set(labels.tolist())
    if categories is not None:
        return tuple(label for label in categories if label in present)
    return tuple(sorted(str(label) if isinstance(label, str) else label for label in present))
