"""What users see of a criterion, of runners-up, and of prices and hierarchy."""

import pickle
import re
from math import comb, log

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import l0bnb
from problems import NAMES, noise, planted
from set_enumeration import SetEnumeration

pytestmark = pytest.mark.filterwarnings("error")

X, y = planted()
FRAME = pd.DataFrame(X, columns=NAMES)
CAVEAT = "This covers the list alone"


@pytest.fixture(scope="module")
def best():
    return l0bnb.gridsolve(FRAME, y, criterion="aic", n_best=8)


def enumerated_weights(count, **options):
    """Return the Akaike weight of each of the best models, by its columns."""
    models = list(SetEnumeration(X, y, criterion="aic", **options).ranking().items())[:count]
    odds = np.exp([(models[0][1] - value) / 2 for _, value in models])
    return dict(zip(dict(models), odds / odds.sum(), strict=True))


def shares_of(weights):
    held = {name: sum(w for at, w in weights.items() if j in at) for j, name in enumerate(NAMES)}
    return {name: share / sum(weights.values()) for name, share in held.items() if share}


def printed_shares(path):
    _, header, *rows, note = repr(path).split("\n\n")[1].splitlines()
    assert note.startswith(CAVEAT)
    return {
        heading: {row.split()[0]: share for row in rows if (share := float(row.split()[at]))}
        for at, heading in enumerate(header.split()[1:], 1)
    }


@pytest.mark.parametrize("criterion", ["aic", "bic", "ebic"])
def test_the_objective_is_the_criterion_of_the_least_squares_fit(criterion):
    result = l0bnb.solve(FRAME, y, criterion=criterion)
    columns, least = next(iter(SetEnumeration(X, y, criterion=criterion).ranking().items()))
    assert tuple(result.support) == columns
    assert (result.objective, getattr(result, criterion)) == pytest.approx((least, least))
    assert (result.criterion, result.lambda_0, result.lambda_2, result.k) == (criterion, 0, 0, None)
    assert (result.rank, result.distance, result.akaike_weight) == (1, 0, 1)


@pytest.mark.parametrize("price", [2, log(60), 1e-7, np.float32(2.5), np.int64(4)])
def test_a_price_comes_back_as_the_number_that_it_was(price):
    assert l0bnb.solve(X, y, criterion=price).criterion == price


def test_a_result_with_no_criterion_says_so():
    result = l0bnb.solve(X, y, k=2)
    assert (result.criterion, result.rank, result.distance) == (None, 1, 0)
    assert np.isnan(result.akaike_weight)


def test_an_exact_fit_gives_the_smallest_exact_model_and_no_nan():
    best = l0bnb.gridsolve(X, X[:, 1] - X[:, 4], criterion="bic", n_best=3)
    assert best[0].support.tolist() == [1, 4]
    assert best.table()["distance"] == pytest.approx([0, log(60), log(60)])
    assert "nan" not in repr(best) + repr(best[0])


def test_with_more_columns_than_rows_the_extended_bic_shows_the_cap_that_it_took():
    wide, response = noise(12, 14)
    assert l0bnb.solve(wide, response, criterion="ebic").k == int(12 / (1 + log(14)))


def test_a_criterions_gap_is_a_plain_difference_wherever_it_shows(capsys):
    seen = []
    options = {"criterion": "aic", "node_limit": 1, "progress": True, "callback": seen.append}
    path = l0bnb.gridsolve(*noise(100, 70), **options)
    (result,) = path
    gap = result.objective - result.lower_bound
    assert result.gap == seen[-1].gap == pytest.approx(gap)
    assert gap > 1
    line = capsys.readouterr().err
    assert f"bound {result.lower_bound:.3f}, gap {gap:.2f}, " in line
    assert f"gap {gap:.3f} (" in repr(result)
    assert f" {gap:.3f}  node_limit" in repr(path)
    assert repr(result).splitlines()[0].endswith("(by AIC)")
    assert "%" not in line + repr(path) + path._repr_html_() + repr(result) + result._repr_html_()


def test_progress_counts_a_list_as_one_point():
    seen = []
    l0bnb.gridsolve(X, y, k=[1, 2], n_best=3, callback=seen.append)
    assert (seen[-1].point, seen[-1].points) == (1, 2)


def test_a_list_that_is_given_up_warns_as_one_search():
    with pytest.warns(UserWarning, match="^The search ended") as caught:
        path = l0bnb.gridsolve(*noise(40, 200), k=15, lambda_2=0, n_best=3)
    assert len(caught) == 1
    assert [result.status for result in path] == ["node_limit"] * 3


