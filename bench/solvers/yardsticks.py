"""Familiar computations on the same data, in NumPy and scikit-learn."""

from collections.abc import Callable

import problems
from measurement import Measurement, repeated, timed


def correlations(problem: str) -> Measurement:
    data = problems.load(problem)
    return _measure(lambda: data.X.T @ data.y)


def gram(problem: str) -> Measurement:
    data = problems.load(problem)
    return _measure(lambda: data.X.T @ data.X)


def pair_correlations(problem: str) -> Measurement:
    """The inner product of y with every product of two columns."""
    data = problems.load(problem)
    return _measure(lambda: (data.X.T * data.y) @ data.X)


def lasso_path(problem: str, limit: float) -> Measurement:
    """100 penalties down to a tenth of the largest: past the true model, and still sparse."""
    from sklearn import linear_model

    data = problems.load(problem)
    return _measure(lambda: linear_model.lasso_path(data.X, data.y, eps=0.1, copy_X=False), limit)


def lasso_cv(problem: str, limit: float) -> Measurement:
    from sklearn import linear_model, preprocessing

    data = problems.load(problem)
    X = preprocessing.StandardScaler().fit_transform(data.X)
    return _measure(lambda: linear_model.LassoCV().fit(X, data.y), limit)


def _measure(call: Callable[[], object], limit: float = 0) -> Measurement:
    return repeated(lambda: Measurement([timed(call, limit)[1]]))
