"""The problem as the manual states it, solved by trying every subset with NumPy and SciPy."""

from itertools import combinations

import numpy as np
from scipy.optimize import lsq_linear


class Enumeration:
    def __init__(
        self,
        X,
        y,
        lambda_0=0.0,
        lambda_2=0.01,
        *,
        k=None,
        big_m=np.inf,
        intercept=True,
        normalize=True,
        include=(),
        exclude=(),
        lower=-np.inf,
        upper=np.inf,
        sample_weight=None,
    ):
        n, p = X.shape
        weights = np.ones(n) if sample_weight is None else np.asarray(sample_weight, float)
        both = np.column_stack([X, y]).astype(float)
        self.means = np.average(both, axis=0, weights=weights) * intercept
        both = (both - self.means) * np.sqrt(weights)[:, None]
        norms = np.linalg.norm(both, axis=0)
        both[:, norms < 1e-12] = 0
        scales = np.where(normalize & (norms >= 1e-12), norms, 1)
        both /= scales
        self.X, self.y = both[:, :p], both[:, p]
        self.to_standard = scales[:p] / scales[p]
        self.lower = np.maximum(lower * self.to_standard, -big_m)
        self.upper = np.minimum(upper * self.to_standard, big_m)
        self.lambda_0, self.lambda_2, self.k = lambda_0, lambda_2, p if k is None else k
        self.include, self.exclude = set(include), set(exclude)

    def objective(self, coef):
        """Of coefficients in the user's units."""
        return self._objective(coef * self.to_standard)

    def intercept(self, coef):
        return self.means[-1] - self.means[:-1] @ coef

    def allows(self, coef):
        beta, support = coef * self.to_standard, set(np.flatnonzero(coef))
        slack = 1e-9 * np.abs(beta)
        within = np.all((self.lower - slack <= beta) & (beta <= self.upper + slack))
        return within and len(support | self.include) <= self.k and not support & self.exclude

    def best(self):
        """Return the least objective, and its coefficients in the user's units."""
        free = sorted(set(range(self.X.shape[1])) - self.include - self.exclude)
        sizes = range(min(self.k - len(self.include), len(free)) + 1)
        subsets = ([*self.include, *more] for size in sizes for more in combinations(free, size))
        beta = min(map(self._fit, subsets), key=self._objective)
        return self._objective(beta), beta / self.to_standard

    def _objective(self, beta):
        residual = self.y - self.X @ beta
        paying = set(np.flatnonzero(beta)) - self.include
        return residual @ residual / 2 + self.lambda_0 * len(paying) + self.lambda_2 * beta @ beta

    def _fit(self, subset):
        subset = [j for j in subset if self.lower[j] < self.upper[j]]
        beta = np.zeros(self.X.shape[1])
        if subset:
            A = np.vstack([self.X[:, subset], np.sqrt(2 * self.lambda_2) * np.eye(len(subset))])
            b = np.concatenate([self.y, np.zeros(len(subset))])
            lower, upper = self.lower[subset], self.upper[subset]
            fit = np.linalg.lstsq(A, b, rcond=1e-11)[0]
            if np.any((fit < lower) | (fit > upper)):
                fit = lsq_linear(A, b, (lower, upper), method="bvls", tol=1e-14).x
            beta[subset] = np.clip(fit, lower, upper)
        return beta
