import datetime

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import scipy.sparse

import l0bnb
from enumeration import Enumeration
from problems import NAMES, assert_same_model, planted

X, y = planted()
FRAME = pd.DataFrame(X, columns=NAMES)
CLEAN = l0bnb.solve(X, y, k=2)
TABLES = [pd.DataFrame, pl.DataFrame, pa.table]
LAYOUTS = [np.ascontiguousarray, np.asfortranarray, scipy.sparse.csc_array]


def columns_with(value):
    columns = FRAME.to_dict("list")
    columns["income"][17] = value
    return columns


@pytest.mark.parametrize("table", TABLES)
@pytest.mark.parametrize("value", [np.nan, np.inf, -np.inf, None])
def test_a_missing_or_infinite_value_in_a_table_is_placed_by_row_and_name(table, value):
    with pytest.raises(ValueError, match=r'row 17\b.*"income"'):
        l0bnb.solve(table(columns_with(value)), y, k=2)


@pytest.mark.parametrize("dtype", ["Int64", "Float32", "int64[pyarrow]", object])
def test_a_null_in_a_nullable_column_is_placed_by_row_and_name(dtype):
    frame = FRAME.astype({"income": dtype})
    frame.loc[17, "income"] = pd.NA
    with pytest.raises(ValueError, match=r'row 17\b.*"income"'):
        l0bnb.solve(frame, y, k=2)


@pytest.mark.parametrize("hold", [*LAYOUTS, np.float32, np.ma.masked_invalid, l0bnb.Interactions])
@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_a_missing_or_masked_value_in_an_array_is_placed_by_row_and_column(hold, value):
    with pytest.raises(ValueError, match=r"row 17\b.*column 3\b"):
        l0bnb.solve(hold(pd.DataFrame(columns_with(value)).to_numpy()), y, k=2)


def test_none_in_a_list_is_placed_by_row_and_column():
    with pytest.raises(ValueError, match="missing value in row 17, column 3"):
        l0bnb.solve(list(zip(*columns_with(None).values(), strict=True)), y, k=2)


@pytest.mark.parametrize(
    "hold",
    [
        list,
        pd.Series,
        pl.Series,
        pa.array,
        lambda values: pd.Series(values, dtype="Int64"),
        lambda values: np.ma.masked_invalid(np.array(values, float)),
    ],
)
def test_a_missing_response_is_placed_by_row(hold):
    with pytest.raises(ValueError, match=r"\by\b.*row 17\b"):
        l0bnb.solve(X, hold(columns_with(None)["income"]), k=2)


DAYS = [datetime.date(2020, 1, 1) + datetime.timedelta(day) for day in range(60)]
TEXT = ["1", "2"] * 30
NOT_NUMBERS = {
    "pandas text": FRAME.assign(town=TEXT),
    "pandas objects": FRAME.assign(town=pd.Series([1, "2"] * 30, dtype=object)),
    "pandas categories": FRAME.assign(town=pd.Categorical([1, 2] * 30)),
    "pandas dates": FRAME.assign(town=pd.to_datetime(DAYS)),
    "pandas durations": FRAME.assign(town=pd.to_timedelta(range(60))),
    "numpy records": FRAME.assign(town=TEXT).to_records(index=False),
    "polars text": pl.DataFrame({"age": X[:, 0], "town": TEXT}),
    "polars categories": pl.DataFrame({"town": pl.Series(TEXT, dtype=pl.Categorical)}),
    "polars dates": pl.DataFrame({"age": X[:, 0], "town": DAYS}),
    "arrow text": pa.table({"age": X[:, 0], "town": TEXT}),
    "arrow categories": pa.table({"town": pa.array([1, 2] * 30).dictionary_encode()}),
    "arrow timestamps": pa.table({"town": pa.array(range(60), pa.timestamp("s"))}),
}


@pytest.mark.parametrize("table", NOT_NUMBERS)
def test_a_text_categorical_or_date_column_is_named_with_advice(table):
    with pytest.raises(ValueError, match=r'(?i)"town".*(encode|convert)'):
        l0bnb.solve(NOT_NUMBERS[table], y, k=1)


