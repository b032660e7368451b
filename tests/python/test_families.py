"""Logistic and Poisson models, against enumeration and scikit-learn."""

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse
from sklearn.linear_model import LogisticRegression, PoissonRegressor

import l0bnb
from glm_enumeration import Problem, deviance_of, mean_of, planted
from problems import NAMES

both_families = pytest.mark.parametrize("family", ["binomial", "poisson"])
pytestmark = pytest.mark.filterwarnings("error")
EXACT = {"gap_tol": 1e-9}


def assert_is(result, fit):
    assert (result.status, result.support.tolist()) == ("optimal", fit.support)
    assert result.selected_coef == pytest.approx(fit.coef, rel=1e-5)
    assert result.intercept == pytest.approx(fit.intercept, rel=1e-5, abs=1e-7)
    assert result.deviance == pytest.approx(fit.deviance, rel=1e-6)


@both_families
@pytest.mark.parametrize("normalize", [True, False])
@pytest.mark.parametrize("extras", [(), ("offset",), ("sample_weight", "offset")])
def test_each_size_is_the_best_of_all_subsets(family, normalize, extras):
    X, y, offset, weights = planted(family)
    given = {"offset": offset, "sample_weight": weights}
    options = {"normalize": normalize, **{name: given[name] for name in extras}}
    problem = Problem(family, X, y, **options)
    path = l0bnb.gridsolve(X, y, k=[1, 2, 4], lambda_2=0.05, family=family, **options, **EXACT)
    for result in path:
        best = problem.ranked(problem.subsets(result.k), 0.05)[0]
        assert_is(result, best)
        assert result.objective == pytest.approx(best.objective, rel=1e-8)
        assert result.lower_bound <= best.objective * (1 + 1e-12)
        assert result.r2 == pytest.approx(1 - best.deviance / problem.empty.deviance, rel=1e-6)
        assert (result.family, result.separated) == (family, False)
        assert np.isnan([result.rss, result.cp, result.adj_r2]).all()


@pytest.mark.parametrize(
    ("family", "level", "zeros"),
    [("binomial", -4.5, 0), ("poisson", -3.5, 0), ("poisson", 12, 40)],
    ids=["rare class", "mostly zeros", "millions and zeros"],
)
def test_a_price_finds_the_best_model_of_extreme_data(family, level, zeros):
    X, y, _, _ = planted(family, n=200, level=level)
    y[:zeros] = 0
    assert y.max() > 1e6 if zeros else 0 < np.count_nonzero(y) < 30
    problem = Problem(family, X, y)
    fits = problem.ranked(problem.subsets(), 0.001)
    best = min(fits, key=lambda fit: fit.objective + 0.01 * len(fit.support))
    assert_is(l0bnb.solve(X, y, 0.01, 0.001, family=family, **EXACT), best)


@both_families
def test_a_ridge_on_all_columns_is_scikit_learns(family):
    X, y, _, weights = planted(family)
    settings = {"solver": "newton-cholesky", "tol": 1e-12}
    peer = LogisticRegression(C=1 / 6, **settings)
    if family == "poisson":
        peer = PoissonRegressor(alpha=6 / weights.sum(), **settings)
    peer.fit(X, y, weights)
    result = l0bnb.solve(X, y, 0, 3, family=family, normalize=False, sample_weight=weights, **EXACT)
    assert result.coef == pytest.approx(peer.coef_.ravel(), rel=1e-5)
    expected = peer.predict(X) if family == "poisson" else peer.predict_proba(X)[:, 1]
    assert result.predict(X) == pytest.approx(expected, rel=1e-5)


@both_families
def test_runners_up_by_a_criterion_are_ranked_by_deviance_plus_price(family):
    X, y, offset, _ = planted(family)
    problem = Problem(family, X, y, offset=offset)

    def aic(fit):
        return fit.deviance + 2 * (len(fit.support) + 1)

    fits = sorted(problem.ranked(problem.subsets()), key=aic)
    path = l0bnb.gridsolve(X, y, criterion="aic", n_best=6, family=family, offset=offset)
    for result, fit in zip(path, fits[:6], strict=True):
        assert_is(result, fit)
        assert [result.objective, result.aic] == pytest.approx([aic(fit)] * 2)


