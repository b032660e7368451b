"""Checks an estimator's data as scikit-learn expects, and leaves the numbers where they are."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from sklearn.utils.validation import check_array, validate_data

from .._data.arrays import Floats, as_numbers
from .._data.arrow import as_pyarrow, is_arrow
from .._data.frames import check_same_order, column_names, is_pandas, native, without_index
from .._data.matrix import rewrap, unwrap
from .._data.vectors import read_vector


class TrainingData(NamedTuple):
    """X in a form that the library reads, with a response and a weight for each row."""

    X: Any
    y: Floats
    weights: Floats
    offset: Floats | None
    y_name: Any
    classes: NDArray[Any] | None = None
    """A classifier's labels, of which y then holds the positions."""


def check_training_data(
    estimator: Any, X: Any, y: Any, sample_weight: Any, offset: Any, read_y: Callable[[Any], Floats]
) -> TrainingData:
    """Return the checked data, and record X's width and names on the estimator.

    A frame goes to the library as it is, which then names its columns in results and errors.
    """
    base = container_of(X)
    validate_data(estimator, base, y, skip_check_array=True)
    if is_pandas(base):
        for name, values in {"y": y, "sample_weight": sample_weight, "offset": offset}.items():
            check_same_order(base.index, values, name)
    if column_names(base) is None:
        # The library finds NaN and infinity, and says where.
        base = checked_array(estimator, base, accept_sparse="csc", ensure_all_finite=False)

    rows = base.shape[0]
    y_name = getattr(y, "name", None)
    y = read_y(y)
    weights = np.ones(rows) if sample_weight is None else _check_weights(sample_weight, rows)
    if len(y) != rows:
        raise ValueError(f"X has {rows} rows, but y has {len(y)} values")
    offset = None if offset is None else read_vector(offset, "offset")
    return TrainingData(rewrap(X, base), y, weights, offset, y_name)


def container_of(X: Any) -> Any:
    """Return X's own container, as one that scikit-learn knows and that can be read again."""
    base = without_index(as_pyarrow(native(unwrap(X))))
    if is_arrow(base) and not hasattr(base, "__array__"):
        raise TypeError(f"the estimators need pyarrow to read a {type(base).__name__}")
    return base


def checked_array(estimator: Any, X: Any, **checks: Any) -> Any:
    if np.ma.isMaskedArray(X):
        X = as_numbers(X, "X")  # check_array would drop the mask
    try:
        return check_array(X, estimator=estimator, input_name="X", **checks)
    except ValueError as error:
        if "string" in str(error):
            as_numbers(X, "X")  # says which cell it is
        raise


def _check_weights(sample_weight: Any, rows: int) -> Floats:
    """Check here what the library cannot: it sees only the weights of one fold's rows."""
    weights = read_vector(sample_weight, "sample_weight")
    if len(weights) == 1 and not np.ndim(sample_weight):
        weights = np.full(rows, weights[0])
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
