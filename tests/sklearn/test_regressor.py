"""What the estimators fit, what they take, and what they say."""

import warnings
from math import comb, log

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse
from scipy.integrate import solve_ivp
from sklearn.exceptions import ConvergenceWarning, NotFittedError
from sklearn.linear_model import LinearRegression, Ridge
from sklearn.preprocessing import PolynomialFeatures

from l0bnb import Interactions, L0L2Regressor, L0L2RegressorCV
from plain_regression import TRUE_COLUMNS, best_subset, planted, pure_noise

both_estimators = pytest.mark.parametrize("estimator", [L0L2Regressor, L0L2RegressorCV])
NAMES = list("abcdefgh")


@pytest.mark.parametrize("problem", [{"k": 2}, {"lambda_0": 0.002}, {"k": 2, "lambda_0": 0.15}])
def test_the_model_equals_enumeration(problem):
    X, y = planted(noise=3)
    model = L0L2Regressor(lambda_2=0.05, gap_tol=1e-10, **problem).fit(X, y)
    coef, intercept = best_subset(X, y, lambda_2=0.05, **problem)
    np.testing.assert_allclose(model.coef_, coef, rtol=1e-6)
    np.testing.assert_allclose(model.predict(X), intercept + X @ coef, rtol=1e-6)
    assert model.intercept_ == pytest.approx(intercept)


def test_without_standardising_the_full_model_is_ridge_regression():
    X, y = planted()
    model = L0L2Regressor(k=8, lambda_2=4, fit_intercept=False, normalize=False, gap_tol=1e-12)
    ridge = Ridge(alpha=8, fit_intercept=False).fit(X, y)
    np.testing.assert_allclose(model.fit(X, y).coef_, ridge.coef_, rtol=1e-6)
    assert model.intercept_ == 0


def test_a_lower_bound_of_zero_gives_non_negative_least_squares():
    X, y = planted()
    model = L0L2Regressor(k=8, lambda_2=0, lower=0, gap_tol=1e-10).fit(X, y)
    expected = LinearRegression(positive=True).fit(X, y).coef_
    np.testing.assert_allclose(model.coef_, expected, rtol=1e-5, atol=1e-9)


@pytest.mark.parametrize("noise", [0.5, 5, 50])
def test_by_default_the_size_has_the_least_extended_bic(noise):
    X, y = planted(noise=noise)
    n, p = X.shape

    def ebic(k):
        design = np.column_stack([np.ones(n), X[:, best_subset(X, y, k=k, lambda_2=0.01)[0] != 0]])
        (rss,) = np.linalg.lstsq(design, y, rcond=None)[1]
        return n * log(rss) + k * log(n) + 2 * log(comb(p, k))

    assert np.count_nonzero(L0L2Regressor().fit(X, y).coef_) == min(range(p + 1), key=ebic)


def test_the_default_size_does_not_count_the_ridge_as_misfit():
    # Lorenz's x' = 10(y - x) among all quadratic terms, of which others can undo the shrinkage.
    def lorenz(_, state):
        x, y, z = state
        return 10 * (y - x), x * (28 - z) - y, x * y - 8 / 3 * z

    states = solve_ivp(lorenz, (0, 6), [-8, 8, 27], t_eval=np.linspace(0, 6, 3000), rtol=1e-9).y
    rate = lorenz(0, states)[0]
    rate += 0.05 * rate.std() * np.random.default_rng(0).normal(size=3000)
    terms = PolynomialFeatures().fit_transform(states.T)
    model = L0L2Regressor(fit_intercept=False).fit(terms, rate)
    assert model.result_.support.tolist() == [1, 2]


def test_by_default_wide_noise_gives_the_empty_model():
    X, y = pure_noise(n=30, p=300)
    np.testing.assert_allclose(L0L2Regressor().fit(X, y).predict(X), y.mean())


def test_weights_that_sum_to_one_still_count_as_observations():
    X, y = planted()
    model = L0L2Regressor().fit(X, y, sample_weight=np.full(60, 1 / 60))
    assert model.result_.support.tolist() == TRUE_COLUMNS


