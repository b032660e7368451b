"""What a Result and a Path can do once the solve is over."""

import copy
import gc
import math
import pickle
import pickletools
import weakref
from html.parser import HTMLParser
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from sklearn.preprocessing import PolynomialFeatures

import l0bnb
from enumeration import Enumeration
from problems import NAMES, planted

X, y = planted()
COLUMNS = dict(zip(NAMES, X.T, strict=True))
FRAME = pd.DataFrame(COLUMNS)
TABLES = [pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch]
SHUFFLED = {"id": [f"row {i}" for i in range(60)], **dict(reversed(COLUMNS.items()))}


@pytest.fixture(scope="module")
def path():
    return l0bnb.gridsolve(FRAME, y, k=range(7), lambda_2=0, gap_tol=1e-9)


@pytest.mark.parametrize("new", TABLES)
@pytest.mark.parametrize("fitted", [*TABLES, lambda columns: pa.table(columns).to_reader()])
def test_predict_matches_columns_by_name_and_ignores_the_rest(fitted, new):
    result = l0bnb.solve(fitted(COLUMNS), y, k=2)
    assert result.predict(new(SHUFFLED)) == pytest.approx(result.intercept + X @ result.coef)


def test_a_path_predicts_a_column_for_each_model(path):
    expected = np.column_stack([result.intercept + X @ result.coef for result in path])
    assert path.predict(pd.DataFrame(SHUFFLED)) == pytest.approx(expected)
    assert path[0].predict(pd.DataFrame(SHUFFLED)) == pytest.approx(expected[:, 0])


def test_predict_goes_by_position_where_either_side_has_no_names(path):
    expected = path[2].intercept + X @ path[2].coef
    assert path[2].predict(X) == pytest.approx(expected)
    assert l0bnb.solve(X, y, k=2, lambda_2=0).predict(FRAME) == pytest.approx(expected)


def test_predict_takes_one_row_or_none(path):
    expected = [path[2].intercept + X[3] @ path[2].coef]
    for row in (X[3], X[3].tolist(), pd.DataFrame(SHUFFLED).iloc[3]):
        assert path[2].predict(row) == pytest.approx(expected)
    assert path[2].predict(FRAME[:0]).shape == (0,)
    assert path.predict(X[:0]).shape == (0, 7)


@pytest.mark.parametrize("wrap", [np.asarray, l0bnb.Interactions])
def test_a_model_of_one_column_predicts_from_a_vector_of_rows(wrap):
    result = l0bnb.solve(wrap(X[:, 4]), y, k=1, lambda_2=0, include=0)
    assert result.predict(X[:2, 4]) == pytest.approx(
        np.polyval(np.polyfit(X[:, 4], y, 1), X[:2, 4])
    )


def test_predict_finds_the_columns_of_an_arrow_list():
    table = pa.table({"id": range(60), "v": pa.FixedSizeListArray.from_arrays(X.ravel(), 6)})
    result = l0bnb.solve(table, y, k=2)
    assert result.selected == ["v[1]", "v[4]"]
    assert result.predict(table) == pytest.approx(result.intercept + X @ result.coef[1:])


def test_whole_number_labels_are_names_too():
    result = l0bnb.solve(pd.DataFrame(X), y, k=2)
    assert result.predict(pd.DataFrame(X).iloc[:, ::-1]) == pytest.approx(result.predict(X))


@pytest.mark.parametrize(
    ("new", "message"),
    [
        (FRAME.drop(columns="dose"), 'no column named "dose"'),
        (FRAME[["age"]], 'no column named "dose"'),
        (FRAME[["dose", "dose", "score"]], '"dose" is ambiguous'),
        (X[:, :5], "X has 5 columns, but the model was fitted to 6"),
    ],
)
def test_predict_refuses_columns_that_do_not_match(path, new, message):
    with pytest.raises(ValueError, match=message):
        path[2].predict(new)


def test_a_model_of_interactions_predicts_from_the_base_or_the_products():
    result = l0bnb.solve(l0bnb.Interactions(FRAME), y + 9 * X[:, 0] * X[:, 2], k=3)
    expanded = PolynomialFeatures(2, include_bias=False).fit_transform(X)
    shuffled = pd.DataFrame(SHUFFLED)
    assert "age*height" in result.selected
    for new in (X, l0bnb.Interactions(X), expanded, shuffled, l0bnb.Interactions(shuffled)):
        assert result.predict(new) == pytest.approx(result.intercept + expanded @ result.coef)


def test_a_result_does_not_keep_the_data_alive():
    data = X.copy()
    alive = weakref.ref(data)
    gc.disable()
    try:
        result = l0bnb.solve(l0bnb.Interactions(data), y, k=2)
        del data
        assert alive() is None
    finally:
        gc.enable()
    assert result.selected == ["x1", "x4"]