def test_each_size_has_its_own_list():
    path = l0bnb.gridsolve(X, y, k=[2, 1, 6], n_best=3, gap_tol=1e-9)
    lists = [list(SetEnumeration(X, y, k=k, n_best=3).ranking())[:3] for k in (2, 1, 6)]
    assert [tuple(result.support) for result in path] == [each for of in lists for each in of]
    table = pd.DataFrame(path.table())
    assert table["k"].tolist() == [2, 2, 2, 1, 1, 1, 6]
    assert table["rank"].tolist() == [1, 2, 3, 1, 2, 3, 1]
    assert "akaike_weight" not in table
    assert "Akaike" not in repr(path)
    assert re.search(r"lambda_2 +k +rank +objective +distance", repr(path))


def test_runners_up_print_their_distances_and_weights(best):
    ranking, weights = SetEnumeration(X, y, criterion="aic").ranking(), enumerated_weights(8)
    title, header, *rows = repr(best).split("\n\n")[0].splitlines()
    assert title == "Path: 8 of 8 models proved, by AIC"
    assert header.split()[:4] == ["rank", "objective", "distance", "akaike_weight"]
    for rank, (row, columns) in enumerate(zip(rows, weights, strict=True), 1):
        distance = ranking[columns] - min(ranking.values())
        expected = [rank, ranking[columns], distance, weights[columns]]
        assert list(map(float, row.split()[1:5])) == pytest.approx(expected, abs=6e-4)
        assert row.endswith(", ".join(NAMES[j] for j in columns))
    assert f"Rank 8 of its list, at a distance of {distance:.3f} from" in repr(best[-1])
    assert best.table()["akaike_weight"] == pytest.approx(list(weights.values()))
    assert pl.DataFrame(best.table()).shape == pa.table(best.table()).shape == (8, 16)


@pytest.mark.parametrize("count", [8, 3])
def test_a_list_or_its_slice_prints_the_weight_that_each_variable_holds(best, count):
    shares = printed_shares(best[:count])["share"]
    assert shares == pytest.approx(shares_of(enumerated_weights(count)), abs=6e-4)
    assert list(shares.values()) == sorted(shares.values(), reverse=True)
    assert CAVEAT in best[:count]._repr_html_()


def test_lists_under_different_caps_do_not_share_their_weight():
    shares = printed_shares(l0bnb.gridsolve(FRAME, y, criterion="aic", k=[3, 4], n_best=7))
    for k in (3, 4):
        expected = shares_of(enumerated_weights(7, k=k))
        assert shares[f"k={k}"] == pytest.approx(expected, abs=6e-4)


def test_a_group_holds_weight_as_one_variable():
    groups = ["age", "dose", "age", "income", "score", "weight"]
    path = l0bnb.gridsolve(FRAME, y, criterion="aic", n_best=5, column_groups=groups)
    expected = shares_of(enumerated_weights(5, column_groups=groups))
    del expected["height"]
    assert printed_shares(path)["share"] == pytest.approx(expected, abs=6e-4)


def test_paths_that_are_empty_or_put_together_by_hand_print(best):
    assert repr(best[:0]).startswith("Path: 0 of 0")
    mixed = repr(l0bnb.Path([best[1], l0bnb.solve(FRAME, y, k=1)]))
    assert re.findall(r"\d(%?)  optimal", mixed) == ["", "%"]
    assert "Akaike" not in mixed


def test_a_list_survives_pickling(best):
    assert repr(pickle.loads(pickle.dumps(best))) == repr(best)


def test_a_list_chooses_by_another_criterion_among_its_own_with_no_warning(best):
    assert best.best("aic") is best[0]
    assert best.best("bic").selected == ["dose", "score"]


@pytest.mark.parametrize(
    "factors",
    [
        [1, 200, 1, 0, 1, 1],
        np.array([1, 200, 1, 0, 1, 1]),
        {"income": 0, "dose": 200},
        pd.Series({"income": 0, "dose": 200}),
        {3: 0, 1: 200},
    ],
    ids=lambda factors: type(factors).__name__,
)
def test_prices_go_by_position_or_by_name_and_are_otherwise_one(factors):
    ranking = SetEnumeration(X, y, 0.002, penalty_factor=[1, 200, 1, 0, 1, 1]).ranking()
    result = l0bnb.solve(FRAME, y, 0.002, penalty_factor=factors, gap_tol=1e-9)
    assert tuple(result.support) == next(iter(ranking))
    assert "income" in result.selected
    assert "dose" not in result.selected