@both_estimators
@pytest.mark.parametrize(("x_unit", "y_unit"), [(1e-100, 1e100), (1e100, 1e-100)])
def test_the_defaults_do_not_depend_on_units(estimator, x_unit, y_unit):
    X, y = planted()
    rescaled = estimator().fit(X * x_unit, y * y_unit).coef_ * x_unit / y_unit
    np.testing.assert_allclose(rescaled, estimator().fit(X, y).coef_, rtol=1e-6)


@both_estimators
def test_a_constant_response_gives_the_empty_model(estimator):
    model = estimator().fit(planted()[0], np.full(60, 0.1))
    assert not model.coef_.any()
    assert model.intercept_ == pytest.approx(0.1)


@both_estimators
@pytest.mark.parametrize(
    "container",
    [
        sparse.csr_array,
        sparse.coo_matrix,
        np.ndarray.tolist,
        pd.DataFrame,
        lambda X: pd.DataFrame(X, columns=NAMES).astype("Float64"),
        lambda X: pl.DataFrame(X, schema=NAMES),
    ],
)
def test_every_container_gives_the_same_predictions(estimator, container):
    X, y = planted()
    predicted = estimator().fit(container(X), y).predict(container(X))
    np.testing.assert_allclose(predicted, estimator().fit(X, y).predict(X), rtol=1e-6)


@both_estimators
@pytest.mark.filterwarnings("ignore:The chosen model has")
def test_interactions_equal_the_stored_products(estimator):
    rng = np.random.default_rng(1)
    frame = pd.DataFrame(rng.normal(size=(80, 3)), columns=list("abc"))
    y = frame["b"] + frame["a"] * frame["c"] + 0.2 * rng.normal(size=80)
    products = PolynomialFeatures(include_bias=False).fit_transform(frame)
    model = estimator(max_nonzeros=2).fit(Interactions(frame), y)
    expected = estimator(max_nonzeros=2).fit(products, y).predict(products)
    assert model.result_.selected == ["b", "a*c"]
    np.testing.assert_allclose(model.predict(frame), expected, rtol=1e-6)
    np.testing.assert_allclose(model.predict(Interactions(frame)), expected, rtol=1e-6)


@both_estimators
def test_columns_are_included_and_excluded_by_name(estimator):
    X, y = planted()
    model = estimator(include=["a", "h"], exclude="b").fit(pd.DataFrame(X, columns=NAMES), y)
    assert {"a", "h", "e"} <= set(model.result_.selected)
    assert "b" not in model.result_.selected


@both_estimators
@pytest.mark.parametrize("hold", [dict, pd.Series])
def test_a_labelled_bound_binds_that_column_alone(estimator, hold):
    X, y = planted()
    model = estimator(lower=hold({"b": 0})).fit(pd.DataFrame(X, columns=NAMES), y)
    assert model.coef_[4] < 0 < model.coef_[1]
    assert model.set_params(lower=hold({"e": 0})).fit(pl.DataFrame(X, NAMES), y).coef_[4] == 0


@both_estimators
def test_a_pandas_index_in_an_arrow_table_is_no_feature(estimator):
    X, y = planted()
    table = pa.Table.from_pandas(pd.DataFrame(X, y, NAMES))
    model = estimator().fit(table, y)
    assert model.n_features_in_ == 8
    np.testing.assert_allclose(model.predict(table), estimator().fit(X, y).predict(X))


@both_estimators
def test_predict_refuses_a_missing_value_only_in_a_column_of_the_model(estimator):
    X, y = planted()
    frame = pd.DataFrame(X, columns=NAMES)
    model = estimator(exclude="a").fit(frame, y)
    np.testing.assert_allclose(model.predict(frame.assign(a=np.nan)), model.predict(frame))
    with pytest.raises(ValueError, match=r"NaN.* row 0"):
        model.predict(frame.assign(b=np.nan))


@pytest.mark.parametrize(
    "model",
    [
        L0L2Regressor(k=6, node_limit=3),
        L0L2RegressorCV(k=[5, 6], lambda_2=0.01, node_limit=3, fold_node_limit=2),
    ],
)
def test_an_unproved_fit_warns_once_with_its_gap(model):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        warnings.filterwarnings("ignore", "The chosen model has")
        model.fit(*pure_noise())
    (warning,) = caught
    assert warning.category is ConvergenceWarning
    assert model.result_.status == "node_limit"
    assert f"gap of {100 * model.result_.gap:.3g}%" in str(warning.message)
    assert warning.filename == __file__


