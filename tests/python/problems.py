"""Seeded problems, and the comparison of two answers."""

import numpy as np
import pytest

NAMES = ["age", "dose", "height", "income", "score", "weight"]


def planted(n=60, p=6, seed=0):
    """Small whole numbers, which every numeric type holds exactly. y needs columns 1 and 4."""
    rng = np.random.default_rng(seed)
    X = rng.integers(0, 10, (n, p)).astype(float)
    return X, 5 + 2 * X[:, 1] - 3 * X[:, 4] + rng.normal(size=n)


def noise(n=80, p=400, seed=0):
    rng = np.random.default_rng(seed)
    return rng.normal(size=(n, p)), rng.normal(size=n)


# A search with no limit at all may give up.
NEVER_GIVING_UP = {"node_limit": np.inf}
# On noise(), no search of this will end.
ENDLESS = {"k": 15, "lambda_2": 0.01, **NEVER_GIVING_UP}


def sliding(n, p):
    """A matrix of any size in n + p numbers: each column is the last one, moved up a row."""
    rng = np.random.default_rng(0)
    return np.lib.stride_tricks.sliding_window_view(rng.normal(size=n + p - 1), p), rng.normal(
        size=n
    )


def assert_same_model(result, expected, rel=1e-7):
    assert result.status == expected.status == "optimal"
    assert result.support.tolist() == expected.support.tolist()
    assert result.selected_coef == pytest.approx(expected.selected_coef, rel=rel)
    assert result.intercept == pytest.approx(expected.intercept, rel=rel)
    assert result.objective == pytest.approx(expected.objective, rel=rel)
