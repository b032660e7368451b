import inspect

import numpy as np
import pandas as pd
import pytest
from sklearn.preprocessing import PolynomialFeatures

import l0bnb
from enumeration import Enumeration
from problems import ENDLESS, NAMES, assert_same_model, noise, planted
from subprocesses import run_python

X, y = planted()
FRAME = pd.DataFrame(X, columns=NAMES)


def test_plain_least_squares_gives_numpys_coefficients():
    result = l0bnb.solve(X, y, k=2, lambda_2=0)
    expected = np.linalg.lstsq(np.c_[np.ones(len(y)), X[:, [1, 4]]], y, rcond=None)[0]
    assert (result.support.tolist(), result.selected) == ([1, 4], ["x1", "x4"])
    assert [result.intercept, *result.selected_coef] == pytest.approx(expected)
    assert result.coef == pytest.approx([0, expected[1], 0, 0, expected[2], 0])


def test_the_empty_model_costs_one_half():
    result = l0bnb.solve(X, y, lambda_0=1)
    assert (result.selected, result.k) == ([], None)
    assert (result.objective, result.intercept) == pytest.approx((0.5, y.mean()))


def answers(fit):
    if isinstance(fit, list):
        return [(point["B"].tolist(), point["M"]) for point in fit]
    results = [fit] if isinstance(fit, l0bnb.Result) else fit
    return [(r.coef.tolist(), r.lower_bound, r.nodes, r.lambda_2, r.big_m) for r in results]


@pytest.mark.parametrize(
    ("function", "name", "others"),
    [
        (l0bnb.solve, "big_m", [1e20]),
        (l0bnb.solve, "intercept", [False]),
        (l0bnb.solve, "normalize", [False]),
        (l0bnb.fit_path, "m_multiplier", [1.21]),
    ],
)
def test_a_default_in_a_signature_is_the_librarys(function, name, others):
    given = {"k": 5} if function is l0bnb.solve else {}

    def answer(value):
        return answers(function(*noise(60, 24), **given, **{name: value}))

    left_to_the_library = answer(None)
    assert answer(inspect.signature(function).parameters[name].default) == left_to_the_library
    assert all(answer(other) != left_to_the_library for other in others)


@pytest.mark.parametrize("function", [l0bnb.solve, l0bnb.gridsolve])
def test_the_default_ridge_is_the_documented_one(function):
    assert answers(function(X, y, k=3)) == answers(function(X, y, k=3, lambda_2=0.01))
    assert answers(function(X, y, k=3)) != answers(function(X, y, k=3, lambda_2=0.0101))


def test_the_default_path_ends_at_the_documented_size():
    def answer(**size):
        return answers(l0bnb.gridsolve(*noise(60, 24), **size))

    assert answer(max_nonzeros=8) != answer() == answer(max_nonzeros=10) != answer(max_nonzeros=12)


def test_the_default_gap_tol_is_the_librarys():
    # With y mostly out of X's reach, all models are close, and the tolerance decides the work.
    data, response = noise(60, 40)
    data[0], response[0] = 0, 150

    def nodes(**gap_tol):
        return l0bnb.solve(data, response, k=8, intercept=False, **gap_tol).nodes

    assert nodes(gap_tol=2e-4) < nodes() == nodes(gap_tol=None) < nodes(gap_tol=5e-5)


@pytest.mark.parametrize(
    "columns",
    [
        [0, 2],
        ["age", "height"],
        ("age", 2),
        {0, 2},
        range(0, 3, 2),
        np.array([0, 2], np.uint8),
        np.array(["age", "height"]),
        pd.Index(["age", "height"]),
        [True, False, True, False, False, False],
        FRAME.columns.isin(["age", "height"]),
    ],
    ids=str,
)
def test_columns_are_given_by_index_name_or_mask(columns):
    assert l0bnb.solve(FRAME, y, k=3, include=columns).selected == ["age", "height", "score"]
    assert l0bnb.solve(FRAME, y, k=6, exclude=columns, gap_tol=1e-9).support.tolist() == [
        1,
        3,
        4,
        5,
    ]


@pytest.mark.parametrize("column", [0, "age", np.int64(0)], ids=repr)
def test_one_column_needs_no_list(column):
    assert l0bnb.solve(FRAME, y, k=2, include=column).selected == ["age", "score"]


def test_a_whole_weight_is_that_many_copies_of_the_row():
    weights = np.random.default_rng(0).integers(0, 4, len(y))
    copies = l0bnb.solve(X.repeat(weights, axis=0), y.repeat(weights), k=2)
    weighted = l0bnb.solve(X, y, k=2, sample_weight=weights)
    assert_same_model(weighted, copies)
    assert (weighted.rss, weighted.bic) == pytest.approx((copies.rss, copies.bic))


