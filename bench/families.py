"""Problems with a yes-or-no or a count response, and their objectives, worked out by no solver."""

from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

from instances import Array
from settings import QUICK

TRUE = 5


def planted(
    family: str, rows: int, columns: int, rho: float, size: float, seed: int
) -> tuple[Array, Array]:
    """Normal columns with correlation rho^|i-j|, of which five have the coefficient `size`."""
    rng = np.random.default_rng(seed)
    columns = max(10, columns // 50) if QUICK else columns
    X = rng.standard_normal((columns, rows)).T
    for j in range(1, columns if rho else 0):
        X[:, j] = rho * X[:, j - 1] + np.sqrt(1 - rho**2) * X[:, j]
    link = size * X[:, true_columns(columns)].sum(axis=1)
    if family == "poisson":
        return X, rng.poisson(np.exp(link)).astype(float)
    return X, (rng.logistic(size=rows) < link).astype(float)


def true_columns(columns: int) -> NDArray[np.intp]:
    return np.arange(TRUE) * (columns // TRUE)


def breast_cancer(_: int) -> tuple[Array, Array]:
    """Each column has a mean of 0 and a variance of 1."""
    from sklearn.datasets import load_breast_cancer

    X, y = load_breast_cancer(return_X_y=True)
    X = X[:, : 10 if QUICK else None]
    return np.asfortranarray((X - X.mean(axis=0)) / X.std(axis=0)), y.astype(float)


MAKERS: dict[str, Callable[[int], tuple[Array, Array]]] = {
    "breast-cancer": breast_cancer,
    "logistic-15": partial(planted, "binomial", 1000, 15, 0.5, 0.4),
    **{
        f"logistic-{columns}": partial(planted, "binomial", 1000, columns, 0.1, 1.0)
        for columns in (1000, 3000, 10_000)
    },
    **{
        f"{family}-{columns}": partial(planted, family, 2000, columns, 0.0, size)
        for family, size in (("binomial", 1.0), ("poisson", 0.4))
        for columns in (20_000, 100_000)
    },
}


def deviance(family: str, y: Array, link: Array) -> float:
    if family == "binomial":
        return 2 * float(np.logaddexp(0, (1 - 2 * y) * link).sum())
    return 2 * float(np.sum(y * (np.log(np.where(y > 0, y, 1)) - link) - y + np.exp(link)))


def raw_objective(y: Array, link: Array, coef: Array, lambda_0: float, lambda_2: float) -> float:
    """The logistic one, with normalize off."""
    penalty = lambda_0 * np.count_nonzero(coef) + lambda_2 * coef @ coef
    return float(deviance("binomial", y, link) / 2 + penalty)


def objective(
    family: str, columns: Array, y: Array, link: Array, coef: Array, lambda_2: float
) -> float:
    """The standardised one, with an intercept and no price."""
    mean = y.mean()
    variance = mean * (1 - mean) if family == "binomial" else mean
    empty = deviance(family, y, np.log(mean / (1 - mean) if family == "binomial" else mean) + 0 * y)
    scaled = coef * np.linalg.norm(columns - columns.mean(axis=0), axis=0)
    return float((deviance(family, y, link) / 2 + lambda_2 * variance * scaled @ scaled) / empty)


def bic(y: Array, link: Array, size: int) -> float:
    """That of a logistic model with an intercept."""
    return deviance("binomial", y, link) + (size + 1) * float(np.log(len(y)))
