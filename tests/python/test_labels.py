"""Labelled values go to the columns that they name, and row labels are no predictors."""

import nanoarrow
import narwhals
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import l0bnb
from enumeration import Enumeration
from problems import NAMES, planted

pytestmark = pytest.mark.filterwarnings("error")

X, y = planted()
FRAME = pd.DataFrame(X, columns=NAMES)
TABLES = [FRAME, pl.from_pandas(FRAME), pa.table(FRAME), FRAME.to_records(index=False)]
HOLDERS = {
    "dict": dict,
    "Series": pd.Series,
    "pandas column": lambda values: pd.Series(values).to_frame(),
    "pandas row": lambda values: pd.DataFrame([values]),
    "polars row": lambda values: pl.DataFrame([values]),
    "pyarrow row": lambda values: pa.Table.from_pylist([values]),
}
each_table = pytest.mark.parametrize("table", TABLES, ids=lambda table: type(table).__module__)


def best(k=2, **options):
    return pytest.approx(Enumeration(X, y, k=k, **options).best()[1], rel=1e-6)


def bound(column, value, otherwise):
    return np.where(np.arange(6) == column, value, otherwise)


@each_table
@pytest.mark.parametrize("holder", HOLDERS)
def test_a_labelled_bound_binds_that_column_alone(table, holder):
    hold = HOLDERS[holder]
    assert l0bnb.solve(table, y, k=2, lower=hold({"dose": 0.0})).coef == best()
    result = l0bnb.solve(table, y, k=2, lower=hold({"score": -1.0}), upper=hold({"dose": 1.5}))
    assert result.coef == best(lower=bound(4, -1, -np.inf), upper=bound(1, 1.5, np.inf))


def test_bounds_labelled_in_another_order_follow_their_labels():
    lower = -np.arange(6) / 2
    result = l0bnb.solve(FRAME, y, k=2, lower=pd.Series(lower, NAMES)[::-1])
    assert result.coef == best(lower=lower)


@pytest.mark.parametrize(
    ("data", "lower"),
    [
        (X, {4: -1}),
        (X, {"x4": -1}),
        (X, pd.Series(bound(4, -1, -9)).sort_values()),
        (X, pd.Series(bound(4, -1, -9), NAMES)),
        (FRAME, {4: -1}),
        (FRAME, pd.Series(bound(4, -1, -9))),
        (pd.DataFrame(X, columns=range(5, -1, -1)), pd.Series({1: -1})),
        (FRAME.set_axis(pd.MultiIndex.from_product([[0, 1], [0, 1, 2]]), axis=1), {(1, 1): -1}),
        (FRAME.rename(columns={"score": "a b`*"}), {"a b`*": -1}),
    ],
)
def test_numbers_are_labels_where_x_has_such_labels_and_otherwise_positions(data, lower):
    assert l0bnb.solve(data, y, k=2, lower=lower).coef == best(lower=bound(4, -1, -9))


def test_a_product_is_bounded_by_its_name():
    response = y + X[:, 0] * X[:, 2]
    result = l0bnb.solve(l0bnb.Interactions(FRAME), response, k=3, upper={"age*height": 0.9})
    assert result.selected_coef[result.selected.index("age*height")] == pytest.approx(0.9)


@each_table
@pytest.mark.parametrize(
    "columns",
    [
        "score",
        {"score"},
        pd.Index(["score"]),
        pd.Series(["score"], [7]),
        pl.Series(["score"]),
        pa.array(["score"]),
        {"age": False, "score": True},
        pd.Series({"score": True}),
        pd.Series(np.arange(6) == 4, NAMES)[::-1],
    ],
    ids=lambda columns: type(columns).__name__,
)
def test_columns_are_listed_or_masked_by_name(table, columns):
    assert l0bnb.solve(table, y, k=1, exclude=columns).coef == best(k=1, exclude=[4])
    assert l0bnb.solve(table, y - 9 * X[:, 0], k=1, include=columns).selected == ["score"]


@pytest.mark.parametrize("start", [{"d": 1, "c": -1}, pd.Series({"d": 1, "c": -1}), None])
def test_a_warm_start_follows_its_labels_to_a_pair_that_no_greedy_step_finds(start):
    rng = np.random.default_rng(0)
    values = rng.normal(size=(60, 300))
    values[:, 3] = values[:, 2] + 0.001 * rng.normal(size=60)
    frame = pd.DataFrame(values, columns=[*"abcd", *map("v{}".format, range(296))])
    response = frame["d"] - frame["c"]
    if start is None:
        start = l0bnb.solve(frame, response, k=2, lambda_2=0, include=["c", "d"])
    options = {"k": 2, "lambda_2": 1e-9, "node_limit": 0, "warm_start": start}
    assert l0bnb.solve(frame.iloc[:, ::-1], response, **options).selected == ["d", "c"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"lower": {"does": 0}}, 'lower: X has no column named "does"'),
        ({"upper": pd.Series({"does": 0})}, 'upper: X has no column named "does"'),
        ({"warm_start": {"does": 1}}, 'warm_start: X has no column named "does"'),
        ({"include": {"does": True}}, 'include: X has no column named "does"'),
        ({"lower": pd.Series([0.0])}, "lower has the label 0, which names no column"),
        ({"lower": {6: 0}}, "lower has the label 6, but X has 6 columns"),
        ({"lower": pd.Series([0, -1], ["age", "age"])}, "label 'age' twice"),
        ({"exclude": pd.Series({"age": 0, "dose": 1})}, "exclude takes True or False"),
    ],
)
def test_a_label_that_cannot_be_matched_is_refused(options, message):
    with pytest.raises(ValueError, match=message):
        l0bnb.solve(FRAME, y, k=2, **options)


@pytest.mark.parametrize(
    "index",
    [pd.Index(y), pd.Index(y, name="id"), pd.MultiIndex.from_arrays([y, NAMES * 10])],
    ids=["unnamed", "named", "two levels"],
)
@pytest.mark.parametrize(
    "export",
    [
        narwhals.from_native,
        pa.Table.from_pandas,
        pa.RecordBatch.from_pandas,
        lambda frame: pa.Table.from_pandas(frame).to_reader(),
        lambda frame: nanoarrow.Array(pa.Table.from_pandas(frame)),
    ],
)
def test_a_pandas_index_is_no_predictor_after_export_to_arrow(export, index):
    frame = FRAME.set_axis(index)
    result = l0bnb.solve(export(frame), y, k=2)
    assert result.coef == best()
    by_position = l0bnb.solve(X, y, k=2).predict(export(frame))
    assert by_position == pytest.approx(result.intercept + X @ result.coef)


@pytest.mark.parametrize("name", ["Unnamed: 0", "__index_level_0__"])
def test_a_model_of_row_numbers_from_a_file_gives_a_warning(name):
    with pytest.warns(UserWarning, match=f'"{name}".*labels of the rows'):
        l0bnb.solve(FRAME.assign(**{name: range(60)}), np.sort(y), k=1)


@pytest.mark.parametrize("convert", [lambda frame: frame, pl.from_pandas])
def test_a_model_of_the_response_itself_gives_a_warning(convert):
    table = convert(FRAME.assign(cost=y))
    with pytest.warns(UserWarning, match='"cost", which is y itself'):
        l0bnb.solve(table, table["cost"], k=1)
    assert l0bnb.solve(table, table["cost"], k=1, exclude="cost").selected == ["score"]