def test_at_bound_says_whether_big_m_binds():
    assert l0bnb.solve(X, y, k=2, big_m=0.1).at_bound
    assert not l0bnb.solve(X, y, k=2, big_m=10).at_bound


@pytest.mark.parametrize("as_given", [lambda result: result, lambda result: result.coef])
def test_a_warm_start_is_never_lost(as_given):
    start = l0bnb.solve(*noise(), **ENDLESS | {"node_limit": 300})
    resumed = l0bnb.solve(*noise(), **ENDLESS | {"node_limit": 1}, warm_start=as_given(start))
    assert resumed.objective <= start.objective * (1 + 1e-12)


def test_the_answer_is_the_same_on_any_number_of_threads():
    one, *others = (
        l0bnb.solve(*noise(), **ENDLESS | {"node_limit": 300}, threads=t) for t in (1, 2, 5)
    )
    assert all(answers(other) == answers(one) for other in others)


def test_a_limit_ends_with_a_model_and_an_honest_gap():
    result = l0bnb.solve(*noise(), **ENDLESS | {"node_limit": 20})
    assert result.status == "node_limit"
    assert result.objective == pytest.approx(Enumeration(*noise()).objective(result.coef))
    assert result.gap == pytest.approx(1 - result.lower_bound / result.objective)
    assert result.gap > 0.01


def test_least_squares_on_wide_data_says_why_it_has_no_proof():
    result = l0bnb.solve(*noise(), k=8, lambda_2=0, node_limit=20)
    assert result.status == "node_limit"
    assert "lambda_2" in result.note
    assert result.note in repr(result)


def test_the_history_closes_in_on_the_result():
    result = l0bnb.solve(*noise(60, 24), k=5)
    history = result.history
    assert history[-1].tolist()[1:] == (result.nodes, result.objective, result.lower_bound)
    assert np.all(np.diff(history["objective"]) <= 0)
    assert np.all(np.diff(history["seconds"]) >= 0)
    assert np.all(history["lower_bound"] <= result.objective)


@pytest.mark.parametrize("sizes", [[3, 0, 3, 1], np.array([3, 0, 3, 1]), iter([3, 0, 3, 1])])
def test_a_grid_keeps_the_order_and_the_repeats_given(sizes):
    assert [len(result.support) for result in l0bnb.gridsolve(X, y, k=sizes)] == [3, 0, 3, 1]


def test_a_given_grid_is_not_cut_at_max_nonzeros():
    path = l0bnb.gridsolve(X, y, [1e-9, 1], max_nonzeros=1, gap_tol=1e-9)
    assert [len(result.support) for result in path] == [6, 0]


def test_the_default_grid_has_each_optimal_model_once():
    data = noise(40, 8)
    path = l0bnb.gridsolve(*data, max_nonzeros=5)
    supports = [tuple(result.support) for result in path]
    assert len(set(supports)) == len(supports) >= 3
    assert max(map(len, supports)) <= 5
    for result in path:
        optimum, _ = Enumeration(*data, result.lambda_0).best()
        assert result.objective == pytest.approx(optimum, rel=1e-4)


def test_interactions_equal_scikit_learns_products_and_name_them():
    response = y + 4 * X[:, 0] * X[:, 2] - 3 * X[:, 5] ** 2
    expanded = PolynomialFeatures(2, include_bias=False).fit_transform(X)
    result = l0bnb.solve(l0bnb.Interactions(FRAME), response, k=3)
    assert l0bnb.Interactions(FRAME).shape == expanded.shape
    assert_same_model(result, l0bnb.solve(expanded, response, k=3))
    assert {"age*height", "weight*weight"} <= set(result.selected)


def test_a_product_can_be_included_by_name():
    result = l0bnb.solve(l0bnb.Interactions(FRAME), y, k=1, include="income*age")
    assert result.selected == ["age*income"]


def test_import_and_solve_need_only_numpy():
    imported = run_python("""
        import l0bnb
        l0bnb.solve([[1.0], [2.0], [4.0]], [1, 2, 3], k=1)
        print(*{name.split(".")[0] for name in sys.modules})
    """).stdout.split()
    optional = {"scipy", "pandas", "polars", "pyarrow", "sklearn", "matplotlib", "tqdm", "joblib"}
    assert "numpy" in imported
    assert not optional & set(imported)