def test_the_table_follows_the_textbook_formulas(path):
    table = pd.DataFrame(path.table())
    size = np.arange(7)
    rss = ((y[:, None] - path.predict(X)) ** 2).sum(axis=0)
    fit = 60 * np.log(rss / 60)
    bic = fit + np.log(60) * (size + 1)
    assert table["size"].tolist() == size.tolist()
    assert table["rss"].to_numpy() == pytest.approx(rss)
    assert table["r2"].to_numpy() == pytest.approx(1 - rss / rss[0])
    assert table["aic"].to_numpy() == pytest.approx(fit + 2 * (size + 1))
    assert table["bic"].to_numpy() == pytest.approx(bic)
    assert table["ebic"].to_numpy() == pytest.approx(
        bic + 2 * np.log([math.comb(6, s) for s in size])
    )
    assert set(table["status"]) == {"optimal"}
    assert pl.DataFrame(path.table()).shape == pa.table(path.table()).shape == (7, 12)


def test_each_criterion_picks_its_own_best(path):
    assert path.best().selected == path.best("ebic").selected == ["dose", "score"]
    assert path.best("aic") is path[path.table()["aic"].argmin()]
    assert path.best("rss") is path.best("r2") is path[-1]
    with pytest.raises(ValueError, match=r"'aic', 'bic'.* not 'hq'"):
        path.best("hq")


def test_a_path_is_a_sequence(path):
    assert [result.k for result in path[1:6:2]] == [1, 3, 5]
    assert path[:2].best() is path[1]
    assert path.index(path[-1]) == 6


def test_results_print_as_short_tables(path):
    title, _, intercept, dose, score, proof = repr(path[2]).splitlines()
    assert title == "Result: optimal, 2 of 6 columns (k=2, lambda_0=0, lambda_2=0)"
    assert [line.split()[0] for line in (intercept, dose, score)] == [
        "(intercept)",
        "dose",
        "score",
    ]
    assert float(dose.split()[1]) == pytest.approx(path[2].coef[1], rel=1e-5)
    assert proof.startswith(f"objective {path[2].objective:.6g}, lower bound ")
    assert len(repr(path).splitlines()) == 9
    assert len(repr(l0bnb.Path(list(path) * 100)).splitlines()) == 43


def test_a_printed_path_shows_each_models_ridge_and_names():
    _, header, *rows = repr(l0bnb.gridsolve(FRAME, y, k=[1, 2], lambda_2=0.125)).splitlines()
    assert header.split()[2] == "lambda_2"
    assert [row.split()[3] for row in rows] == ["0.125", "0.125"]
    assert [row.partition("optimal")[2].strip() for row in rows] == ["score", "dose, score"]


def test_a_printed_path_shows_a_long_list_of_names_as_a_change():
    frame = FRAME.add_prefix("a rather long name for ")
    last = repr(l0bnb.gridsolve(frame, y, k=[2, 3], include=[1, 4], exclude=[0, 2, 3]))
    assert last.endswith("as above, +a rather long name for weight")


def test_a_column_name_stays_text():
    names = ["<b>", "</table><script>", "a&amp;b", "größe\n\x1b[2J", "$x$", "{0}"]
    result = l0bnb.solve(pd.DataFrame(X, columns=names), y, k=6, include=names)
    tags, texts, parser = set(), [], HTMLParser()
    parser.handle_starttag = lambda tag, attributes: tags.add(tag)
    parser.handle_data = texts.append
    parser.feed(result._repr_html_())
    assert result.selected == names
    assert set(names) <= set(texts)
    assert tags == {"div", "p", "table", "thead", "tbody", "tr", "th", "td"}
    assert r"größe\n\x1b[2J" in repr(result)
    parser.feed(l0bnb.Path([result])._repr_html_())
    assert ", ".join(names) in texts
    assert tags == {"div", "p", "table", "thead", "tbody", "tr", "th", "td"}
    assert "\x1b" not in repr(l0bnb.Path([result]))


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))])
def test_a_path_survives_pickling(path, clone):
    again = clone(path)
    assert repr(again) == repr(path)
    assert np.array_equal(again.predict(pd.DataFrame(SHUFFLED)), path.predict(X))
    assert np.array_equal(again[3].history, path[3].history)


def test_an_interruption_keeps_its_result_through_pickling(path):
    assert repr(pickle.loads(pickle.dumps(l0bnb.Interrupted(path))).result) == repr(path)


def test_a_pickle_names_nothing_private_and_nothing_of_numpy(path):
    words = {word for _, word, _ in pickletools.genops(pickle.dumps(path)) if isinstance(word, str)}
    assert {word for word in words if "l0bnb" in word or "numpy" in word} == {"l0bnb"}


def test_the_stored_pickle_of_format_1_opens():
    """Never write this file again: it stands for what users have saved."""
    stored = pickle.loads(
        (Path(__file__).parent / "fixtures" / "path_format_1.pickle").read_bytes()
    )
    optimum, coef = Enumeration(X, y, k=2).best()
    assert [result.selected for result in stored] == [[], ["score"], ["dose", "score"]]
    best = stored.best("bic")
    assert (best.objective, best.history["objective"][-1]) == pytest.approx((optimum, optimum))
    assert best.predict(pd.DataFrame(SHUFFLED)) == pytest.approx(best.intercept + X @ coef)
    assert "optimal" in repr(stored) + best._repr_html_()


def test_a_pickle_from_a_later_release_asks_for_an_upgrade(path):
    for value in (path, path[0]):
        later = pickle.dumps(value, protocol=0).replace(b"\nI3\ns", b"\nI99\ns")
        with pytest.raises(ValueError, match=r"format 99.*Upgrade"):
            pickle.loads(later)