def test_text_that_never_repeats_is_pointed_out_as_row_labels():
    with pytest.raises(ValueError, match=r'"who".*drop it or read it as the index'):
        l0bnb.solve(FRAME.assign(who=[f"P{row}" for row in range(60)]), y, k=1)
    with pytest.raises(ValueError, match=r'"town".*in row 0\. Encode'):
        l0bnb.solve(FRAME.assign(town=["Ely", "March"] * 30), y, k=1)


@pytest.mark.parametrize("others", [[], ["age"]])
def test_new_rows_that_were_not_encoded_are_told_which_column_to_encode(others):
    raw = FRAME.assign(home_town=["Ely", "St_Ives"] * 30)
    encoded = pd.get_dummies(raw, drop_first=True)
    result = l0bnb.solve(encoded, y, k=1 + len(others), include=["home_town_St_Ives", *others])
    advice = r'no column named "home_town_St_Ives".*from "home_town", encode'
    with pytest.raises(ValueError, match=advice):
        result.predict(raw)
    with pytest.raises(ValueError, match=advice):
        result.refit(raw, y)
    assert result.predict(raw.join(encoded["home_town_St_Ives"])) == pytest.approx(
        result.predict(encoded)
    )


def test_a_product_is_not_taken_for_an_indicator():
    frame = pd.DataFrame(X[:, :3], columns=["dose", "dose_rate", "age"])
    product = X[:, 1] * X[:, 2]
    result = l0bnb.solve(l0bnb.Interactions(frame), product, k=1, lambda_2=0)
    assert result.predict(frame) == pytest.approx(product)


@pytest.mark.parametrize(
    "rows", [FRAME.iloc[0].to_dict(), FRAME.to_dict("list"), FRAME.to_dict("records")]
)
def test_dicts_are_told_to_become_a_data_frame(rows):
    with pytest.raises(ValueError, match="Make a data frame first"):
        l0bnb.solve(FRAME, y, k=2).predict(rows)


def test_text_in_a_list_is_not_read_as_a_number():
    with pytest.raises(ValueError, match=r"'4' in row 1, column 1.*Encode"):
        l0bnb.solve([[1, 2], [3, "4"]], [1, 2], k=1)


def test_a_categorical_response_is_refused():
    with pytest.raises(ValueError, match="of y is not numeric: it holds categorical"):
        l0bnb.solve(X, pd.Series([1, 2] * 30, dtype="category"), k=1)


@pytest.mark.parametrize(
    "table",
    [
        *TABLES,
        lambda columns: pd.DataFrame(columns, dtype="boolean"),
        lambda columns: pd.DataFrame(columns).to_numpy(),
        lambda columns: scipy.sparse.csr_array(pd.DataFrame(columns).to_numpy()),
    ],
)
def test_booleans_are_numbers(table):
    result = l0bnb.solve(table(dict(zip(NAMES, X.T > 4, strict=True))), y, k=2)
    assert result.coef == pytest.approx(Enumeration(X > 4, y, k=2).best()[1])


@pytest.mark.parametrize("hold", [lambda frame: frame, l0bnb.Interactions])
@pytest.mark.parametrize("name", ["y", "sample_weight"])
def test_the_same_row_labels_in_another_order_are_refused(hold, name):
    shuffled = pd.Series(np.abs(y)).sample(frac=1, random_state=0)
    with pytest.raises(ValueError, match=f"X and {name} .*same .*labels in a different order"):
        l0bnb.solve(hold(FRAME), **{"y": y, name: shuffled}, k=2)


@pytest.mark.parametrize(
    "labels",
    [
        range(30, 90),
        pd.date_range("2020", periods=60),
        pd.MultiIndex.from_product([NAMES, range(10)]),
    ],
    ids=["overlapping", "dates", "two levels"],
)
def test_unrelated_row_labels_pair_by_position(labels):
    assert_same_model(l0bnb.solve(FRAME, pd.Series(y, labels), k=2), CLEAN)
    assert_same_model(l0bnb.solve(FRAME.set_axis(labels), pd.Series(y), k=2), CLEAN)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("lambda_2", [0, 0.01])
