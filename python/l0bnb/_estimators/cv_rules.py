"""The library's defaults for cross-validation, and its rule for choosing a candidate."""

import ctypes
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .._library import call, library


class Choice(NamedTuple):
    """Each candidate's mean loss and its standard error, and the candidate that each rule picks."""

    mean: NDArray[np.float64]
    standard_error: NDArray[np.float64]
    best: int
    one_se: int


def default(name: str) -> list[float]:
    """Return the values of one of the library's defaults."""
    count = ctypes.c_int64()
    call(library.l0bnb_cv_default, name.encode(), None, 0, ctypes.byref(count))
    values = (ctypes.c_double * count.value)()
    call(library.l0bnb_cv_default, name.encode(), values, count.value, None)
    return list(values)


def choose(losses: ArrayLike, fold_weights: ArrayLike, complexity: ArrayLike) -> Choice:
    """Compare the candidates, given a row of their held-out losses for each fold."""
    losses, fold_weights, complexity = (
        np.ascontiguousarray(values, dtype=np.float64)
        for values in (losses, fold_weights, complexity)
    )
    folds, candidates = losses.shape
    mean, standard_error = np.empty(candidates), np.empty(candidates)
    best, one_se = ctypes.c_int64(), ctypes.c_int64()
    call(
        library.l0bnb_cv_choose,
        losses.ctypes.data,
        fold_weights.ctypes.data,
        folds,
        complexity.ctypes.data,
        candidates,
        mean.ctypes.data,
        standard_error.ctypes.data,
        ctypes.byref(best),
        ctypes.byref(one_se),
    )
    return Choice(mean, standard_error, best.value, one_se.value)
