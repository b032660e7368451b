"""An error says what is wrong in the user's own terms, and what to do instead."""

import nanoarrow
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import l0bnb
from problems import NAMES, planted

X, y = planted()
FRAME = pd.DataFrame(X, columns=NAMES)
CLASSES = np.where(y > 0, "yes", "no")


def fit(X, y, **options):
    return l0bnb.L0L2Regressor(**options).fit(X, y)


both_ways = pytest.mark.parametrize("function", [l0bnb.solve, fit])


def text_with(cell):
    column = FRAME["income"].astype(str)
    column[17] = cell
    return column


@both_ways
@pytest.mark.parametrize("cell", ["?", "n/a", "<0.5"])
@pytest.mark.parametrize(
    "hold",
    [
        pd.DataFrame,
        lambda frame: frame.astype({"income": object}),
        lambda frame: frame.astype({"income": "category"}),
        lambda frame: frame.to_records(index=False),
        pl.from_pandas,
        pa.table,
        lambda frame: nanoarrow.Array(pa.table(frame)),
    ],
)
def test_the_cell_that_made_a_column_text_is_shown(function, hold, cell):
    with pytest.raises(ValueError, match='"income"') as refusal:
        function(hold(FRAME.assign(income=text_with(cell))), y, k=1)
    assert cell in str(refusal.value)
    assert "dummies" not in str(refusal.value)


@both_ways
def test_among_rows_of_text_the_cell_that_is_no_number_is_shown(function):
    rows = FRAME.assign(income=text_with("?")).to_numpy().astype(str).tolist()
    with pytest.raises(ValueError, match=r"'\?' in row 17, column 3"):
        function(rows, y, k=1)


@both_ways
@pytest.mark.parametrize("hold", [pd.Series, pl.Series, pa.array, list])
def test_the_cell_that_made_the_response_text_is_shown(function, hold):
    with pytest.raises(ValueError, match=r"\by\b.*'\?' in row 17.*to_numeric"):
        function(X, hold(text_with("?")), k=1)


@pytest.mark.parametrize("cell", ["1,5", "$1,200", "12%"])
def test_numbers_with_separators_or_units_are_not_taken_for_categories(cell):
    with pytest.raises(ValueError, match=r'"income".*separators or units'):
        l0bnb.solve(FRAME.assign(income=cell), y, k=1)


@both_ways
@pytest.mark.parametrize(
    "table",
    [
        FRAME.assign(income=np.nan),
        FRAME.assign(income=None),
        FRAME.assign(age=[np.nan, *range(59)], income=np.nan),
        FRAME.assign(income=np.nan).astype("Float64"),
        FRAME.assign(income=None).astype({"income": "string"}),
        FRAME.assign(income=np.nan).to_numpy(),
        pl.from_pandas(FRAME).with_columns(income=None),
        pl.from_pandas(FRAME.assign(income=np.nan)),
    ],
)
def test_a_column_with_no_value_is_named_as_such(function, table):
    message = r'column 3( \("income"\))?[^"]* (missing in every row|no value in any row)'
    with pytest.raises(ValueError, match=message):
        function(table, y, k=1)


@both_ways
@pytest.mark.parametrize(
    ("response", "message"),
    [
        (CLASSES, "one numeric response.*not classes"),
        (pd.Series(CLASSES), "one numeric response.*not classes"),
        (pl.Series(CLASSES, dtype=pl.Categorical), "one numeric response.*not classes"),
        (pd.Categorical([1, 2, 3] * 20), "categorical.*not classes"),
        (pd.Series(pd.date_range("2020", periods=60)), "y holds dates"),
        (FRAME[["age", "dose"]], "fit each column in a call of its own"),
        (np.rec.fromarrays([y > 0, np.abs(y)], names="event,time"), "survival"),
        ("score", "Pass the column 'score' itself"),
    ],
)
def test_a_response_that_cannot_be_fitted_is_refused_for_what_it_is(function, response, message):
    with pytest.raises(ValueError, match=message):
        function(FRAME, response, k=1)


def set_params(X, y, **options):
    return l0bnb.L0L2RegressorCV().set_params(**options)


@pytest.mark.parametrize("function", [l0bnb.solve, l0bnb.gridsolve, fit, set_params])
@pytest.mark.parametrize(
    ("theirs", "ours"),
    [
        ("nvmax", "max_nonzeros"),
        ("force.in", "use include"),
        ("force_out", "use exclude"),
        ("lambda", "use lambda_0"),
        ("lambda_", "use lambda_0"),
        ("standardize", "use normalize"),
        ("alpha", "lambda_0.*lambda_2"),
        ("n_nonzero_coefs", "use k"),
        ("weights", "sample_weight"),
        ("exposure", "logarithm as offset"),
        ("gap_toll", "did you mean gap_tol"),
    ],
)
def test_a_habit_from_another_package_gets_our_argument(function, theirs, ours):
    with pytest.raises(ValueError if function is set_params else TypeError, match=ours) as refusal:
        function(X, y, **{theirs: 1})
    assert repr(theirs) in str(refusal.value)


def test_advice_names_only_an_argument_that_this_call_has():
    with pytest.raises(TypeError, match=r"use intercept$"):
        l0bnb.solve(X, y, k=1, fit_intercept=False)
    with pytest.raises(TypeError, match=r"use fit_intercept$"):
        l0bnb.L0L2RegressorCV(intercept=False)
    with pytest.raises(TypeError, match=r"use sample_weight$"):
        l0bnb.L0L2Regressor().fit(X, y, weights=y)
    with pytest.raises(TypeError, match="use k for the size of one model"):
        l0bnb.solve(X, y, nvmax=3)
