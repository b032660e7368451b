"""Logistic and Poisson models by brute force, with NumPy and SciPy alone."""

from itertools import combinations
from typing import NamedTuple

import numpy as np
from scipy.special import expit, xlogy


class Fit(NamedTuple):
    objective: float
    support: list[int]
    coef: np.ndarray
    intercept: float
    deviance: float


def mean_of(family, link):
    return expit(link) if family == "binomial" else np.exp(link)


def deviance_of(family, y, link, weights=1):
    if family == "binomial":
        return 2 * np.sum(weights * np.logaddexp(0, (1 - 2 * y) * link))
    return 2 * np.sum(weights * (xlogy(y, y) - y * link - y + np.exp(link)))


def planted(family, n=120, p=6, seed=0, level=0.0):
    """Columns of unlike units, of which 1 and 4 make y, with an offset and whole weights."""
    rng = np.random.default_rng(seed)
    Z, offset = rng.normal(size=(n, p)), rng.uniform(-0.5, 0.5, n)
    mean = mean_of(family, level + 1.2 * Z[:, 1] - 0.9 * Z[:, 4] + offset)
    y = rng.binomial(1, mean) if family == "binomial" else rng.poisson(mean)
    return (Z + 1) * np.arange(1, p + 1), y, offset, rng.integers(0, 4, n)


class Problem:
    def __init__(self, family, X, y, sample_weight=None, offset=None, normalize=True):
        self.family, self.X, self.y = family, X, y
        self.weights = np.ones(len(y)) if sample_weight is None else sample_weight
        self.offset = np.zeros(len(y)) if offset is None else offset
        self.unit, self.ridge = 1, np.ones(X.shape[1])
        self.empty = self.fit([])
        if normalize:
            variance = self._variance(mean_of(family, self.empty.intercept + self.offset))
            centred = X - np.average(X, axis=0, weights=self.weights)
            self.unit = self.empty.deviance
            self.ridge = self.weights @ centred**2 * np.average(variance, weights=self.weights)

    def _variance(self, mean):
        return mean * (1 - mean) if self.family == "binomial" else mean

    def fit(self, support, lambda_2=0.0):
        """Newton's method, with steps halved until they gain."""
        support = list(support)
        design = np.column_stack([np.ones(len(self.y)), self.X[:, support]])
        ridge = lambda_2 * np.r_[0, self.ridge[support]]

        def deviance(beta):
            return deviance_of(self.family, self.y, design @ beta + self.offset, self.weights)

        def value(beta):
            return deviance(beta) / 2 + ridge @ beta**2

        beta = np.zeros(design.shape[1])
        beta[0] = np.log(self.y.mean())
        for _ in range(100):
            mean = mean_of(self.family, design @ beta + self.offset)
            gradient = design.T @ (self.weights * (mean - self.y)) + 2 * ridge * beta
            hessian = design.T * (self.weights * self._variance(mean)) @ design + 2 * np.diag(ridge)
            step = np.linalg.solve(hessian, gradient)
            while value(beta - step) > value(beta) * (1 + 1e-9):
                step /= 2
            beta -= step
            if np.abs(step).max() < 1e-11:
                break
        return Fit(value(beta) / self.unit, support, beta[1:], beta[0], deviance(beta))

    def ranked(self, supports, lambda_2=0.0):
        return sorted((self.fit(each, lambda_2) for each in supports), key=lambda f: f.objective)

    def subsets(self, *sizes):
        p = self.X.shape[1]
        return [each for size in sizes or range(p + 1) for each in combinations(range(p), size)]
