"""Groups in each form that a user may hold them, and their labels in results."""

import datetime
import enum
import pickle

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import l0bnb
from problems import NAMES, planted
from set_enumeration import SetEnumeration

pytestmark = pytest.mark.filterwarnings("error")

X, y = planted()
FRAME = pd.DataFrame(X, columns=NAMES)
# y needs dose and score.
LABELS = ["body", "drug", "body", "drug", "test", "body"]
BY_NAME = dict(reversed(list(zip(NAMES, LABELS, strict=True))))
TRUTH = SetEnumeration(X, y, k=2, column_groups=LABELS)
Kind = enum.Enum("Kind", "body drug test")


def assert_is_the_best_two(result):
    columns, objective = next(iter(TRUTH.ranking().items()))
    assert tuple(result.support) == columns == (1, 3, 4)
    assert result.objective == pytest.approx(objective)
    assert result.coef == pytest.approx(TRUTH.coef(columns))


@pytest.mark.parametrize(
    "groups",
    [
        LABELS,
        tuple(LABELS),
        np.array(LABELS),
        list(np.array(LABELS)),
        pd.Index(LABELS),
        pd.Categorical(LABELS),
        pd.Series(LABELS),
        pl.Series(LABELS),
        pa.array(LABELS),
        pa.chunked_array([LABELS]),
        BY_NAME,
        pd.Series(BY_NAME),
        pd.Series(BY_NAME, dtype="category"),
        pd.Series(BY_NAME).to_frame(),
        pl.DataFrame([BY_NAME]),
        dict(enumerate(LABELS)),
        {"test": ["score"], "drug": ["income", "dose"], "body": [0, 2, "weight"]},
        {"test": "score", "drug": ("income", "dose"), "body": {0, 2, 5}},
        {"test": ("score",), "drug": ("income", "dose"), "body": (0, 2, 5)},
        {"test": range(4, 5), "drug": np.array([1, 3])},
        {"test": [4], "drug": FRAME.columns.isin(["dose", "income"])},
        {"test": FRAME.filter(like="score").columns, "drug": ["dose", "income", "dose"]},
        pd.Series(NAMES).groupby(LABELS).agg(list),
    ],
    ids=lambda groups: type(groups).__name__,
)
def test_each_form_gives_the_same_groups(groups):
    result = l0bnb.solve(FRAME, y, k=2, column_groups=groups)
    assert_is_the_best_two(result)
    assert repr(result.selected_groups) == "['drug', 'test']"


@pytest.mark.parametrize("hold", [list, lambda labels: dict(zip(NAMES, labels, strict=True))])
@pytest.mark.parametrize(
    ("body", "drug", "test"),
    [
        (7, -1, 2**70),
        (0.5, 1, "1"),
        ("", b"drug", False),
        (("a", 1), ("a", 2), ("b", 1)),
        (frozenset(), frozenset([1]), frozenset([1, 2])),
        tuple(Kind),
        tuple(datetime.date(2020, month, 1) for month in (1, 2, 3)),
        tuple(np.arange(3).astype("datetime64[ns]")),
    ],
    ids=repr,
)
def test_labels_of_any_kind_come_back_as_they_were_given(hold, body, drug, test):
    groups = hold([body, drug, body, drug, test, body])
    result = pickle.loads(pickle.dumps(l0bnb.solve(FRAME, y, k=2, column_groups=groups)))
    assert_is_the_best_two(result)
    assert repr(result.selected_groups) == repr([drug, test])


