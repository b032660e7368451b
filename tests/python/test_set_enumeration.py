"""Seeded combinations of a criterion, runners-up, groups, hierarchy and prices with the rest."""

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from sklearn.preprocessing import PolynomialFeatures

import l0bnb
from set_enumeration import SetEnumeration

CONTAINERS = [np.asarray, scipy.sparse.csc_array, pd.DataFrame]
SLACK = 1e-7
SET_OPTIONS = {"criterion", "column_groups", "penalty_factor"}


def random_problem(rng):
    """Return X as the solver gets it, the same as an array, y and the options."""
    with_products = rng.random() < 0.35
    n, p = 40, 3 if with_products else rng.integers(5, 8)
    X = rng.normal(size=(n, p)) + rng.choice([0, 1]) * rng.normal(size=(n, 1))
    X *= (rng.random((n, p)) < 0.8) * rng.choice([0.2, 1, 5], p)
    if not with_products and rng.random() < 0.3:
        X[:, -1] = [X[:, -2], 3][rng.integers(2)]
    given = CONTAINERS[rng.integers(len(CONTAINERS))](X)
    if with_products:
        given = l0bnb.Interactions(given)
        X = PolynomialFeatures(include_bias=False).fit_transform(X)
    p = X.shape[1]
    y = 1 + X @ (rng.normal(size=p) * (rng.random(p) < 0.5)) + 2 * rng.normal(size=n)

    options = random_goal(rng) | {"hierarchy": with_products and rng.random() < 0.7}
    # The first two columns stay apart, so that one can be included and the other excluded.
    groups = np.r_[0, 1, rng.integers(0, 5, p - 2)] if rng.random() < 0.5 else np.arange(p)
    if len(set(groups)) < p:
        options["column_groups"] = groups
    is_priced = "lambda_0" in options or options.get("criterion", "ebic") != "ebic"
    if is_priced and rng.random() < 0.4:
        options["penalty_factor"] = rng.choice([0, 0.5, 1, 4], p)[groups]
    sometimes = {
        "exclude": [1],
        "lower": [0.0, -0.5][rng.integers(2)],
        "upper": rng.choice([0.3, np.inf], p),
        "sample_weight": rng.choice([[0, 1, 3], [0, 0.5, 2]][rng.integers(2)], n),
        "intercept": False,
        "normalize": False,
    }
    if not (options["hierarchy"] and "column_groups" in options):  # which may need column 1 too
        sometimes["include"] = [0]
    options |= {name: value for name, value in sometimes.items() if rng.random() < 0.3}
    return given, X, y, options


def random_goal(rng):
    goal = [
        {"criterion": ["aic", "bic", "ebic", 3.5][rng.integers(4)]},
        {"criterion": "bic"},
        {"lambda_0": 10 ** rng.uniform(-3, -1), "lambda_2": rng.choice([0, 0.05])},
        {"k": rng.integers(1, 4), "lambda_2": rng.choice([0, 0.05])},
    ][rng.integers(4)]
    return goal | {"k": rng.integers(2, 5)} if rng.random() < 0.25 else goal


def assert_honest(result, ranking, include=()):
    """Its objective is that of its columns, and its bound holds for its place."""
    optimum = list(ranking.values())[result.rank - 1]
    slack = SLACK * (1 + abs(optimum))
    columns = tuple(sorted({*result.support, *include}))
    assert result.objective == pytest.approx(ranking[columns], abs=slack)
    assert result.lower_bound <= optimum + slack
    if result.status == "optimal":
        assert result.objective <= optimum + slack


@pytest.mark.parametrize("seed", range(100))
def test_the_best_set_is_optimal_and_its_bound_holds_also_when_cut_short(seed):
    given, X, y, options = random_problem(np.random.default_rng(seed))
    truth = SetEnumeration(X, y, **options)
    ranking = truth.ranking()

    result = l0bnb.solve(given, y, **options, gap_tol=1e-8)
    assert result.status == "optimal"
    # Without an option of model choice, a result leaves out an included column that is at zero.
    is_plain = not options["hierarchy"] and not SET_OPTIONS & options.keys()
    unlisted = options.get("include", ()) if is_plain else ()
    assert_honest(result, ranking, unlisted)
    coef = truth.coef(result.support)
    assert result.predict(given) == pytest.approx(truth.intercept(coef) + X @ coef, abs=1e-4)
    assert_honest(l0bnb.solve(given, y, **options, gap_tol=1e-8, node_limit=1), ranking, unlisted)


@pytest.mark.parametrize("seed", range(1000, 1080))
def test_the_runners_up_are_the_next_best_sets_also_when_cut_short(seed):
    given, X, y, options = random_problem(np.random.default_rng(seed))
    ranking = SetEnumeration(X, y, **options, n_best=6).ranking()

    best = l0bnb.gridsolve(given, y, **options, n_best=6, gap_tol=1e-8)
    assert len(best) == min(6, len(ranking))
    assert all(result.status == "optimal" for result in best)
    cut_short = l0bnb.gridsolve(given, y, **options, n_best=6, gap_tol=1e-8, node_limit=2)
    for path in (best, cut_short):
        assert [result.rank for result in path] == list(range(1, len(path) + 1))
        assert len({tuple(result.support) for result in path}) == len(path)
        for result in path:
            assert_honest(result, ranking)
            assert result.distance == pytest.approx(result.objective - path[0].objective, abs=1e-9)