@pytest.mark.parametrize("normalize", [True, False])
def test_constant_columns_are_never_chosen_and_change_nothing(layout, lambda_2, normalize):
    padded = np.c_[X, np.tile([0, 0.1, 1, 1e9 / 3], (60, 1))]
    options = {"k": 10, "lambda_2": lambda_2, "normalize": normalize, "gap_tol": 1e-10}
    assert_same_model(l0bnb.solve(layout(padded), y, **options), l0bnb.solve(X, y, **options))


def test_a_constant_column_serves_where_there_is_no_intercept():
    result = l0bnb.solve(np.c_[X, np.full(60, 0.1)], y, k=3, lambda_2=0, intercept=False)
    assert result.support.tolist() == [1, 4, 6]


@pytest.mark.parametrize("lambda_2", [0, 0.01])
@pytest.mark.parametrize("k", [2, 3, 5])
def test_duplicate_and_collinear_columns_give_one_proved_model_each_time(lambda_2, k):
    collinear = np.c_[X, X[:, 1], -2 * X[:, 4], X[:, 0] + X[:, 1]]
    options = {"k": k, "lambda_2": lambda_2}
    first, *others = (l0bnb.solve(collinear, y, **options, threads=t) for t in (1, 2, 2, 3))
    assert first.status == "optimal"
    assert first.objective == pytest.approx(
        Enumeration(collinear, y, **options).best()[0], rel=1e-4
    )
    assert all(np.array_equal(other.coef, first.coef) for other in others)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("offset", [1.7e9, 1.7e12])
def test_a_huge_offset_gives_the_same_model(layout, offset):
    result = l0bnb.solve(layout(X + offset), y, k=2)
    assert result.status == "optimal"
    assert result.coef == pytest.approx(CLEAN.coef, rel=1e-6)
    assert result.objective == pytest.approx(CLEAN.objective, rel=1e-6)


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("y_unit", [1e-100, 1, 1e100])
def test_extreme_units_give_the_same_model(layout, y_unit):
    units = np.array([1e100, 1e-100, 1e-50, 1, 1e100, 1e-100])
    result = l0bnb.solve(layout(X * units), y * y_unit, k=2)
    assert result.status == "optimal"
    assert result.coef * units / y_unit == pytest.approx(CLEAN.coef, rel=1e-9)
    assert (result.objective, result.r2) == pytest.approx((CLEAN.objective, CLEAN.r2), rel=1e-9)


@pytest.mark.parametrize("level", [0, 0.1, 1e9])
def test_a_constant_response_is_its_own_intercept(level):
    result = l0bnb.solve(X, np.full(60, level), k=2)
    assert (result.status, result.selected, result.gap) == ("optimal", [], 0)
    assert result.intercept == pytest.approx(level)


def test_an_exact_fit_is_proved():
    result = l0bnb.solve(X, 5 + 2 * X[:, 1] - 3 * X[:, 4], k=2, lambda_2=0)
    assert result.status == "optimal"
    assert [result.intercept, *result.coef] == pytest.approx([5, 0, 2, 0, 0, -3, 0])


def test_one_row_is_fitted_by_the_intercept():
    result = l0bnb.solve(X[:1], y[:1], k=2)
    assert (result.status, result.selected, result.intercept) == ("optimal", [], y[0])


@pytest.mark.parametrize("lambda_2", [0, 0.01])
@pytest.mark.parametrize(
    ("data", "largest"),
    [
        ((X, np.full(60, 0.1)), 0),
        ((X, 2 * X[:, 1]), None),
        ((X[:1], y[:1]), 0),
        ((X[:, 1:2], y), 1),
        ((np.zeros_like(X), y), 0),
        ((X[:3], y[:3]), None),
    ],
    ids=["constant y", "exact fit", "one row", "one column", "zero X", "three rows"],
)
def test_every_path_ends_in_proved_models(data, largest, lambda_2):
    path = l0bnb.gridsolve(*data, lambda_2=lambda_2, max_nonzeros=100)
    assert {result.status for result in path} == {"optimal"}
    assert np.isfinite(path.predict(data[0])).all()
    assert repr(path.best()).startswith("Result: optimal")
    toolkit_path = l0bnb.fit_path(*data, lambda_2=lambda_2, max_nonzeros=100)
    assert not any(point["Time_exceeded"] for point in toolkit_path)
    if largest is not None:
        assert len(path[-1].support) == np.count_nonzero(toolkit_path[-1]["B"]) == largest
