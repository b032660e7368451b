"""Seeded random combinations of every option, against trying all subsets."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.sparse
from sklearn.preprocessing import PolynomialFeatures

import l0bnb
from enumeration import Enumeration

ROUNDING = 1e-9
CONTAINERS = [
    np.ascontiguousarray,
    np.asfortranarray,
    scipy.sparse.csc_array,
    pd.DataFrame,
    lambda X: pa.table({f"c{j}": column for j, column in enumerate(X.T)}),
]


def random_data(rng):
    """Return X as the solver gets it, the same as an array, and y."""
    with_products = rng.random() < 0.15
    n, p = rng.choice([5, 12, 40]), 2 if with_products else rng.integers(3, 8)
    X = rng.normal(size=(n, p)) + rng.choice([0, 2]) * rng.normal(size=(n, 1))
    X *= (rng.random((n, p)) < 0.8) * rng.choice([0.2, 1, 5], p)
    if rng.random() < 0.2:
        X[:, -1] = X[:, 0]
    if rng.random() < 0.1:
        X[:, 1] = 0
    given = CONTAINERS[rng.integers(len(CONTAINERS))](X)
    if with_products:
        given, X = (
            l0bnb.Interactions(given),
            PolynomialFeatures(include_bias=False).fit_transform(X),
        )
    coef = rng.normal(size=X.shape[1]) * (rng.random(X.shape[1]) < 0.5)
    return given, X, 1 + X @ coef + rng.normal(size=n)


def random_options(rng, n, p):
    columns = rng.permutation(p).tolist()
    include = columns[: rng.integers(1, 3)]
    sometimes = {
        "big_m": rng.choice([0.2, 1.0]),
        "include": include,
        "exclude": columns[-1:],
        "lower": [0.0, -0.5, -rng.choice([0, 0.3, np.inf], p)][rng.integers(3)],
        "upper": [0.5, rng.choice([0, 0.3, np.inf], p)][rng.integers(2)],
        "sample_weight": np.r_[1, 2, 1, rng.choice([0, 0.5, 1, 3], n - 3)],
        "intercept": False,
        "normalize": False,
    }
    options = {name: value for name, value in sometimes.items() if rng.random() < 0.35}
    options["lambda_2"] = rng.choice([0, 1e-3, 0.05, 1])
    form = rng.choice(["lambda_0", "k", "both"])
    if form != "k":
        options["lambda_0"] = 10 ** rng.uniform(-3, -1)
    if form != "lambda_0":
        options["k"] = len(options.get("include", ())) + rng.integers(0, 4)
    return options


def assert_honest(result, truth, optimum):
    slack = ROUNDING * (1 + truth.objective(np.zeros_like(result.coef)))
    assert truth.allows(result.coef)
    assert result.objective == pytest.approx(truth.objective(result.coef), abs=slack)
    assert result.intercept == pytest.approx(truth.intercept(result.coef), abs=1e-8)
    assert result.lower_bound <= optimum + slack
    if result.status == "optimal":
        assert result.objective <= optimum * (1 + 1e-6) + slack


@pytest.mark.parametrize("seed", range(300))
def test_the_model_is_optimal_and_the_bound_holds_also_when_cut_short(seed):
    rng = np.random.default_rng(seed)
    given, X, y = random_data(rng)
    options = random_options(rng, *X.shape)
    truth = Enumeration(X, y, **options)
    optimum, _ = truth.best()
    search = {
        "gap_tol": 1e-6,
        "branching": str(rng.choice(["curvature", "most_fractional", "strong"])),
        "order": str(rng.choice(["best_first", "breadth_first"])),
    }

    result = l0bnb.solve(given, y, **options, **search)
    assert result.status == "optimal"
    assert_honest(result, truth, optimum)
    for node_limit in (1, 3):
        cut_short = l0bnb.solve(given, y, **options, **search, node_limit=node_limit)
        assert cut_short.status in ("optimal", "node_limit")
        assert_honest(cut_short, truth, optimum)


@pytest.mark.parametrize("seed", range(1000, 1025))
def test_every_point_of_a_grid_is_optimal(seed):
    rng = np.random.default_rng(seed)
    given, X, y = random_data(rng)
    options = random_options(rng, *X.shape)
    grid = {"lambda_2": [0.1, 0], "k": [3, 2, 4], "lambda_0": [0.001, 0.03]}

    path = l0bnb.gridsolve(given, y, **options | grid, gap_tol=1e-6)

    points = [(a, b, c) for a in grid["lambda_2"] for b in grid["k"] for c in grid["lambda_0"]]
    assert [(result.lambda_2, result.k, result.lambda_0) for result in path] == points
    for result, point in zip(path, points, strict=True):
        truth = Enumeration(X, y, **options | dict(zip(grid, point, strict=True)))
        assert result.status == "optimal"
        assert_honest(result, truth, truth.best()[0])
