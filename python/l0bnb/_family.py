"""What changes with the family: the mean of a linear predictor, and the loss of a prediction."""

import ctypes

import numpy as np

from ._data.arrays import Floats
from ._library import call, encode, library

GAUSSIAN, BINOMIAL, POISSON = "gaussian", "binomial", "poisson"


def means(family: str, links: Floats) -> Floats:
    """Return the expected responses. They may take the place of `links`."""
    values = np.ascontiguousarray(links, np.float64)
    if family != GAUSSIAN:
        call(library.l0bnb_means, encode(family), values.ctypes.data, values.size)
    return values


def mean_deviance(family: str, y: Floats, links: Floats, weights: Floats) -> float:
    """For "gaussian" it is the mean squared error. A binomial y is 0 or 1."""
    vectors = [np.ascontiguousarray(each, np.float64) for each in (y, links, weights)]
    pointers, loss = [each.ctypes.data for each in vectors], ctypes.c_double()
    call(library.l0bnb_cv_loss, encode(family), b"deviance", *pointers, len(y), ctypes.byref(loss))
    return loss.value
