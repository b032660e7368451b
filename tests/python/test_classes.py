"""The labels of a binomial y, and which of them is the event."""

import nanoarrow
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from scipy import sparse

import l0bnb
from glm_enumeration import Problem, planted

X, y, _, _ = planted("binomial")
WORDS = np.where(y, "yes", "no").tolist()
LEVELS = np.where(y, "high", "low").tolist()
EXPECTED = Problem("binomial", X, y).fit([1, 4])


def solve(labels, X=X):
    return l0bnb.solve(X, labels, k=2, lambda_2=0, family="binomial")


RESPONSES = {
    "bits": (y, (0, 1)),
    "signs": (2 * y - 1.0, (-1.0, 1.0)),
    "sparse": (sparse.csc_array(y[:, np.newaxis]), (0, 1)),
    "booleans": (y == 1, (False, True)),
    "nullable": (pd.Series(y, dtype="boolean"), (False, True)),
    "arrow booleans": (pa.array(y == 1), (False, True)),
    "list": (WORDS, ("no", "yes")),
    "array": (np.array(WORDS), ("no", "yes")),
    "column": (np.array(WORDS, dtype=object)[:, np.newaxis], ("no", "yes")),
    "series": (pd.Series(WORDS), ("no", "yes")),
    "polars": (pl.Series(WORDS), ("no", "yes")),
    "polars categorical": (pl.Series(WORDS, dtype=pl.Categorical), ("no", "yes")),
    "arrow": (pa.chunked_array([WORDS[:7], WORDS[7:]]), ("no", "yes")),
    "arrow table": (pa.table({"y": WORDS}), ("no", "yes")),
    "arrow dictionary": (pa.array(WORDS).dictionary_encode(), ("no", "yes")),
    "nanoarrow": (nanoarrow.Array(WORDS, nanoarrow.string()), ("no", "yes")),
    "categorical": (pd.Categorical(LEVELS, ["low", "high"]), ("low", "high")),
    "unused level": (pd.Series(pd.Categorical(LEVELS, ["low", "mid", "high"])), ("low", "high")),
    "numbered levels": (pd.DataFrame({"y": pd.Categorical(2 - y, [2, 1])}), (2, 1)),
    "enum": (pl.Series(LEVELS, dtype=pl.Enum(["low", "high"])), ("low", "high")),
    "ordered": (pa.array(pd.Categorical(LEVELS, ["low", "high"], ordered=True)), ("low", "high")),
}


@pytest.mark.parametrize("name", RESPONSES)
def test_the_event_is_the_later_category_or_sorts_last(name):
    labels, classes = RESPONSES[name]
    result = solve(labels)
    for model in (result, result.refit(X, labels)):
        assert repr(model.classes) == repr(classes)
        assert model.selected_coef == pytest.approx(EXPECTED.coef, rel=1e-5)
    assert f"log-odds of {classes[1]!r} against {classes[0]!r}" in repr(result)


def test_a_refit_keeps_the_event_and_refuses_other_labels():
    result = solve(pd.Categorical(LEVELS, ["low", "high"]))
    assert result.refit(X, LEVELS).selected_coef == pytest.approx(EXPECTED.coef, rel=1e-5)
    with pytest.raises(ValueError, match="'no', 'yes', but the model was fitted to 'low', 'high'"):
        result.refit(X, WORDS)


def test_a_label_stays_text_in_html():
    path = l0bnb.gridsolve(X, np.where(y, "<b>", "&"), k=1, family="binomial")
    for html in (path._repr_html_(), path[0]._repr_html_()):
        assert "&lt;b&gt;" in html
        assert "<b>" not in html


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (["a"] * 3, "only one class, 'a'"),
        (["a", "b", "c"], r"3 classes \('a', 'b', 'c'\)"),
        ([1, 1, 1], "only one class, 1"),
        ([0, 1, 2], "more than two classes"),
        ([0.2, 0.7, 0.2], "Give a proportion as"),
        ([0, np.nan, 1], "NaN .* at row 1"),
        (["a", np.nan, "b"], "missing value in row 1"),
        (pd.Categorical(["a", None, "b"]), "missing value in row 1"),
        (pd.Categorical([1, None, 2]), "missing value in row 1"),
        (pd.Series([True, None, False], dtype="boolean"), "missing value in row 1"),
        (pl.Series(["a", None, "b"]), "missing value in row 1"),
        (pa.chunked_array([["a", None, "b"]]).dictionary_encode(), "missing value in row 1"),
        (np.ma.masked_equal(["a", "?", "b"], "?"), "masked value in row 1"),
        (["a", 1, "a"], "all numbers or all text"),
        (["a", b"b", "a"], "types are bytes, str"),
        (["a", "b"], "3 rows.* 2 values"),
        (np.eye(3), "a vector or a single column"),
        ("outcome", "Pass the column 'outcome' itself"),
    ],
)
def test_what_is_not_two_classes_is_named(labels, message):
    with pytest.raises(ValueError, match=message):
        solve(labels, np.eye(3))


def test_labels_in_another_order_than_the_rows_are_refused():
    with pytest.raises(ValueError, match="X and y have the same pandas labels"):
        solve(pd.Series(WORDS)[::-1], pd.DataFrame(X))


def test_labels_without_a_family_point_to_it():
    with pytest.raises(ValueError, match='use family="binomial"'):
        l0bnb.solve(X, WORDS, k=1)
