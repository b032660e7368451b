"""Test data, and best subsets by enumeration in plain NumPy, to hold the estimators against."""

from itertools import combinations

import numpy as np

TRUE_COLUMNS = [1, 4, 6]
# Limits under which every fold's fit is the true optimum.
EXACT = {"fold_node_limit": None, "fold_gap_tol": 1e-10, "gap_tol": 1e-10}


def planted(n=60, p=8, noise=1.0, seed=0):
    """Correlated columns of unlike units and offsets, of which TRUE_COLUMNS make y."""
    rng = np.random.default_rng(seed)
    Z = rng.normal(size=(n, p)) + 0.7 * rng.normal(size=(n, 1))
    y = 5 + Z[:, TRUE_COLUMNS] @ [3.0, -2.0, 1.5] + noise * rng.normal(size=n)
    return Z * rng.uniform(0.1, 30, size=p) + rng.normal(scale=10, size=p), y


def pure_noise(n=40, p=150, seed=0):
    """A problem whose proof takes a great many nodes."""
    rng = np.random.default_rng(seed)
    return rng.normal(size=(n, p)), rng.normal(size=n)


def best_subset(X, y, *, lambda_2, k=None, lambda_0=None):
    """Return the coefficients and intercept of the best model, in the data's units."""
    p = X.shape[1]
    Z, target = X - X.mean(axis=0), y - y.mean()
    x_norms, y_norm = np.linalg.norm(Z, axis=0), np.linalg.norm(target)
    Z, target = Z / x_norms, target / y_norm
    gram, products = Z.T @ Z + 2 * lambda_2 * np.eye(p), Z.T @ target

    least, coef = 0.5, np.zeros(p)
    for size in range(1, (p if k is None else k) + 1):
        for subset in map(list, combinations(range(p), size)):
            beta = np.linalg.solve(gram[subset][:, subset], products[subset])
            objective = 0.5 - 0.5 * beta @ products[subset] + (lambda_0 or 0) * size
            if objective < least:
                least, coef = objective, np.zeros(p)
                coef[subset] = beta * y_norm / x_norms[subset]
    return coef, y.mean() - X.mean(axis=0) @ coef


def held_out_error(X, y, train, test, **problem):
    coef, intercept = best_subset(X[train], y[train], **problem)
    return np.mean((y[test] - intercept - X[test] @ coef) ** 2)


def assert_same_search(model, other):
    """Both cross-validated to the same table and the same model, bit for bit."""
    np.testing.assert_equal(model.cv_results_, other.cv_results_)
    np.testing.assert_array_equal(model.coef_, other.coef_)
