"""Applies fitted models to new data, matching the columns of a frame by name."""

from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats, is_instance
from ._frames import column_names, take_columns
from ._library import call, library
from ._matrix import Interactions, Matrix, open_matrix, unwrap


class Model(Protocol):
    """What predicting needs of a result."""

    @property
    def support(self) -> NDArray[np.int64]: ...
    @property
    def selected(self) -> list[str]: ...
    @property
    def selected_coef(self) -> Floats: ...
    @property
    def intercept(self) -> float: ...
    @property
    def _columns(self) -> int: ...
    @property
    def _named(self) -> bool: ...
    @property
    def _has_products(self) -> bool: ...


def predict(models: Sequence[Model], X: Any) -> Floats:
    """Return a row of predictions for each model. All were fitted to the same columns."""
    fitted = models[0]
    if fitted._columns > 1 + fitted._has_products:
        X = _vector_as_row(X)
    if getattr(unwrap(X), "shape", ())[:1] == (0,):
        return np.empty((len(models), 0))
    if fitted._named and column_names(unwrap(X)) is not None:
        selected = {name for model in models for name in model.selected}
        if not selected:
            return np.array([np.full(len(unwrap(X)), model.intercept) for model in models])
        X = _without_unused_columns(X, selected)
    matrix = open_matrix(X)
    n, p = matrix.shape()
    by_name = fitted._named and matrix.named
    if fitted._has_products and not matrix.has_products and (by_name or p != fitted._columns):
        matrix = matrix.with_products()
    with matrix:
        if not by_name:
            _check_width(matrix, fitted)
        predictions = np.empty((len(models), n))
        for model, row in zip(models, predictions, strict=True):
            support = _find_all(matrix, model.selected) if by_name else model.support
            _predict_into(row, matrix, support, model)
    return predictions


def _vector_as_row(X: Any) -> Any:
    """Read X[i] and frame.iloc[i] as one row. Elsewhere a vector is one column."""
    if is_instance(X, "pandas", "Series"):
        return X.to_frame().T
    if isinstance(X, np.ndarray):
        return X[np.newaxis] if X.ndim == 1 and not X.dtype.names else X
    return [X] if isinstance(X, (list, tuple)) and X and np.isscalar(X[0]) else X


def _without_unused_columns(X: Any, selected: set[str]) -> Any:
    """Drop what no model reads, so that a frame may carry an identifier or any other text."""
    if isinstance(X, Interactions):
        return Interactions(_without_unused_columns(X.base, selected))
    names = column_names(X) or []
    factors = "".join(f"*{name}*" for name in selected)
    # A product is called "a*b", and a column of an Arrow list "a[0]".
    used = [j for j, name in enumerate(names) if f"*{name}*" in factors or f"*{name}[" in factors]
    if not used:
        raise ValueError(f'X has no column named "{min(selected)}"')
    return X if len(used) == len(names) else take_columns(X, used)


def _check_width(matrix: Matrix, fitted: Model) -> None:
    if (p := matrix.shape()[1]) != fitted._columns:
        counting = ", counting products" if matrix.has_products else ""
        raise ValueError(
            f"X has {p} columns{counting}, but the model was fitted to {fitted._columns}"
        )


def _find_all(matrix: Matrix, names: list[str]) -> NDArray[np.int64]:
    return np.array([matrix.find(name) for name in names], dtype=np.int64)


def _predict_into(out: Floats, matrix: Matrix, support: NDArray[np.int64], model: Model) -> None:
    call(
        library.l0bnb_predict,
        matrix,
        *(support.ctypes.data, model.selected_coef.ctypes.data, len(support), model.intercept),
        *(out.ctypes.data, len(out)),
    )
