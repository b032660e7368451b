"""Predicts for new rows under scikit-learn's rules: the columns of the fit, and no NaN."""

from typing import Any

import numpy as np
from sklearn.utils.validation import validate_data

from .._data.arrays import Floats
from .._data.frames import check_same_order, column_names, is_pandas
from .._data.vectors import is_one_number, read_vector
from .._model import Model
from .._predict import predict
from .training_data import checked_array, container_of


def checked_links(estimator: Any, model: Model, X: Any, offset: Any) -> Floats:
    """Return the linear predictor.

    A table is read in place, and only in the model's columns. An array is checked whole.
    """
    base = container_of(X)
    if column_names(base) is None:
        base = checked_array(estimator, base, accept_sparse=["csc", "csr"])
    validate_data(estimator, base, reset=False, skip_check_array=True)
    if offset is not None and not is_one_number(offset):
        check_same_order(base.index if is_pandas(base) else None, offset, "offset")
        offset = read_vector(offset, "offset")
    predictions = predict([model], base, offset, link=True, by_position=True).reshape(-1)
    if len(bad := np.flatnonzero(~np.isfinite(predictions))):
        if offset is not None and not np.isfinite(
            np.broadcast_to(offset, len(predictions))[bad[0]]
        ):
            raise ValueError(f"offset contains NaN or infinity in row {bad[0]}")
        raise ValueError(
            f"X contains NaN or infinity in row {bad[0]}, in a column that the model uses "
            f"({', '.join(model.selected):.200}). Drop or impute missing values"
        )
    return predictions
