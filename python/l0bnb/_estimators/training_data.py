"""Checks an estimator's data as scikit-learn expects, and leaves the numbers where they are."""

from typing import Any, NamedTuple

import numpy as np
from sklearn.utils.validation import check_array, column_or_1d, validate_data

from .._arrays import Floats, as_numbers, as_vector
from .._frames import check_same_order, column_names, is_pandas, pandas_vector
from .._matrix import Interactions, unwrap


class TrainingData(NamedTuple):
    """X in a form that the library reads, with a response and a weight for each row."""

    X: Any
    y: Floats
    weights: Floats


def check_training_data(estimator: Any, X: Any, y: Any, sample_weight: Any) -> TrainingData:
    """Return the checked data, and record X's width and names on the estimator.

    A frame goes to the library as it is, which then names its columns in results and errors.
    """
    base = unwrap(X)
    validate_data(estimator, base, y, skip_check_array=True)
    if is_pandas(base):
        check_same_order(base.index, y, "y")
        check_same_order(base.index, sample_weight, "sample_weight")
    if column_names(base) is None:
        # The library finds NaN and infinity, and says where.
        base = _as_array(estimator, base, accept_sparse="csc", ensure_all_finite=False)

    rows = base.shape[0]
    y = as_vector(column_or_1d(as_numbers(pandas_vector(y, "y"), "y"), warn=True), "y")
    weights = np.ones(rows) if sample_weight is None else _check_weights(sample_weight, rows)
    if len(y) != rows:
        raise ValueError(f"X has {rows} rows, but y has {len(y)} values")
    return TrainingData(Interactions(base) if isinstance(X, Interactions) else base, y, weights)


def check_new_data(estimator: Any, X: Any) -> Any:
    """Return rows to predict for, once their columns are known to be those of the fit."""
    base = unwrap(X)
    if column_names(base) is not None:
        validate_data(estimator, base, reset=False, skip_check_array=True)
        return _as_array(estimator, base)
    base = _as_array(estimator, base, accept_sparse=["csc", "csr"])
    return validate_data(estimator, base, reset=False, skip_check_array=True)


def _as_array(estimator: Any, X: Any, **checks: Any) -> Any:
    if np.ma.isMaskedArray(X):
        X = as_numbers(X, "X")  # check_array would drop the mask
    return check_array(X, estimator=estimator, input_name="X", **checks)


def _check_weights(sample_weight: Any, rows: int) -> Floats:
    """Check here what the library cannot: it sees only the weights of one fold's rows."""
    values = as_numbers(pandas_vector(sample_weight, "sample_weight"), "sample_weight")
    weights = (
        np.full(rows, float(values)) if values.ndim == 0 else as_vector(values, "sample_weight")
    )
    if len(weights) != rows:
        raise ValueError(f"X has {rows} rows, but sample_weight has {len(weights)} values")
    if len(bad := np.flatnonzero(~np.isfinite(weights) | (weights < 0))):
        row = bad[0]
        raise ValueError(
            f"sample_weight must be finite and not negative, but is {weights[row]} in row {row}"
        )
    if not weights.any():
        raise ValueError("sample_weight is zero in every row")
    return weights