@both_families
def test_groups_enter_whole(family):
    X, y, _, _ = planted(family)
    supports = [[0, 1, 2, 3], [0, 1, 4, 5], [2, 3, 4, 5]]
    result = l0bnb.solve(X, y, k=2, column_groups=list("aabbcc"), family=family, **EXACT)
    problem = Problem(family, X, y)
    assert_is(result, problem.ranked(supports, 0.01)[0])
    assert_is(result.refit(X, y), problem.fit(result.support))
    assert result.selected_groups == ["a", "c"]


@both_families
def test_a_product_enters_only_with_its_parents(family):
    rng = np.random.default_rng(1)
    X = rng.uniform(-1.5, 1.5, (150, 3))
    y = rng.binomial(1, mean_of("binomial", 3 * X[:, 0] * X[:, 2]))
    parents = [(), (), (), (0, 0), (0, 1), (0, 2), (1, 1), (1, 2), (2, 2)]
    full = np.column_stack([X, *(X[:, a] * X[:, b] for a, b in parents[3:])])
    problem = Problem(family, full, y)
    allowed = [s for s in problem.subsets(3) if all(set(parents[j]) <= set(s) for j in s)]
    result = l0bnb.solve(l0bnb.Interactions(X), y, k=3, hierarchy=True, family=family, **EXACT)
    assert_is(result, problem.ranked(allowed, 0.01)[0])
    assert result.selected == ["x0", "x2", "x0*x2"]
    assert result.predict(X) == pytest.approx(
        mean_of(family, result.intercept + full @ result.coef)
    )


@both_families
@pytest.mark.parametrize(
    ("table", "vector"),
    [
        (sparse.csr_array, list),
        (sparse.csc_matrix, iter),
        (lambda X: pd.DataFrame(X, columns=NAMES), pd.Series),
        (lambda X: pl.DataFrame(X, schema=NAMES), pl.Series),
        (lambda X: pa.table(list(X.T), names=NAMES), pa.array),
    ],
    ids=["csr", "csc", "pandas", "polars", "arrow"],
)
def test_every_container_solves_predicts_and_refits(family, table, vector):
    X, y, offset, _ = planted(family)
    X[X < 1] = 0
    problem = Problem(family, X, y, offset=offset)
    result = l0bnb.solve(table(X), vector(y), k=2, family=family, offset=vector(offset), **EXACT)
    assert_is(result, problem.ranked(problem.subsets(2), 0.01)[0])
    link = result.intercept + X @ result.coef + offset
    assert result.predict(table(X), offset=vector(offset), link=True) == pytest.approx(link)
    assert result.predict(table(X), offset=vector(offset)) == pytest.approx(mean_of(family, link))
    assert_is(result.refit(table(X), vector(y), offset=vector(offset)), problem.fit(result.support))


def test_a_gaussian_offset_is_taken_from_y():
    X, y, offset, _ = planted("poisson")
    result = l0bnb.solve(X, y, k=6, lambda_2=0, offset=offset)
    design = np.column_stack([np.ones(len(y)), X])
    fitted = offset + design @ np.linalg.lstsq(design, y - offset, rcond=None)[0]
    assert result.predict(X, offset=offset) == pytest.approx(fitted)
    assert [result.deviance, result.rss] == pytest.approx([np.sum((y - fitted) ** 2)] * 2)


