"""Applies fitted models to new data, of which only the columns that they use are read."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ._data.arrays import Floats, is_instance, with_nan_for_missing
from ._data.frames import check_same_order, is_pandas
from ._data.matrix import Interactions, open_matrix, rewrap, unwrap
from ._data.vectors import is_one_number, read_vector
from ._family import means
from ._matching import as_table, narrowed, open_like, support_in
from ._model import Model


def predict(
    models: Sequence[Model], X: Any, offset: Any, *, link: bool, by_position: bool = False
) -> Floats:
    """Return a row of predictions for each model. All were fitted to the same columns."""
    fitted = models[0]
    if offset is None and any(model._has_offset for model in models):
        raise ValueError(
            "the model was fitted with an offset, so it needs one to predict: "
            "pass offset with a value for each row, or offset=0 to leave it out"
        )
    table = as_table(X)
    if fitted._columns > 1 + fitted._has_products and not isinstance(X, Interactions):
        table = _vector_as_row(table)
    check_same_order(table.index if is_pandas(table) else None, offset, "offset")
    predictions = _combine(models, X, table, fitted._named and not by_position)
    if offset is not None:
        predictions += _read_offset(offset, predictions.shape[1])
    if not link:
        for model, row in zip(models, predictions, strict=True):
            row[:] = means(model.family, row)
    return predictions


def _read_offset(offset: Any, rows: int) -> Floats:
    values = read_vector(offset, "offset")
    if len(values) != rows and not is_one_number(offset):
        raise ValueError(f"X has {rows} rows, but offset has {len(values)} values")
    return values


def _combine(models: Sequence[Model], X: Any, table: Any, by_name: bool) -> Floats:
    if getattr(table, "shape", ())[:1] == (0,):
        return np.empty((len(models), 0))
    X, supports = narrowed(rewrap(X, table), models, by_name)
    if X is None:
        return np.array([np.full(len(table), model.intercept) for model in models])

    if isinstance(base := unwrap(X), np.ndarray):
        X = rewrap(X, with_nan_for_missing(base))
    with open_matrix(X) if supports else open_like(models[0], X, by_name) as matrix:
        predictions = np.empty((len(models), matrix.shape()[0]))
        supports = supports or [support_in(matrix, model, by_name) for model in models]
        for model, support, out in zip(models, supports, predictions, strict=True):
            matrix.combine(support, model.selected_coef, model.intercept, out)
    return predictions


def _vector_as_row(X: Any) -> Any:
    """Read X[i] and frame.iloc[i] as one row. Elsewhere a vector is one column."""
    if is_instance(X, "pandas", "Series"):
        return X.to_frame().T
    if isinstance(X, np.ndarray):
        return X[np.newaxis] if X.ndim == 1 and not X.dtype.names else X
    return [X] if isinstance(X, (list, tuple)) and X and np.isscalar(X[0]) else X
