"""Finds a fitted model's columns in other data: by name if both have names, else by position."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._data.arrays import NUMERIC_KINDS, is_instance
from ._data.arrow import as_pyarrow
from ._data.frames import column_names, is_records, native, take_columns, without_index
from ._data.matrix import Interactions, Matrix, open_matrix, rewrap, unwrap
from ._data.products import count_with_products, factors_of, product_of
from ._model import Model

Support = NDArray[np.int64]


def as_table(X: Any) -> Any:
    """Return X's own container, as one whose columns can be picked where that is possible."""
    return _as_array_if_untidy(without_index(as_pyarrow(native(unwrap(X)))))


def narrowed(X: Any, models: Sequence[Model], by_name: bool) -> tuple[Any, list[Support] | None]:
    """Drop what no model reads, such as an identifier or any other text. None is no column.

    Where columns that go by position are dropped, it also returns the supports in what is left.
    """
    if by_name and column_names(unwrap(X)) is not None:
        return _narrowed_by_name(X, models), None
    return _narrowed_by_position(X, models)


def open_like(fitted: Model, X: Any, by_name: bool) -> Matrix:
    """Open X as the model saw its own data: with products, if that had them."""
    matrix = open_matrix(X)
    by_name = by_name and matrix.named
    lacks_products = by_name or matrix.shape()[1] != fitted._columns
    if fitted._has_products and not matrix.has_products and lacks_products:
        matrix = matrix.with_products()
    if not by_name and (p := matrix.shape()[1]) != fitted._columns:
        counting = ", counting products" if matrix.has_products else ""
        raise ValueError(
            f"X has {p} columns{counting}, but the model was fitted to {fitted._columns}"
        )
    return matrix


def support_in(matrix: Matrix, model: Model, by_name: bool) -> Support:
    if by_name and matrix.named:
        return np.array([matrix.find(name) for name in model.selected], dtype=np.int64)
    return model.support


def _as_array_if_untidy(X: Any) -> Any:
    """Return rows that hold more than numbers as an array, whose columns can be picked."""
    if not isinstance(X, (list, tuple)):
        return X
    try:
        array = np.asarray(X)
    except ValueError:
        return X
    return array if array.dtype.kind in NUMERIC_KINDS else np.array(X, dtype=object)


def _narrowed_by_name(X: Any, models: Sequence[Model]) -> Any:
    selected = {name for model in models for name in model.selected}
    if not selected:
        return None
    names = column_names(unwrap(X)) or []
    _refuse_unencoded(selected, names)
    factors = "".join(f"*{name}*" for name in selected)
    # A product is called "a*b", and a column of an Arrow list "a[0]".
    used = [j for j, name in enumerate(names) if f"*{name}*" in factors or f"*{name}[" in factors]
    if not used:
        raise ValueError(f'X has no column named "{min(selected)}"')
    return X if len(used) == len(names) else rewrap(X, take_columns(unwrap(X), used))


def _refuse_unencoded(selected: set[str], names: Sequence[str]) -> None:
    """Explain a missing "town_Ely" where the new rows still have "town"."""
    for wanted in sorted(selected.difference(names)):
        if "*" in wanted or "[" in wanted:  # The library finds these from their parts.
            continue
        if sources := [name for name in names if wanted.startswith(f"{name}_")]:
            raise ValueError(
                f'X has no column named "{wanted}". If that is an indicator made from '
                f'"{max(sources, key=len)}", encode these rows with the categories of the fit'
            )


def _narrowed_by_position(X: Any, models: Sequence[Model]) -> tuple[Any, list[Support] | None]:
    fitted, base = models[0], unwrap(X)
    width = _width_if_untidy(base)
    wrapped = isinstance(X, Interactions)
    products = wrapped or (fitted._has_products and width != fitted._columns)
    if width is None or fitted._columns != (count_with_products(width) if products else width):
        return X, None
    # Without products every column is its own only factor.
    pairs = [factors_of(model.support, width) for model in models]
    used = np.unique(np.concatenate([pair.ravel() for pair in pairs]))
    used = used[used >= 0]
    if not len(used):
        return None, None
    kept = [np.where(pair < 0, -1, np.searchsorted(used, pair)) for pair in pairs]
    base = take_columns(base, used.tolist())
    return Interactions(base) if products else base, [product_of(each, len(used)) for each in kept]


def _width_if_untidy(X: Any) -> int | None:
    """Return the width of a container that can hold other things beside numbers."""
    if (names := column_names(X)) is not None:
        return len(names)
    if isinstance(X, np.ndarray) and X.ndim == 2 and not is_records(X):
        is_untidy = X.dtype == object or is_instance(X, "numpy.ma", "MaskedArray")
        return X.shape[1] if is_untidy else None
    return None