@pytest.mark.parametrize("k", [0, 2])
def test_a_model_with_an_offset_never_goes_without_one(k):
    X, y, offset, _ = planted("poisson")
    path = l0bnb.gridsolve(X, y, k=k, family="poisson", offset=offset)
    for attempt in (path.predict, path[0].predict, lambda X: path[0].refit(X, y)):
        with pytest.raises(ValueError, match="fitted with an offset"):
            attempt(X)
    rate = np.exp(path[0].intercept + X @ path[0].coef)
    assert path.predict(X, offset=np.array(0)) == pytest.approx(rate[:, np.newaxis])
    assert path[0].predict(X[3], offset=np.log(2)) == pytest.approx([2 * rate[3]])
    with pytest.raises(ValueError, match="120 rows, but offset has 1 values"):
        path.predict(X, offset=[0.5])


def test_an_offset_in_another_order_is_refused():
    X, y, offset, _ = planted("poisson")
    X, offset = pd.DataFrame(X), pd.Series(offset)
    result = l0bnb.solve(X, y, k=1, family="poisson", offset=offset)
    for attempt in (
        lambda: l0bnb.solve(X, y, k=1, family="poisson", offset=offset[::-1]),
        lambda: result.predict(X, offset=offset[::-1]),
        lambda: result.refit(X, y, offset=offset[::-1]),
    ):
        with pytest.raises(ValueError, match="X and offset have the same pandas labels"):
            attempt()


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"family": "gamma"}, "binomial.*gamma|gamma.*binomial"),
        ({"family": np.exp}, "family takes a name"),
        ({"family": "poisson", "y": [1, -2, 3]}, "negative count -2 at row 1"),
        ({"family": "poisson", "offset": [0, 0]}, "3 rows but offset has 2"),
        ({"family": "poisson", "offset": [0, -np.inf, 0]}, "offset has .* at row 1"),
        ({"family": "binomial", "sample_weight": [1, 0, 1]}, "one class among the rows"),
    ],
)
def test_bad_input_is_named(options, message):
    with pytest.raises(ValueError, match=message):
        l0bnb.solve(**{"X": np.eye(3), "y": [0, 1, 0], "k": 1, **options})


@both_families
def test_a_path_shows_and_chooses_by_deviance(family):
    X, y, _, _ = planted(family)
    path = l0bnb.gridsolve(X, y, k=range(5), lambda_2=0, family=family, **EXACT)
    table, links = path.table(), path.predict(X, link=True)
    assert " ".join(table) == "size lambda_0 lambda_2 deviance r2 aic bic ebic gap status"
    deviances = np.array([deviance_of(family, y, link) for link in links.T])
    assert table["deviance"] == pytest.approx(deviances)
    assert path.predict(X) == pytest.approx(mean_of(family, links))
    assert path.best("bic") is path[np.argmin(deviances + np.log(120) * np.arange(5))]
    assert path.best("deviance") is path[4]
    with pytest.raises(ValueError, match=f'cp is defined. For family "{family}"'):
        path.best("cp")
    assert f"5 of 5 {family} models proved" in repr(path)
    assert f"({family}, k=2" in repr(path[2])
    assert f"deviance {deviances[2]:.6g}" in repr(path[2])
    assert "nan" not in repr(path) + repr(path[2])


@both_families
def test_separation_is_told_once_although_the_model_is_optimal(family):
    X, y, _, _ = planted(family)
    X[:, 0] = y == 0
    with pytest.warns(UserWarning, match="columns separate") as caught:
        result = l0bnb.solve(X, y, k=1, lambda_2=0, include=0, family=family)
    assert [warning.filename for warning in caught] == [__file__]
    assert (result.status, result.separated) == ("optimal", True)
    assert np.isfinite(result.coef).all()
    assert "columns separate" in repr(result)

    with pytest.warns(UserWarning, match="In 1 of 2 models: .*separate") as caught:
        path = l0bnb.gridsolve(X, y, k=1, lambda_2=[0.1, 0], include=0, family=family)
    assert len(caught) == 1
    assert "Models whose columns separate: 1." in repr(path)
    with pytest.warns(UserWarning, match="columns separate"):
        assert path[0].refit(X, y).separated