def test_the_automatic_path_follows_the_prices():
    factors = [1, 1, 1, 1, 9, 1]
    path = l0bnb.gridsolve(X, y, penalty_factor=factors, gap_tol=1e-9)
    assert next(result.selected for result in path if result.selected) == ["x1"]
    for result in path:
        ranking = SetEnumeration(X, y, result.lambda_0, penalty_factor=factors).ranking()
        assert result.objective == pytest.approx(min(ranking.values()))


def test_a_product_brings_its_parents_only_under_a_hierarchy():
    products, response = l0bnb.Interactions(FRAME), X[:, 0] * X[:, 2] + 0.1 * noise(60)[1]
    assert l0bnb.solve(products, response, criterion="ebic").selected == ["age*height"]
    result = l0bnb.solve(products, response, criterion="ebic", hierarchy=True)
    assert result.selected == ["age", "height", "age*height"]


DUMMIES = pd.get_dummies(pd.Series(np.arange(60) % 3), prefix="site", dtype=float)
WITH_SITE, BY_SITE = FRAME.join(DUMMIES), y + 3 * DUMMIES["site_1"].to_numpy()
SITE = {"site": list(DUMMIES), "size": ["height", "weight"]}


def test_a_full_set_of_dummies_is_listed_whole_and_counts_one_less():
    result = l0bnb.solve(WITH_SITE, BY_SITE, criterion="ebic", column_groups=SITE)
    assert result.selected == ["dose", "score", *DUMMIES]
    (rss,) = np.linalg.lstsq(WITH_SITE[result.selected], BY_SITE, rcond=None)[1]
    assert result.objective == pytest.approx(60 * log(rss / 60) + 5 * log(60) + 2 * log(comb(9, 4)))


@pytest.mark.parametrize(
    "options",
    [
        {"k": 3, "column_groups": SITE, "lambda_2": 0.3},
        {"criterion": "bic", "column_groups": SITE, "exclude": "height"},
        {"criterion": "bic", "include": "score", "lower": 0},
    ],
)
def test_a_refit_keeps_the_set_with_its_groups_and_criteria(options):
    model = pickle.loads(pickle.dumps(l0bnb.solve(WITH_SITE, BY_SITE, **options)))
    refitted = model.refit(WITH_SITE, BY_SITE).refit(WITH_SITE, BY_SITE)
    assert (refitted.selected, refitted.selected_groups) == (model.selected, model.selected_groups)
    for name in ("aic", "bic", "ebic", "cp", "adj_r2"):
        assert getattr(refitted, name) == pytest.approx(getattr(model, name))
    assert (refitted.criterion, refitted.lambda_2) == (None, 0)
    assert "rank" not in l0bnb.Path([refitted]).table()


@pytest.mark.parametrize(
    ("rows", "groups"),
    [
        (slice(None), ["dose", "score", "site"]),
        (np.arange(60) % 3 > 0, ["dose", "score", "site"]),
        (np.arange(60) % 3 == 0, ["dose", "score"]),
    ],
    ids=["all levels", "two levels", "one level"],
)
@pytest.mark.parametrize("extra", [{}, {"id": "text"}])
def test_groups_are_refitted_on_other_rows_and_columns(rows, groups, extra):
    model = l0bnb.solve(WITH_SITE, BY_SITE, k=3, column_groups=SITE)
    table, response = WITH_SITE.iloc[rows, ::-1].assign(**extra), BY_SITE[rows]
    refitted = model.refit(table, response)
    design = table[model.selected].to_numpy()
    fitted = design @ np.linalg.lstsq(design, response, rcond=None)[0]
    assert refitted.predict(table) == pytest.approx(fitted)
    assert refitted.selected_groups == groups