@pytest.mark.parametrize(
    ("groups", "labels"),
    [
        ([[0, 2, 5], [3, 1], [4]], [1, 2]),
        ([("dose", "income"), ("age", "height")], [0, "score"]),
        (np.array([[0, 2], [1, 3]]), [1, "score"]),
        ({"drug": ["dose", "income"]}, ["drug", "score"]),
        ({"score": ["dose", "income"]}, ["score", "score"]),
        ({"dose": 4, "income": 4}, [4, "score"]),
        ([None, "drug", None, "drug", None, None], ["drug", "score"]),
        (np.array([np.nan, 1, np.nan, 1, np.nan, np.nan]), [1.0, "score"]),
        (pd.Series([None, "drug", None, "drug", None, None], dtype="string"), ["drug", "score"]),
    ],
    ids=str,
)
def test_a_list_goes_by_its_position_and_a_lone_column_by_its_name(groups, labels):
    result = l0bnb.solve(FRAME, y, k=2, column_groups=groups)
    assert_is_the_best_two(result)
    assert result.selected_groups == labels
    assert repr(l0bnb.Path([result])).endswith(", ".join(map(str, labels)))


def test_products_are_grouped_by_name():
    groups = {"curve": ["dose", "dose*dose"]}
    result = l0bnb.solve(l0bnb.Interactions(FRAME), y, k=2, column_groups=groups, include="dose")
    assert result.selected == ["dose", "score", "dose*dose"]
    assert result.selected_groups == ["curve", "score"]


def test_without_groups_there_are_no_labels_and_the_empty_model_has_none_selected():
    assert l0bnb.solve(FRAME, y, k=2).selected_groups is None
    assert l0bnb.solve(FRAME, y, k=0, column_groups=LABELS).selected_groups == []


def test_a_path_counts_and_names_groups():
    path = l0bnb.gridsolve(FRAME, y, k=range(4), column_groups=LABELS)
    assert path.table()["size"].tolist() == [0, 1, 2, 3]
    assert repr(path).endswith("optimal  body, drug, test")


def test_a_result_prints_each_columns_group_as_text():
    result = l0bnb.solve(FRAME, y, k=2, column_groups={"<b>\n": ["dose", "income"]})
    title, header, _, *rows, _ = repr(result).splitlines()
    assert "3 of 6 columns in 2 groups" in title
    assert header.split() == ["variable", "coefficient", "group"]
    assert [row.split()[-1] for row in rows] == [r"<b>\n", r"<b>\n", "score"]
    for html in (result._repr_html_(), l0bnb.Path([result])._repr_html_()):
        assert "&lt;b&gt;" in html
        assert "<b>" not in html


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        (LABELS[:5], "column_groups has 5 labels, but X has 6 columns"),
        ([], "column_groups has 0 labels, but X has 6 columns"),
        ("aabbcc", "column_groups takes a label for each column.*cannot be a str"),
        (3, "cannot be a int"),
        (set(NAMES), "cannot be a set"),
        ({"a": ["age", "dose"], "b": [1, 2]}, r"""column 1 \("dose"\) in both 'a' and 'b'"""),
        ([[0, 5], [5]], r'column 5 \("weight"\) in both 0 and 1. Groups must not overlap'),
        ({"a": ["does"]}, """group 'a' of column_groups: X has no column named "does\""""),
        ({"a": ("age", "does")}, 'no column named "does"'),
        ({"does": "a"}, 'column_groups: X has no column named "does"'),
        ({"a": [6]}, "group 'a' of column_groups has column 6, but X has columns 0 to 5"),
        ([[-1]], "has column -1"),
        ({"a": [0], "b": []}, "group 'b' of column_groups has no columns"),
        ([[0.5]], "0.5 is neither"),
        ([("a", [])] * 6, "not hashable"),
        (pd.Series(["a", "b"], ["age", "age"]), "label 'age' twice"),
    ],
    ids=str,
)
def test_groups_that_cannot_be_read_are_refused(groups, message):
    with pytest.raises(ValueError, match=message):
        l0bnb.solve(FRAME, y, k=2, column_groups=groups)


@pytest.mark.parametrize(
    ("data", "column"), [(X, "column 7 in"), (pa.table(FRAME), r'column 7 \("age\*dose"\) in')]
)
def test_an_overlap_among_products_names_the_product(data, column):
    with pytest.raises(ValueError, match=column):
        l0bnb.solve(l0bnb.Interactions(data), y, k=2, column_groups=[[0, 7], [1, 7]])
