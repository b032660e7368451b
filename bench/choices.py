"""Problems for criteria, runners-up and groups. All their columns are standard normal."""

from collections.abc import Callable
from functools import partial

import numpy as np

from instances import Array
from settings import QUICK

ROWS = 1000
GROUPS, GROUP_SIZE, TRUE_GROUPS = 100 if QUICK else 10_000, 5, 5


def half_true(columns: int, seed: int) -> tuple[Array, Array]:
    """Half the columns have a coefficient of 1, as in lmSubsets' paper."""
    rng = np.random.default_rng(seed)
    columns //= 5 if QUICK else 1
    X = rng.standard_normal((columns, ROWS)).T
    return X, X[:, rng.permutation(columns)[: columns // 2]].sum(axis=1) + rng.normal(size=ROWS)


def grouped(true_in_a_group: int, seed: int) -> tuple[Array, Array]:
    """The first columns of a few groups have a coefficient of 1. X depends on the seed alone."""
    rng = np.random.default_rng(seed)
    X = rng.standard_normal((GROUPS * GROUP_SIZE, ROWS)).T
    starts = GROUP_SIZE * rng.permutation(GROUPS)[:TRUE_GROUPS]
    true = np.add.outer(starts, np.arange(true_in_a_group)).ravel()
    return X, X[:, true].sum(axis=1) + rng.normal(scale=2, size=ROWS)


MAKERS: dict[str, Callable[[int], tuple[Array, Array]]] = {
    "half-100": partial(half_true, 100),
    "half-200": partial(half_true, 200),
    "five-groups": partial(grouped, GROUP_SIZE),
    "five-columns": partial(grouped, 1),
}