PAIRS = [0, 0, 1, 1, 2, 2]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"criterion": "hq"}, "criterion.*hq.*bic"),
        ({"criterion": -1}, "criterion.*-1"),
        ({"criterion": np.nan}, "criterion.*NaN"),
        ({"criterion": [2, 3]}, "criterion takes one value"),
        ({"criterion": "bic", "lambda_0": 0.1}, "(?=.*criterion).*lambda_0"),
        ({"criterion": "bic", "lambda_2": 0.01}, "(?=.*criterion).*lambda_2"),
        ({"k": 2, "n_best": 0}, "n_best.*0"),
        ({"k": 2, "n_best": 1.5}, "n_best must be a whole number"),
        ({"k": 2, "hierarchy": True}, "hierarchy.*products"),
        ({"k": 2, "penalty_factor": np.ones(6)}, "penalty_factor.*lambda_0"),
        ({"criterion": "ebic", "penalty_factor": np.ones(6)}, "(?i)(?=.*ebic).*penalty_factor"),
        ({"lambda_0": 0.1, "penalty_factor": {"dose": -1}}, 'penalty_factor.*"dose"'),
        ({"lambda_0": 0.1, "penalty_factor": {"dose": np.inf}}, 'penalty_factor.*"dose"'),
        ({"lambda_0": 0.1, "penalty_factor": {"does": 1}}, 'penalty_factor: .* named "does"'),
        ({"lambda_0": 0.1, "penalty_factor": [1, 2]}, "penalty_factor.*6 columns.*has 2"),
        ({"lambda_0": 0.1, "penalty_factor": []}, "penalty_factor is empty"),
        (
            {"lambda_0": 0.1, "penalty_factor": {"dose": 2}, "column_groups": PAIRS},
            '(?=.*group)(?=.*"dose").*penalty_factor',
        ),
        (
            {"k": 2, "include": "age", "exclude": "dose", "column_groups": PAIRS},
            '(?=.*group)(?=.*"dose").*exclude',
        ),
        ({"k": 1, "include": ["age", "score"], "column_groups": PAIRS}, "2 groups.*k = 1"),
    ],
    ids=str,
)
@pytest.mark.parametrize("function", [l0bnb.solve, l0bnb.gridsolve])
def test_options_that_make_no_problem_are_refused_by_name(function, options, message):
    with pytest.raises(ValueError, match=message):
        function(FRAME, y, **options)


def test_runners_up_need_gridsolve_and_something_to_rank_by():
    with pytest.raises(ValueError, match=r"gridsolve takes n_best"):
        l0bnb.solve(X, y, k=2, n_best=2)
    with pytest.raises(ValueError, match=r"n_best.*criterion"):
        l0bnb.gridsolve(X, y, n_best=2)


@pytest.mark.parametrize("criterion", [False, np.True_, ["aic", "bic"]], ids=repr)
def test_a_criterion_is_one_name_or_number(criterion):
    with pytest.raises(ValueError, match="criterion takes one value, a name or a number"):
        l0bnb.gridsolve(X, y, criterion=criterion)


def test_a_cap_that_a_criterion_would_pass_over_is_refused():
    with pytest.raises(ValueError, match=r"max_nonzeros.*use k"):
        l0bnb.gridsolve(X, y, criterion="bic", max_nonzeros=1)
    with pytest.raises(ValueError, match=r"max_nonzeros.*use k"):
        l0bnb.L0L2Regressor(criterion="bic", max_nonzeros=1).fit(X, y)


@pytest.mark.parametrize("criterion", ["aic", "bic", 3])
def test_with_more_columns_than_rows_a_criterion_asks_for_k(criterion):
    wide, response = noise(8, 9)
    with pytest.raises(ValueError, match=r"(?=.*exact).*\bk\b"):
        l0bnb.solve(wide, response, criterion=criterion)
    ranking = SetEnumeration(wide, response, criterion=criterion, k=2).ranking()
    assert tuple(l0bnb.solve(wide, response, criterion=criterion, k=2).support) == next(
        iter(ranking)
    )


@pytest.mark.parametrize(
    ("function", "theirs", "advice"),
    [
        (l0bnb.L0L2Regressor, "nbest", "use gridsolve"),
        (l0bnb.L0L2Regressor, "n_best", "use gridsolve"),
        (l0bnb.L0L2Regressor, "group", "use column_groups"),
        (l0bnb.L0L2Regressor, "ic_type", "use criterion"),
        (l0bnb.L0L2Regressor, "penalty.factor", "penalty_factor"),
        (l0bnb.L0L2RegressorCV, "criterion", "use L0L2Regressor"),
        (lambda **options: l0bnb.gridsolve(X, y, **options), "nbest", "use n_best"),
    ],
)
def test_another_name_or_place_for_these_options_gets_ours(function, theirs, advice):
    with pytest.raises(TypeError, match=advice):
        function(**{theirs: 1})
