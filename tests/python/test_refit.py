"""The unshrunken fit on a model's columns, against NumPy's least squares."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse
from scipy.optimize import lsq_linear

import l0bnb
from problems import NAMES, noise, planted

pytestmark = pytest.mark.filterwarnings("error")

X, y = planted()
FRAME = pd.DataFrame(X, columns=NAMES)
WEIGHTS = np.arange(60) % 4


def least_squares(columns, y=y, weights=1.0):
    """Return the intercept, then the coefficients."""
    root = np.sqrt(weights * np.ones(len(y)))
    design = np.column_stack([np.ones(len(y)), columns])
    return np.linalg.lstsq(design * root[:, None], y * root, rcond=None)[0]


def terms(result):
    return [result.intercept, *result.selected_coef]


@pytest.mark.parametrize("options", [{"k": 2}, {"lambda_0": 0.02}, {"k": 2, "big_m": 0.3}])
def test_a_refit_drops_the_ridge_the_price_and_big_m(options):
    shrunken = l0bnb.solve(FRAME, y, lambda_2=0.5, **options)
    refitted = shrunken.refit(FRAME, y)
    assert terms(refitted) == pytest.approx(least_squares(X[:, [1, 4]]), rel=1e-9)
    assert (refitted.status, refitted.lambda_0, refitted.lambda_2) == ("optimal", 0, 0)
    assert refitted.rss == pytest.approx(((y - refitted.predict(X)) ** 2).sum())
    assert shrunken.rss > 2 * refitted.rss


@pytest.mark.parametrize("exclude", [None, ["age", "height"]])
def test_a_refit_has_the_criteria_of_the_model(exclude):
    model = l0bnb.solve(FRAME, y, k=2, exclude=exclude)
    refitted = model.refit(FRAME, y)
    for name in ("aic", "bic", "ebic", "cp", "adj_r2"):
        assert getattr(refitted, name) == pytest.approx(getattr(model, name))


@pytest.mark.parametrize(
    "data",
    [
        X,
        scipy.sparse.csr_array(X),
        FRAME.iloc[:, ::-1],
        FRAME[["score", "dose"]],
        FRAME.assign(id="text", y=y),
        FRAME.assign(age=np.nan),
        pl.from_pandas(FRAME.assign(age="text")),
        pa.table(FRAME),
    ],
    ids=["array", "sparse", "reordered", "narrow", "wide", "NaN", "polars", "pyarrow"],
)
def test_a_refit_needs_only_its_columns_and_numbers_them_as_the_model_does(data):
    refitted = l0bnb.solve(FRAME, y, k=2, exclude="weight").refit(data, y)
    intercept, dose, score = least_squares(X[:, [1, 4]])
    assert refitted.selected == ["dose", "score"]
    assert refitted.coef == pytest.approx([0, dose, 0, 0, score, 0])
    assert refitted.predict(X) == pytest.approx(intercept + X[:, [1, 4]] @ [dose, score])


def test_y_and_the_weights_may_be_streams_also_beside_an_untidy_column():
    streams = (pa.table({"values": each}).to_reader() for each in (y, WEIGHTS))
    refitted = l0bnb.solve(FRAME, y, k=2).refit(FRAME.assign(age=np.nan), *streams)
    assert terms(refitted) == pytest.approx(least_squares(X[:, [1, 4]], weights=WEIGHTS))


def test_criteria_that_need_all_columns_are_nan_without_them():
    model = l0bnb.solve(FRAME, y, k=2)
    refitted = model.refit(FRAME[["dose", "score"]], y)
    assert np.isnan([refitted.cp, refitted.ebic]).all()
    assert refitted.bic == pytest.approx(model.bic)


def test_a_refit_on_other_rows_keeps_the_columns_however_poor_they_are():
    wide, response = noise(40, 400)
    model = l0bnb.solve(wide, response, k=6, node_limit=1)
    wide, response = noise(30, 400, seed=1)
    refitted = model.refit(wide, response)
    assert refitted.status == "optimal"
    assert terms(refitted) == pytest.approx(least_squares(wide[:, model.support], response))


@pytest.mark.parametrize("data", [FRAME, l0bnb.Interactions(FRAME), FRAME.assign(weight="text")])
def test_a_model_of_products_is_refitted_from_its_base(data):
    product = X[:, 0] * X[:, 2]
    refitted = l0bnb.solve(l0bnb.Interactions(FRAME), y + product, k=3).refit(data, y + product)
    assert refitted.selected == ["dose", "score", "age*height"]
    expected = least_squares(np.column_stack([X[:, [1, 4]], product]), y + product)
    assert terms(refitted) == pytest.approx(expected)


@pytest.mark.parametrize("data", [FRAME, FRAME.assign(id="text")])
def test_the_empty_model_is_refitted_to_the_mean(data):
    assert terms(l0bnb.solve(FRAME, y, k=0).refit(data, y + 1)) == pytest.approx([y.mean() + 1])


def test_a_model_without_an_intercept_gets_none():
    model = l0bnb.solve(X, y, k=2, intercept=False)
    expected = np.linalg.lstsq(X[:, model.support], y, rcond=None)[0]
    assert terms(model.refit(X, y)) == pytest.approx([0, *expected])


def test_bounds_hold_through_pickling_and_a_second_refit():
    model = l0bnb.solve(FRAME, y, k=2, lambda_2=0.5, lower={"score": -2.5})
    refitted = pickle.loads(pickle.dumps(model)).refit(FRAME.iloc[:, ::-1], y).refit(FRAME, y)
    design = np.column_stack([np.ones(60), X[:, [1, 4]]])
    expected = lsq_linear(design, y, ([-np.inf, -np.inf, -2.5], np.inf), method="bvls").x
    assert terms(refitted) == pytest.approx(expected)


def test_a_column_that_its_bound_holds_at_zero_leaves_the_refit():
    model = l0bnb.solve(FRAME, y, k=2, lower={"dose": 0})
    turned = y - 4 * X[:, 1]
    refitted = model.refit(FRAME, turned)
    assert refitted.selected == ["score"]
    assert terms(refitted) == pytest.approx(least_squares(X[:, 4], turned))


def test_weights_must_be_given_again():
    model = l0bnb.solve(X, y, k=2, sample_weight=WEIGHTS)
    expected = least_squares(X[:, [1, 4]], weights=WEIGHTS)
    assert terms(model.refit(X, y, sample_weight=WEIGHTS)) == pytest.approx(expected)
    with pytest.warns(UserWarning, match="Pass sample_weight"):
        model.refit(X, y)


@pytest.mark.parametrize(
    ("data", "response", "message"),
    [
        (FRAME.drop(columns="dose"), y, 'no column named "dose"'),
        (FRAME.assign(dose=np.nan), y, 'NaN.*"dose"'),
        (X[:, :5], y, "X has 5 columns, but the model was fitted to 6"),
        (FRAME, y[1:], "60 rows but y has 59"),
        (FRAME, pd.Series(y)[::-1], "different order"),
    ],
)
def test_data_that_does_not_fit_the_model_is_refused(data, response, message):
    with pytest.raises(ValueError, match=message):
        l0bnb.solve(FRAME, y, k=2).refit(data, response)


def test_the_help_warns_of_p_values_after_selection():
    assert "p-values for this fit are too small" in l0bnb.Result.refit.__doc__