def test_unproved_folds_are_reported_without_a_warning():
    model = L0L2RegressorCV(k=[0, 6], lambda_2=0.01, fold_node_limit=2)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        model.fit(*pure_noise())
    assert model.cv_results_["split0_status"].tolist() == ["optimal", "node_limit"]
    assert model.cv_results_["split0_gap"][1] > 0.01


def test_a_time_limit_is_reported_as_such():
    with pytest.warns(ConvergenceWarning, match="time_limit"):
        L0L2Regressor(k=12, time_limit=0.05).fit(*pure_noise())


@both_estimators
def test_a_model_at_the_default_size_limit_says_how_to_go_further(estimator):
    rng = np.random.default_rng(0)
    X = rng.normal(size=(400, 22))
    y = X @ np.linspace(3, 1, 22)
    with pytest.warns(UserWarning, match="20 variables.*max_nonzeros"):
        estimator(lambda_2=0.001).fit(X, y)
    assert np.count_nonzero(estimator(lambda_2=0.001, max_nonzeros=30).fit(X, y).coef_) == 22


@pytest.mark.parametrize(
    ("model", "advice"),
    [
        (L0L2Regressor(max_nonzeros=2), "Raise max_nonzeros"),
        (L0L2RegressorCV(max_nonzeros=2), "Raise max_nonzeros"),
        (L0L2RegressorCV("auto", max_nonzeros=2), "Raise max_nonzeros"),
        (L0L2RegressorCV(k=[1, 2]), "larger values of k"),
        (L0L2RegressorCV(k=[5, 6], rule="1se"), "smaller values of k"),
        (L0L2RegressorCV([0.4, 0.05]), "smaller values of lambda_0"),
    ],
)
def test_a_choice_at_the_edge_warns_once_and_names_the_option(model, advice):
    with pytest.warns(UserWarning, match=advice) as caught:
        model.fit(*planted())
    assert [warning.filename for warning in caught] == [__file__]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("model", [L0L2Regressor(), L0L2RegressorCV(), L0L2RegressorCV(k=2)])
def test_a_choice_inside_the_grid_or_no_choice_gives_no_warning(model):
    assert {1, 4} <= set(model.fit(*planted()).result_.support)


@both_estimators
def test_bad_values_are_reported_with_their_place(estimator):
    X, y = planted()
    frame = pd.DataFrame(X, columns=NAMES)
    with pytest.raises(ValueError, match=r'"c".*not numeric'):
        estimator().fit(frame.assign(c="text"), y)
    with pytest.raises(ValueError, match="different order"):
        estimator().fit(frame, pd.Series(y)[::-1])
    with pytest.raises(ValueError, match="masked value in row 0"):
        estimator().fit(np.ma.masked_equal(X, X[0, 0]), y)
    with pytest.raises(ValueError, match=r"sample_weight.*-1.0 in row 59"):
        estimator().fit(X, y, sample_weight=[1] * 59 + [-1])
    frame.loc[3, "c"] = np.nan
    with pytest.raises(ValueError, match=r'row 3.*"c"'):
        estimator().fit(frame, y)


@both_estimators
@pytest.mark.parametrize(
    ("parameters", "message"),
    [
        ({"lambda_2": -1}, "lambda_2"),
        ({"lambda_0": "small"}, "lambda_0"),
        ({"k": 1.5}, "k"),
        ({"max_nonzeros": -1}, "max_nonzeros"),
        ({"node_limit": "plenty"}, "plenty"),
        ({"include": ["nowhere"]}, "nowhere"),
    ],
)
def test_a_bad_parameter_is_named(estimator, parameters, message):
    with pytest.raises(ValueError, match=rf"\b{message}\b"):
        estimator(**parameters).fit(*planted())


@both_estimators
def test_a_failed_fit_leaves_no_model_behind(estimator):
    X, y = planted()
    model = estimator().fit(X, y)
    with pytest.raises(ValueError, match="rows"):
        model.fit(X[:, ::-1], y[1:])
    with pytest.raises(NotFittedError):
        model.predict(X)
